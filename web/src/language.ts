// pomsh's own highlighting, completion and syntax errors, for CodeMirror.
//
// The page has a second instance of the library for these, so that typing never waits for the worker.

import {
  type CompletionContext,
  acceptCompletion,
  autocompletion,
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
  return { from: context.pos - found.typed.length, options: options.map((label) => ({ label })), filter: false };
}

/** Takes the completion that is selected, or else the first. Without any, Tab goes on to the next control. */
function takeCompletion(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  return acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));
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
    keymap.of([{ key: "Tab", run: takeCompletion }, ...defaultKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
