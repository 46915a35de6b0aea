// Files that come to the page, stay with a script, and leave it.

import { decodeFile } from "../generated/pomsh.js";
import type { Decoded } from "./protocol.ts";
import type { Script } from "./scripts.ts";
import { bulk } from "./storage.ts";

/** By name. */
export type Files = Map<string, Uint8Array<ArrayBuffer>>;

export function download(path: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  const download = path.slice(path.lastIndexOf("/") + 1);
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export interface Upload {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** Its text, if it is a script. Anything else is for `import`, which knows the formats. */
  script?: Decoded;
}

const SCRIPT_ENDING = /\.(pomsh|txt)$/i;
/** In bytes. What `:save` wrote says so in its first lines, whatever it was named. */
const LONGEST_UNMARKED_SCRIPT = 20_000_000;

export async function upload(file: File): Promise<Upload> {
  // The name must stay inside its quotes.
  const name = file.name.normalize().replace(/["“”„‟\\\p{C}\p{Zl}\p{Zp}]/gu, "_");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isMarked = SCRIPT_ENDING.test(name);
  if (!isMarked && bytes.length > LONGEST_UNMARKED_SCRIPT) return { name, bytes };
  const decoded = JSON.parse(decodeFile(name, bytes)) as Decoded;
  return isMarked || decoded.isSession ? { name, bytes, script: decoded } : { name, bytes };
}

export function withoutEnding(name: string): string {
  return name.replace(SCRIPT_ENDING, "");
}

/** Those of `files` that `text` names, and those that the scripts among them name in turn. */
export function namedIn(text: string, files: Files): Files {
  const named: Files = new Map();
  const texts = [text];
  for (const naming of texts) {
    for (const [name, bytes] of files) {
      if (named.has(name) || !naming.includes(name)) continue;
      named.set(name, bytes);
      if (SCRIPT_ENDING.test(name)) texts.push(new TextDecoder().decode(bytes));
    }
  }
  return named;
}

/** The same for the same contents, so that the versions of a script share their files. */
function keyOf(bytes: Uint8Array): string {
  // Two hashes after FNV-1a. The browser's own need HTTPS.
  const hash = (prime: number) => bytes.reduce((sum, byte) => Math.imul(sum ^ byte, prime), 0x811c9dc5) >>> 0;
  return `file:${bytes.length}:${hash(0x01000193)}:${hash(0x5bd1e995)}`;
}

/** Stores the contents, and gives what a script holds in their place. */
export function store(files: Files, onRefusal: (name: string) => void): Script["files"] {
  const keys = [...files].map(([name, bytes]) => {
    const key = keyOf(bytes);
    void bulk.write(key, bytes).then((isKept) => isKept || onRefusal(name));
    return [name, key] as const;
  });
  return Object.fromEntries(keys);
}

export async function filesOf(script: Script): Promise<Files> {
  const files: Files = new Map();
  for (const [name, key] of Object.entries(script.files)) {
    const bytes = await bulk.read<Uint8Array<ArrayBuffer>>(key);
    if (bytes) files.set(name, bytes);
  }
  return files;
}

/** Takes files that are dropped anywhere, before the browser opens them or an editor pastes them. */
export function onDrop(take: (files: File[]) => void): void {
  const handle = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  addEventListener("dragover", handle, { capture: true });
  addEventListener("drop", handle, { capture: true });
}
