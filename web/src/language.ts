// pomsh's own highlighting, completion and syntax errors, for CodeMirror.
//
// The page has a second instance of the library for these, so that typing never waits for the worker.

import {
  type Completion,
  CompletionContext,
  acceptCompletion,
  autocompletion,
  closeCompletion,
  completionStatus,
  moveCompletionSelection,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import type { Diagnostic } from "@codemirror/lint";
import { type Extension, RangeSetBuilder, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import * as pomsh from "../generated/pomsh.js";
import type { Completions, Mark } from "./protocol.ts";

/** A longer text is neither coloured nor checked, since each key goes through all of it. */
const LONGEST_ASSISTED = 100_000;

/** Tells an editor which names the session has bound. */
export const setNames = StateEffect.define<string[]>();

const names = StateField.define<string[]>({
  create: () => [],
  update: (names, { effects }) => effects.find((effect) => effect.is(setNames))?.value ?? names,
});

function colours(doc: Text, bound: string[]): DecorationSet {
  if (doc.length > LONGEST_ASSISTED) return Decoration.none;
  const ranges = new RangeSetBuilder<Decoration>();
  let from = 0;
  for (const [length, style] of JSON.parse(pomsh.highlight(doc.toString(), bound)) as [number, string][]) {
    if (style && length > 0) ranges.add(from, from + length, Decoration.mark({ attributes: { style } }));
    from += length;
  }
  return ranges.finish();
}

export function syntaxErrors(doc: Text): Mark[] {
  return doc.length > LONGEST_ASSISTED ? [] : (JSON.parse(pomsh.syntaxErrors(doc.toString())) as Mark[]);
}

export function diagnostic(doc: Text, { line, column, length, message, severity }: Mark): Diagnostic {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const offset = (characters: number) => from + [...text].slice(0, characters).join("").length;
  return { from: offset(column - 1), to: offset(column - 1 + length), message, severity };
}

export type Completer = (before: string) => Promise<Completions | null>;

/** A bracket or a quote that is there already is not added again. */
function insert(view: EditorView, { label }: Completion, from: number, to: number): void {
  const next = view.state.sliceDoc(to, to + 2);
  const known = [" {", "(", '"', " "].find((ending) => label.endsWith(ending) && next.startsWith(ending)) ?? "";
  const changes = { from, to: to + known.length, insert: label };
  view.dispatch({ changes, selection: { anchor: from + label.length }, scrollIntoView: true });
  closeCompletion(view);
}

async function completions(context: CompletionContext, complete: Completer) {
  // One letter is far more often a letter than the start of a name.
  if (!context.explicit && !context.matchBefore(/\w\w|[:@]\w?|\("/)) return null;
  const before = context.state.sliceDoc(Math.max(0, context.pos - LONGEST_ASSISTED), context.pos);
  const found = await complete(before);
  if (!found || pomsh.endsInComment(before)) return null;
  // The script may have names that have not been run yet.
  const defined = found.typed ? pomsh.namesDefined(before).filter((name) => name.startsWith(found.typed)) : [];
  const words = [...found.words, ...defined.filter((name) => !found.words.includes(`${name}(`))];
  const options = [...new Set(words)].filter((word) => word.trim() && word !== found.typed);
  return { from: context.pos - found.typed.length, options: options.map((label) => ({ label, apply: insert })), filter: false };
}

/** Takes the completion that is selected, or else the first. Without any, Tab goes on to the next control. */
function takeCompletion(view: EditorView, complete: Completer): boolean {
  const { state } = view;
  if (completionStatus(state) === "active") {
    return acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));
  }
  if (completionStatus(state) !== "pending") return false;
  // A quick typist is there before the list.
  const { head } = state.selection.main;
  void completions(new CompletionContext(state, head, false), complete).then((found) => {
    const first = found?.options[0];
    if (first && view.state.doc === state.doc) insert(view, first, found.from, head);
  });
  return true;
}

/** What the script and the prompt have in common. */
export function language(label: string, complete: Completer): Extension {
  return [
    names,
    EditorView.decorations.compute(["doc", names], (state) => colours(state.doc, state.field(names))),
    // With nothing selected, Enter never turns what was typed into something else.
    autocompletion({
      override: [(context) => completions(context, complete)],
      selectOnOpen: false,
      interactionDelay: 0,
      icons: false,
    }),
    history(),
    keymap.of([{ key: "Tab", run: (view) => takeCompletion(view, complete) }, ...defaultKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}
