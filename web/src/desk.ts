// The script that this tab has open, and the rules by which no text is lost:
//
// - A tab writes over a text only if it has seen that text, and no other tab had the script open first.
//   Otherwise it goes on in a copy. So does an edit of an example, or of a script that was received.
// - A deleted script is only marked. A text that one edit replaces is kept in the same way.
// - The address names the open script, so Back and reload come to it again.

import { type Parcel, currentAddress, fragmentOf } from "./address.ts";
import type { Action } from "./dom.ts";
import { type Files, store } from "./files.ts";
import { BLANK, type Script, destroy, findExample, findScript, keep, keepOnce, keptScripts } from "./scripts.ts";
import { latestVersionOf, newScript, scriptOf, takeOverOldScripts, titleOf } from "./scripts.ts";

export interface DeskListener {
  /** Another script is open. */
  opened(): void;
  /** The open script has changed, or has become a copy. */
  changed(): void;
  notice(text: string, action?: Action): void;
}

const WELCOME = EXAMPLES[0] ?? BLANK;

/** Whether less than half of `before` is left in `after`, and more than a key's worth has gone. */
function replacesMost(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const removed = before.slice(head, before.length - tail).trim();
  if (removed.length < 2 || 2 * removed.length <= before.trim().length) return false;
  const lines = new Set(after.split("\n"));
  const gone = removed.split("\n").filter((line) => !lines.has(line));
  return 2 * gone.join("\n").length > before.trim().length;
}

export class Desk {
  script = scriptOf(BLANK);
  private isOpenElsewhere = false;
  /** Lets other tabs have the script. */
  private leaving = new AbortController();

  constructor(private readonly listener: DeskListener) {
    takeOverOldScripts();
  }

  /** Opens what the address names, or else the script that was edited last. */
  followAddress(): void {
    const address = currentAddress();
    if (address.type === "link") return this.show(this.receive(address.parcel));
    const named = address.type === "none" ? undefined : (address.type === "script" ? findScript : findExample)(address.id);
    const script = named ?? keptScripts().find(({ isDeleted }) => !isDeleted) ?? scriptOf(WELCOME);
    history.replaceState(null, "", fragmentOf(script));
    this.show(script);
    if (named || address.type === "none") return;
    this.listener.notice(
      address.type === "script"
        ? "That address names a script that this browser does not have. To hand a script on, use Share."
        : "That address names an example that this page does not have.",
    );
  }

  open(script: Script): void {
    if (location.hash !== fragmentOf(script)) history.pushState(null, "", fragmentOf(script));
    this.show(script);
  }

  /** An example opens with the answers that were given to it. */
  choose({ kind, id }: Pick<Script, "kind" | "id">): void {
    const script = kind === "example" ? (latestVersionOf(id) ?? findExample(id)) : findScript(id);
    if (script) this.open(script);
  }

  edit(text: string): void {
    const before = this.script;
    this.change({ text });
    if (this.script.id !== before.id || !replacesMost(before.text, text)) return;
    if (!keptScripts().some((script) => script.isDeleted && script.text === before.text)) {
      keep({ ...newScript(before), edited: before.edited, isDeleted: true });
    }
    this.listener.notice("The text that you replaced is in the menu, under Deleted.");
    this.listener.changed();
  }

  attach(files: Files): void {
    if (files.size > 0) this.change({ files: { ...this.script.files, ...this.store(files) } });
  }

  /** Makes a script of a file. */
  add({ name, text, files }: Parcel): Script {
    return keepOnce(newScript({ name, text, files: this.store(files) }));
  }

  rename(typed: string): void {
    const name = typed.trim() || null;
    if (this.script.kind === "example") this.change({ name });
    else this.relabel({ name });
  }

  delete(): void {
    this.relabel({ isDeleted: true });
    const deleted = this.script;
    this.open(scriptOf(BLANK));
    const undo = () => {
      this.open(findScript(deleted.id) ?? deleted);
      this.restore();
    };
    this.listener.notice(`“${titleOf(deleted)}” is deleted. It stays in the menu, under Deleted.`, { label: "Undo", act: undo });
  }

  restore(): void {
    this.relabel({ isDeleted: false });
  }

  destroy(): void {
    destroy(this.script);
    history.replaceState(null, "", fragmentOf(scriptOf(BLANK)));
    this.show(scriptOf(BLANK));
  }

  private store(files: Files): Script["files"] {
    return store(files, (name) => this.listener.notice(`The browser does not keep ${name}. Open it again after a reload.`));
  }

  private receive({ name, text, files }: Parcel): Script {
    if (!text.trim() && files.size === 0) return scriptOf(BLANK);
    return keepOnce(newScript({ kind: "received", name, text, files: this.store(files) }));
  }

  private show(script: Script): void {
    this.script = script;
    this.claim();
    this.listener.opened();
    const version = latestVersionOf(script.id);
    if (version) {
      this.listener.notice("This is the original.", { label: "Open your version", act: () => this.open(version) });
    }
  }

  /** The first tab to open a script holds a lock on it. Without HTTPS there are no locks, and the other rules must do. */
  private claim(): void {
    this.leaving.abort();
    this.leaving = new AbortController();
    this.isOpenElsewhere = false;
    if (this.script.kind !== "own" || !("locks" in navigator)) return;
    const { signal } = this.leaving;
    const name = `pomsh:${this.script.id}`;
    const hold = async () => {
      if (signal.aborted) return;
      this.isOpenElsewhere = false;
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
    };
    const holdOrWait = (lock: Lock | null) => {
      if (lock || signal.aborted) return hold();
      this.isOpenElsewhere = true;
      return navigator.locks.request(name, { signal }, hold);
    };
    // The request fails when the tab leaves the script while it waits, or when storage is turned off.
    navigator.locks.request(name, { ifAvailable: true }, holdOrWait).catch(() => undefined);
  }

  /** Changes what is said of the script, and leaves the text that is kept, which may be another tab's. */
  private relabel(labels: Partial<Pick<Script, "name" | "isDeleted">>): void {
    keep({ ...(findScript(this.script.id) ?? this.script), ...labels });
    this.script = { ...this.script, ...labels };
    this.listener.changed();
  }

  private change(changes: Partial<Script>): void {
    const kept = findScript(this.script.id) ?? this.script;
    if (kept.kind === "own" && kept.text === this.script.text && !this.isOpenElsewhere) {
      this.script = keep({ ...kept, ...changes, edited: Date.now(), isDeleted: false });
    } else {
      this.goOnInCopy(changes);
    }
    this.listener.changed();
  }

  private goOnInCopy(changes: Partial<Script>): void {
    const { kind, id, name, origin } = this.script;
    const isFirst = !keptScripts().some((script) => script.kind === "own");
    // These two are scrap paper, and not something to come back to.
    const isScrap = kind === "example" && [BLANK.id, WELCOME.id].includes(id);
    const lineage = isScrap ? { name: null, origin: null } : { name, origin: kind === "own" ? origin : id };
    this.script = keep(newScript({ ...this.script, kind: "own", ...lineage, ...changes }));
    history.replaceState(null, "", fragmentOf(this.script));
    this.claim();
    if (kind === "own") {
      this.listener.notice("Another tab has this script, so your changes go into a copy. The menu has both.");
    } else if (isFirst) {
      this.listener.notice(
        "Your scripts are kept in this browser only, and Safari clears them after a week without a visit. " +
          "Download what you must not lose.",
      );
    } else {
      this.listener.notice("");
    }
  }
}
