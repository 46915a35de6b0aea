// All the scripts that there are. Each has a key of its own in the storage, so writing one never touches another.

import { bulk, newId, ofAllTabs } from "./storage.ts";

export interface Script {
  id: string;
  /** Only one's own is ever changed. An edit of another starts one's own version of it. */
  kind: "own" | "received" | "example";
  /** Without one, it goes by its first line. */
  name: string | null;
  text: string;
  /** For the name of each file that is kept with it, the key of the contents. */
  files: Record<string, string>;
  /** The id of the example or the received script that it is a version of. */
  origin: string | null;
  /** In milliseconds since 1970. */
  created: number;
  edited: number;
  isDeleted: boolean;
}

export interface Example {
  id: string;
  group: string;
  title: string;
  text: string;
}

const KEY = "script:";
const LONGEST_TITLE = 48;

export const BLANK: Example = { id: "new", group: "Start", title: "New script", text: "" };

export function newScript(parts: Partial<Script>): Script {
  const now = Date.now();
  const blank = { kind: "own", name: null, text: "", files: {}, origin: null } as const;
  return { ...blank, ...parts, id: newId(), created: now, edited: now, isDeleted: false };
}

export function scriptOf({ id, title, text }: Example): Script {
  return { ...newScript({ kind: "example", name: title, text }), id };
}

export function findExample(id: string): Script | undefined {
  const example = [BLANK, ...EXAMPLES].find((example) => example.id === id);
  return example && scriptOf(example);
}

export function findScript(id: string): Script | undefined {
  return ofAllTabs.read<Script>(KEY + id) ?? undefined;
}

/** The latest first, with the deleted ones. They are read each time, since another tab may change them. */
export function keptScripts(): Script[] {
  return ofAllTabs.readAll<Script>(KEY).sort((one, other) => other.edited - one.edited);
}

export function latestVersionOf(id: string): Script | undefined {
  return keptScripts().find((script) => script.origin === id && !script.isDeleted);
}

export function keep(script: Script): Script {
  ofAllTabs.write(KEY + script.id, script);
  return script;
}

/** Whether the browser has no room for it as it is now. */
export function isUnkept(script: Script): boolean {
  return ofAllTabs.isRefused(KEY + script.id);
}

/** Opening the same link or file again does not give a second script. */
export function keepOnce(script: Script): Script {
  const contents = ({ kind, name, text, files }: Script) => JSON.stringify([kind, kind === "own" && name, text, files]);
  const same = keptScripts().find((kept) => contents(kept) === contents(script));
  return keep(same ? { ...same, isDeleted: false } : script);
}

/** Removes it for good, with the files that no other script has. */
export function destroy(script: Script): void {
  ofAllTabs.remove(KEY + script.id);
  const inUse = new Set(keptScripts().flatMap(({ files }) => Object.values(files)));
  for (const key of Object.values(script.files)) {
    if (!inUse.has(key)) void bulk.remove(key);
  }
}

export function titleOf({ name, text }: Script): string {
  const line = /^(?!#!|# pomsh session, format )[# \t]*([^#\s].*)/m.exec(text)?.[1];
  return name ?? [...(line ?? "Untitled").slice(0, 2 * LONGEST_TITLE)].slice(0, LONGEST_TITLE).join("").trim();
}

/** The title of each script by its id. Of several with one title, the later ones get a number. */
export function distinctTitles(scripts: Script[]): Map<string, string> {
  const titles = new Map<string, string>();
  const taken = new Set<string>();
  for (const script of scripts.toSorted((one, other) => one.created - other.created)) {
    const plain = titleOf(script);
    let title = plain;
    for (let number = 2; taken.has(title); number++) title = `${plain} (${number})`;
    taken.add(title);
    titles.set(script.id, title);
  }
  return titles;
}

/** The first release kept one list of texts, the latest first. */
export function takeOverOldScripts(): void {
  const old = ofAllTabs.read<{ id: number; text: string }[]>("scripts");
  if (!old) return;
  const now = Date.now();
  const scripts = old.map(
    ({ id, text }, age) => findScript(`old${id}`) ?? keep({ ...newScript({ text }), id: `old${id}`, edited: now - age }),
  );
  if (!scripts.some(isUnkept)) ofAllTabs.remove("scripts");
}
