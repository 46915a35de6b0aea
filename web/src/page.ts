// The parts of the page, wired together.

import { namesDefined, refusal } from "../generated/pomsh.js";
import { currentAddress } from "./address.ts";
import { Desk, type DeskListener } from "./desk.ts";
import { type Action, byId, element, listed, remark } from "./dom.ts";
import { Editor } from "./editor.ts";
import { type Files, type Upload, download, filesOf, namedIn, onDrop, upload, withoutEnding } from "./files.ts";
import { Heading, downloadScript } from "./heading.ts";
import { setNames } from "./language.ts";
import { Menu } from "./menu.ts";
import { Prompt } from "./prompt.ts";
import type { Entry, Job, Standing, Walk } from "./protocol.ts";
import { takeDroppedNames } from "./recovery.ts";
import { Results } from "./results.ts";
import { keptScripts } from "./scripts.ts";
import { type Listener, Session } from "./session.ts";
import { share } from "./share.ts";
import { WalkPanel } from "./walk.ts";

const MOST_NAMES_SHOWN = 1000;

export class Page implements Listener, DeskListener {
  private readonly desk = new Desk(this);
  private readonly complete = async (before: string) => (await this.session?.complete(before)) ?? null;
  private readonly editor = new Editor(byId("editor"), this.complete, (text) => this.desk.edit(text));
  private readonly prompt = new Prompt(byId("prompt"), this.complete, (text) => this.enter(text));
  private readonly results = new Results(byId("scroller"), byId("results"));
  private readonly walk = new WalkPanel(byId("walk"), (input) => this.enter(input));
  private readonly menu = new Menu(byId("menu"), (choice) => this.desk.choose(choice));
  private readonly heading = new Heading(this.desk);
  private session: Session | undefined;
  /** The files that were opened in this tab, and those that its sessions wrote. Every session finds them. */
  private readonly uploaded: Files = new Map();
  private readonly written: Files = new Map();
  /** Where the cursor was when the script was run. */
  private lineOfInterest = 1;
  private hasShownError = false;

  constructor(private readonly module: WebAssembly.Module) {
    this.listen();
    this.desk.followAddress();
  }

  private listen(): void {
    const chooser = byId<HTMLInputElement>("chooser");
    byId("run").onclick = () => this.run();
    byId("stop").onclick = () => this.session?.stop();
    byId("share").onclick = () => {
      this.attachNamedFiles();
      void share(this.desk.script);
    };
    byId("download").onclick = () => downloadScript(this.desk.script);
    byId("open").onclick = () => chooser.click();
    chooser.onchange = () => void this.take([...(chooser.files ?? [])]).then(() => (chooser.value = ""));
    onDrop((files) => void this.take(files));
    addEventListener("hashchange", () => this.desk.followAddress());
    addEventListener("storage", () => this.changed());
    // Before an editor or the browser takes them.
    const onShortcut = (event: KeyboardEvent) => {
      const button = { enter: "run", s: "download" }[event.key.toLowerCase()];
      // AltGr, which types letters, is Ctrl and Alt to Windows.
      if (!button || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      byId(button).click();
    };
    addEventListener("keydown", onShortcut, { capture: true });
    // After an editor has had the chance to close its completions.
    addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented && !byId<HTMLDialogElement>("sharing").open) this.session?.stop();
    });
  }

  // The script

  opened(): void {
    const { kind, text, isDeleted } = this.desk.script;
    this.editor.open(text);
    this.notice("");
    this.changed();
    this.prompt.putBack(this.session?.waiting.splice(0) ?? []);
    // When the page loads, a script that it has kept waits: that may be what brought the page down.
    const isAskedFor = this.session !== undefined || kind === "example" || currentAddress().type === "link";
    if (isAskedFor && !isDeleted) return this.run();
    this.startSession("");
    this.progress(null);
    byId("status").textContent = "Run, or Ctrl-Enter, runs the script.";
  }

  changed(): void {
    const kept = keptScripts();
    this.menu.update(this.desk.script, kept);
    this.heading.update(kept);
  }

  notice(text: string, action?: Action): void {
    remark(byId("notice"), text, action);
  }

  /** A script keeps the opened files that it names, so that it also runs after a reload, and elsewhere. */
  private attachNamedFiles(): void {
    const { name, text, files } = this.desk.script;
    const isNew = ([file]: [string, unknown]) => !Object.hasOwn(files, file) && withoutEnding(file) !== name;
    this.desk.attach(new Map([...namedIn(text, this.uploaded)].filter(isNew)));
  }

  private async take(files: File[]): Promise<void> {
    try {
      this.open(await Promise.all(files.map(upload)));
    } catch (error) {
      this.notice(`The browser cannot read that file: ${String(error)}`);
    }
  }

  /** Automata go with the scripts that came with them, or else with the script that is open. */
  private open(uploads: Upload[]): void {
    const automata: Files = new Map();
    for (const { name, bytes, script } of uploads) {
      this.uploaded.set(name, bytes);
      this.session?.addFile(name, bytes);
      if (!script) automata.set(name, bytes);
    }
    const scripts = uploads.flatMap(({ name, script }) => {
      if (!script || script.refusal !== undefined) return [];
      return [this.desk.add({ name: withoutEnding(name), text: script.text, files: automata })];
    });
    const main = scripts.find((one) => !scripts.some(({ text }) => text.includes(`${one.name}.pomsh`))) ?? scripts[0];
    if (main) {
      this.desk.open(main);
    } else {
      this.desk.attach(automata);
      for (const name of automata.keys()) this.enter(`import("${name}")`);
    }
    const remarks = uploads.flatMap(({ script }) => (script ? (script.refusal ?? script.note ?? []) : []));
    if (remarks.length > 0) this.notice(remarks.join("; "));
  }

  // The session

  /** Says which names go that `script` does not bind again. */
  private startSession(script: string): Session {
    const boundAgain = new Set(namesDefined(script));
    const ofPrompt = takeDroppedNames();
    const ofScript = [...(this.session?.names ?? [])].filter((name) => !boundAgain.has(name));
    const dropped = [...new Set([...ofPrompt, ...ofScript])];
    const recover = { label: "Recover", act: () => this.enter(":recover") };
    const text = dropped.length > 0 ? `This new session has dropped ${listed(dropped)}.` : "";
    remark(byId("dropped"), text, ofPrompt.length > 0 ? recover : undefined);
    this.session?.end();
    const files = filesOf(this.desk.script).then((own) => new Map([...this.written, ...this.uploaded, ...own]));
    this.session = new Session(this.module, this, files);
    this.results.clear();
    this.showWalk(null);
    this.sessionChanged();
    return this.session;
  }

  private run(): void {
    const waiting = this.session?.waiting ?? [];
    this.lineOfInterest = this.editor.cursorLine;
    this.hasShownError = false;
    this.editor.clearMarks();
    this.attachNamedFiles();
    const session = this.startSession(this.editor.text);
    session.runScript(this.editor.text);
    for (const text of waiting) session.enter(text);
  }

  private enter(text: string): void {
    this.session?.enter(text);
    this.results.scrollToEnd();
  }

  private showWalk(walk: Walk | null): void {
    if (!walk && this.walk.hasFocus) byId("scroller").focus({ preventScroll: true });
    this.walk.show(walk);
    this.prompt.setStepping(walk !== null);
  }

  columns(): number {
    return this.results.columns;
  }

  entry(entry: Entry, job: Job | undefined): void {
    this.results.add(entry);
    if (job?.type !== "script") return entry.kind === "problem" ? this.results.scrollToEnd() : this.results.follow();
    if (!entry.mark) return;
    this.editor.addMark(entry.mark);
    if (entry.kind === "problem" && !this.hasShownError) this.editor.reveal(entry.mark.line);
    this.hasShownError ||= entry.kind === "problem";
  }

  progress(text: string | null): void {
    const stop = byId<HTMLButtonElement>("stop");
    if (text === null && document.activeElement === stop) this.prompt.view.focus();
    stop.disabled = text === null;
    byId("results").ariaBusy = String(text !== null);
    byId("status").textContent = text ?? "";
    // The statement that takes long is the last one there.
    if (text) this.results.follow();
  }

  sessionChanged(): void {
    const names = [...(this.session?.names ?? [])];
    byId("names").textContent = names.length > 0 ? `Bound: ${listed(names, MOST_NAMES_SHOWN)}` : "No name is bound.";
    const waiting = this.session?.waiting ?? [];
    byId("waiting").replaceChildren(...waiting.map((textContent) => element("li", { textContent })));
  }

  download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    this.written.set(name, bytes);
    this.uploaded.delete(name);
    download(name, bytes);
  }

  done({ names, walk }: Standing, job: Job): void {
    this.prompt.view.dispatch({ effects: setNames.of(names) });
    this.showWalk(walk);
    if (job.type === "restore") {
      const restored = names.length > 0 ? `restored ${listed(names)}` : "has no name to restore";
      remark(byId("dropped"), `The session had to start again, and ${restored}. It has dropped % and any walk.`);
    }
    if (job.type === "script") this.results.scrollToInterest(walk ? Infinity : this.lineOfInterest);
    else if (walk && job.type === "prompt" && /^:?why$/.test(job.text)) this.results.scrollToQuestion();
    else this.results.follow();
  }

  recovered(names: string[]): void {
    remark(byId("dropped"), `Restored ${listed(names)}, and the other names of that session as they were then.`);
  }

  lost(cause: string | undefined): void {
    this.showWalk(null);
    this.entry(JSON.parse(refusal(cause)) as Entry, undefined);
  }

  dropped(names: string[], inputs: string[]): void {
    remark(byId("dropped"), names.length > 0 ? `The session had to start again, and has dropped ${listed(names)}.` : "");
    this.prompt.putBack(inputs);
  }
}
