// The editor of the script.

import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { type Completer, diagnostic, language, syntaxErrors } from "./language.ts";
import type { Mark } from "./protocol.ts";

/** In milliseconds after the last key. */
const CHECK_AFTER = 700;
const MOST_MARKS = 200;

export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;
  /** Those of the last run; `null` once the text has changed, as their places no longer hold. */
  private marks: Mark[] | null = null;
  private checking: number | undefined;

  constructor(parent: Element, complete: Completer, onEdit: (text: string) => void) {
    const listener = EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged) return;
      onEdit(this.text);
      this.marks = null;
      this.showMarks(CHECK_AFTER);
    });
    this.extensions = [language("Script", complete), lineNumbers(), lintGutter(), keymap.of(lintKeymap), listener];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursorLine(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  /** Starts on another script. This is not an edit, and cannot be undone. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.clearMarks();
  }

  clearMarks(): void {
    this.marks = [];
    this.showMarks(0);
  }

  addMark(mark: Mark): void {
    if (!this.marks || this.marks.length >= MOST_MARKS) return;
    this.marks.push(mark);
    this.showMarks(0);
  }

  /** Brings a line into view, and leaves the cursor where it is. */
  reveal(line: number): void {
    const { doc } = this.view.state;
    this.view.dispatch({ effects: EditorView.scrollIntoView(doc.line(Math.min(line, doc.lines)).from, { yMargin: 60 }) });
  }

  private showMarks(delay: number): void {
    clearTimeout(this.checking);
    this.checking = window.setTimeout(() => {
      const [{ state }, ofRun] = [this.view, this.marks ?? []];
      const unseen = syntaxErrors(state.doc).filter(({ line }) => ofRun.every((mark) => mark.line !== line));
      this.view.dispatch(setDiagnostics(state, [...ofRun, ...unseen].map((mark) => diagnostic(state.doc, mark))));
    }, delay);
  }
}
