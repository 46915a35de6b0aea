// The user's scripts. Opening a link or an example starts another one, and so overwrites nothing.

import { read, write } from "./storage.ts";

export interface Script {
  id: number;
  text: string;
}

const EDITED = "scripts";
const OF_THIS_TAB = "script";
const MOST_KEPT = 50;

/** Those that have been edited, the latest first. They are read each time, since another tab may add to them. */
export function editedScripts(): Script[] {
  return read<Script[]>("localStorage", EDITED) ?? [];
}

/** What this tab had before a reload, or else the script that was edited last. */
export function lastScript(): Script | undefined {
  return read<Script>("sessionStorage", OF_THIS_TAB) ?? editedScripts()[0];
}

export function scriptOf(text: string): Script {
  return editedScripts().find((script) => script.text === text) ?? { id: Math.random(), text };
}

export function keepForReload(script: Script): void {
  write("sessionStorage", OF_THIS_TAB, script);
}

/** Gives `script` a new text. `isKept` says whether the browser had room for it. */
export function edit(script: Script, text: string): { script: Script; isKept: boolean } {
  const all = editedScripts();
  // If another tab has changed the same script meanwhile, both versions stay.
  const others = all.filter(({ id, text }) => id !== script.id || text !== script.text);
  const edited = { id: others.some(({ id }) => id === script.id) ? Math.random() : script.id, text };
  keepForReload(edited);
  const kept = text.trim() ? [edited, ...others].slice(0, MOST_KEPT) : others;
  return { script: edited, isKept: write("localStorage", EDITED, kept) };
}
