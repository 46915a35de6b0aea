// What stands over the editor: the script's name and date, its files, and what can be done with it.

import type { Desk } from "./desk.ts";
import { type Action, byId, element, listed } from "./dom.ts";
import { download } from "./files.ts";
import { dateOf } from "./menu.ts";
import { type Script, distinctTitles, findExample, findScript, isUnkept, scriptOf, titleOf } from "./scripts.ts";

export function downloadScript(script: Script): void {
  // The title of a script without a name is a line of it, with signs that a file's name may not have.
  const name = titleOf(script).replace(/\.pomsh$/i, "").replace(/[\\/:*?"<>|\p{C}\s]+/gu, " ").replace(/^[ .]+|[ .]+$/g, "");
  download(`${name || "script"}.pomsh`, script.text);
}

function actionsFor(desk: Desk): Action[] {
  const { kind, id, origin, isDeleted } = desk.script;
  if (isDeleted) {
    const destroy = () => confirm(`Delete “${titleOf(desk.script)}” for good? That cannot be undone.`) && desk.destroy();
    return [
      { label: "Restore", act: () => desk.restore() },
      { label: "Delete for good", act: destroy },
    ];
  }
  const actions: Action[] = [];
  const original = origin === null ? undefined : (findExample(origin) ?? findScript(origin));
  if (original) actions.push({ label: "Original", act: () => desk.open(original) });
  if (kind !== "example") actions.push({ label: "Delete", act: () => desk.delete() });
  const next = EXAMPLES.find((_, place) => EXAMPLES[place - 1]?.id === (origin ?? id));
  if (next) actions.push({ label: "Next", act: () => desk.choose(scriptOf(next)) });
  return actions;
}

export class Heading {
  private readonly name = byId<HTMLInputElement>("name");
  private actions: Action[] = [];

  constructor(private readonly desk: Desk) {
    this.name.onchange = () => desk.rename(this.name.value);
  }

  update(kept: Script[]): void {
    const { script } = this.desk;
    const peers = kept.filter(({ kind, isDeleted }) => kind === script.kind && isDeleted === script.isDeleted);
    const title = distinctTitles(peers).get(script.id) ?? titleOf(script);
    // A name that is being typed stays.
    if (document.activeElement !== this.name || this.name.dataset.of !== script.id) this.name.value = title;
    this.name.dataset.of = script.id;
    document.title = `${title} · pomsh`;
    const state = script.isDeleted ? "deleted; of " : script.kind === "received" ? "received " : "";
    byId("date").textContent = script.kind === "example" ? "" : state + dateOf(script);
    const files = Object.keys(script.files);
    byId("files").textContent = files.length > 0 ? `Kept with it: ${listed(files)}` : "";
    this.showActions();
    this.warnOfUnkept(kept.filter(isUnkept).map((unkept) => `“${titleOf(unkept)}”`));
  }

  /** The buttons stay while their labels do, so that they keep the focus. */
  private showActions(): void {
    const labels = (actions: Action[]) => actions.map(({ label }) => label).join();
    const before = this.actions;
    this.actions = actionsFor(this.desk);
    if (labels(before) === labels(this.actions)) return;
    const buttons = this.actions.map(({ label }, place) =>
      element("button", { textContent: label, onclick: () => this.actions[place]?.act() }),
    );
    byId("actions").replaceChildren(...buttons);
  }

  private warnOfUnkept(titles: string[]): void {
    const warning =
      `Not kept, since the browser's storage is full or turned off: ${listed(titles)}. ` +
      "Use Download before you close this tab, or delete other scripts for good.";
    const text = titles.length > 0 ? warning : "";
    if (byId("unkept").textContent !== text) byId("unkept").textContent = text;
    onbeforeunload = text ? (event) => event.preventDefault() : null;
  }
}
