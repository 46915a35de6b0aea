// The prompt under the results, with its history.

import { insertNewlineKeepIndent } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { isUnfinished } from "../generated/pomsh.js";
import { byId } from "./dom.ts";
import { type Completer, language } from "./language.ts";
import { ofAllTabs, ofThisTab } from "./storage.ts";

const HISTORY = "history";
/** What stands at the prompt, for a reload. */
const TYPED = "typed";
const HISTORY_LENGTH = 200;
/** A longer input would crowd the scripts out of the browser's storage. */
const LONGEST_REMEMBERED = 5000;

/** It is read each time, since other tabs add to it. */
function sharedHistory(): string[] {
  return ofAllTabs.read<string[]>(HISTORY) ?? [];
}

export class Prompt {
  readonly view: EditorView;
  /** As it was when the user began to go through it. */
  private history: string[] = [];
  /** How far back in the history the prompt is, and what was being typed before it went there. */
  private back = 0;
  private draft = "";
  private isStepping = false;

  constructor(
    parent: Element,
    complete: Completer,
    private readonly onInput: (text: string) => void,
  ) {
    const keys = keymap.of([
      { key: "Enter", run: () => this.enter(), shift: insertNewlineKeepIndent },
      { key: "ArrowUp", run: () => this.recall(1) },
      { key: "ArrowDown", run: () => this.recall(-1) },
    ]);
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged) return;
      ofThisTab.write(TYPED, state.doc.toString());
      this.showSign();
    });
    const extensions = [keys, listener, language("Prompt", complete), placeholder("a statement, or :help")];
    this.view = new EditorView({ parent, extensions });
    this.show(ofThisTab.read<string>(TYPED) ?? "");
  }

  setStepping(isStepping: boolean): void {
    this.isStepping = isStepping;
    this.showSign();
  }

  /** Takes back inputs that were not run. */
  putBack(inputs: string[]): void {
    if (inputs.length > 0) this.show([...inputs, this.view.state.doc.toString()].join("\n").trim());
  }

  private showSign(): void {
    const { doc } = this.view.state;
    const awaitsMore = doc.lines > 1 && isUnfinished(doc.toString());
    byId("awaited").hidden = !awaitsMore;
    byId("prompt-sign").textContent = awaitsMore ? "  ...>" : this.isStepping ? "step>" : "pomsh>";
  }

  private show(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: text.length }, scrollIntoView: true });
  }

  private enter(): boolean {
    const text = this.view.state.doc.toString();
    if (isUnfinished(text)) return false;
    const history = sharedHistory();
    if (text.trim() && text !== history.at(-1) && text.length <= LONGEST_REMEMBERED) {
      ofAllTabs.write(HISTORY, [...history, text].slice(-HISTORY_LENGTH));
    }
    this.back = 0;
    this.show("");
    this.onInput(text);
    return true;
  }

  /** Goes through the history, unless the cursor has a line to go to. */
  private recall(step: 1 | -1): boolean {
    const { doc, selection } = this.view.state;
    if (this.back === 0) this.history = sharedHistory();
    const back = this.back + step;
    const isAtEdge = doc.lineAt(selection.main.head).number === (step === 1 ? 1 : doc.lines);
    if (!isAtEdge || back < 0 || back > this.history.length) return false;
    if (this.back === 0) this.draft = doc.toString();
    this.back = back;
    this.show(this.history[this.history.length - back] ?? this.draft);
    return true;
  }
}
