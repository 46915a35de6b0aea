// Sessions with names that were bound at the prompt, which no script would bring back. `:recover` does.

import { bulk, newId, ofAllTabs, ofThisTab } from "./storage.ts";

export interface Unsaved {
  id: string;
  tab: string;
  date: number;
  /** Those that were bound at the prompt. */
  names: string[];
}

const KEY = "session:";
/** As many as the program keeps. */
const KEPT = 20;
/** The key of the last session in this tab that had such names. */
const LATEST = "unsaved";

const TAB = ofThisTab.read<string>("tab") ?? newId();
ofThisTab.write("tab", TAB);

/** The one that is most likely wanted comes last. */
export function unsavedSessions(): Unsaved[] {
  const rank = ({ tab }: Unsaved) => (tab === TAB ? 1 : 0);
  return ofAllTabs.readAll<Unsaved>(KEY).sort((one, other) => rank(one) - rank(other) || one.date - other.date);
}

export function keepSession(id: string, names: string[], journal: string): void {
  if (names.length === 0) return forgetSession(id);
  void bulk.write(KEY + id, journal);
  ofAllTabs.write(KEY + id, { id, tab: TAB, date: Date.now(), names } satisfies Unsaved);
  ofThisTab.write(LATEST, id);
  for (const old of unsavedSessions().slice(0, -KEPT)) forgetSession(old.id);
}

export function forgetSession(id: string): void {
  if (!ofAllTabs.read(KEY + id)) return;
  ofAllTabs.remove(KEY + id);
  void bulk.remove(KEY + id);
}

export function journalOf(id: string): Promise<string | undefined> {
  return bulk.read<string>(KEY + id);
}

/** What the session that this tab has just left had bound at the prompt, also across a reload. It is told once. */
export function takeDroppedNames(): string[] {
  const id = ofThisTab.read<string>(LATEST);
  ofThisTab.remove(LATEST);
  return ofAllTabs.read<Unsaved>(KEY + id)?.names ?? [];
}
