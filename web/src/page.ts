// The parts of the page, wired together.

import { refusal } from "../generated/pomsh.js";
import { Editor } from "./editor.ts";
import { download, onDrop, upload } from "./files.ts";
import { setNames } from "./language.ts";
import { leaveLink, linkTo, scriptInLink } from "./link.ts";
import { Menu } from "./menu.ts";
import { Prompt } from "./prompt.ts";
import type { Entry, Job, Standing, Walk } from "./protocol.ts";
import { Results } from "./results.ts";
import { type Script, edit, keepForReload, lastScript, scriptOf } from "./scripts.ts";
import { type Listener, Session } from "./session.ts";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export class Page implements Listener {
  private readonly complete = (before: string) => this.session.complete(before);
  private readonly editor = new Editor(byId("script"), this.complete, (text) => this.edited(text));
  private readonly prompt = new Prompt(byId("prompt"), this.complete, (text) => this.enter(text));
  private readonly results = new Results(byId("scroller"), byId("results"), byId("walk"), (move) => this.enter(move));
  private readonly menu = new Menu(byId("menu"), (text) => this.chosen(text));
  private readonly session: Session;
  private script: Script = scriptOf("");
  /** Where the cursor was when the script was run. */
  private lineOfInterest = 1;

  constructor(module: WebAssembly.Module) {
    this.session = new Session(module, this);
    this.listen();
    if (this.followLink()) return;
    this.open(lastScript() ?? scriptOf(EXAMPLES[0]?.text ?? ""));
    // The user's own script waits: it may be what brought the page down.
    if (EXAMPLES.some(({ text }) => text === this.script.text)) this.run();
    else this.say("Run, or Ctrl-Enter, runs the script.");
  }

  private listen(): void {
    const chooser = byId<HTMLInputElement>("chooser");
    byId("run").onclick = () => this.run();
    byId("stop").onclick = () => this.session.stop();
    byId("share").onclick = () => void this.share();
    byId("open").onclick = () => chooser.click();
    chooser.onchange = () => void this.take([...(chooser.files ?? [])]).then(() => (chooser.value = ""));
    onDrop((files) => void this.take(files));
    addEventListener("hashchange", () => this.followLink());
    // Before an editor takes it for a new line.
    const onEnter = (event: KeyboardEvent) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      this.run();
    };
    addEventListener("keydown", onEnter, { capture: true });
    // After an editor has had the chance to close its completions.
    addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented && !byId<HTMLDialogElement>("sharing").open) this.session.stop();
    });
  }

  private say(status: string): void {
    byId("status").textContent = status;
  }

  private open(script: Script): void {
    this.editor.open(script.text);
    this.script = script;
    this.menu.update(script.text);
  }

  /** Says whether the address holds a script. */
  private followLink(): boolean {
    const text = scriptInLink();
    if (text === undefined) return false;
    this.open(scriptOf(text));
    this.run();
    return true;
  }

  private chosen(text: string): void {
    leaveLink();
    this.open(scriptOf(text));
    keepForReload(this.script);
    this.run();
  }

  private edited(text: string): void {
    leaveLink();
    const { script, isKept } = edit(this.script, text);
    this.script = script;
    this.menu.update(text);
    if (!isKept) this.say("The browser does not keep this script. Share gives a link that holds it.");
  }

  private run(): void {
    this.lineOfInterest = this.editor.cursorLine;
    this.editor.clearMarks();
    this.results.clear();
    this.session.runScript(this.editor.text, this.results.columns);
  }

  private enter(text: string): void {
    this.session.enter(text, this.results.columns);
  }

  private async share(): Promise<void> {
    const link = Object.assign(byId<HTMLInputElement>("link"), { value: linkTo(this.editor.text) });
    byId("copied").hidden = true;
    byId<HTMLDialogElement>("sharing").showModal();
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      byId("copied").hidden = false;
    } catch {
      // The clipboard needs HTTPS and the user's leave. The link is selected all the same.
    }
  }

  /** All the files are there before any is read, since one may name another. */
  private async take(files: File[]): Promise<void> {
    try {
      const uploads = await Promise.all(files.map(upload));
      for (const { name, bytes } of uploads) this.session.addFile(name, bytes);
      for (const { statement } of uploads) this.enter(statement);
    } catch (error) {
      this.say(`The browser cannot read that file: ${String(error)}`);
    }
  }

  private showWalk(walk: Walk | null): void {
    this.results.showWalk(walk);
    byId("prompt-sign").textContent = walk ? "step>" : "pomsh>";
  }

  entry(entry: Entry, job: Job | undefined): void {
    this.results.add(entry);
    if (job?.type !== "script") return this.results.scrollToEnd();
    if (entry.mark) this.editor.addMark(entry.mark);
    if (entry.kind === "problem") this.lineOfInterest = entry.mark?.line ?? Infinity;
  }

  progress(text: string | null): void {
    const stop = byId<HTMLButtonElement>("stop");
    if (text === null && document.activeElement === stop) this.prompt.view.focus();
    stop.disabled = text === null;
    byId("results").ariaBusy = String(text !== null);
    this.say(text ?? "");
    // The statement that takes long is the last one there.
    if (text) this.results.scrollToEnd();
  }

  download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    download(name, bytes);
  }

  done({ names, walk }: Standing, job: Job): void {
    this.prompt.view.dispatch({ effects: setNames.of(names) });
    this.showWalk(walk);
    if (job.type === "script" && !walk) this.results.scrollToLine(this.lineOfInterest);
    else this.results.scrollToEnd();
  }

  lost(cause: string | undefined): void {
    this.showWalk(null);
    this.entry(JSON.parse(refusal(cause)) as Entry, undefined);
  }
}
