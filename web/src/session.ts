// One session as the page sees it: a worker, what waits for it, and all that it takes to carry on in another.

import { namesDefined } from "../generated/pomsh.js";
import type { Files } from "./files.ts";
import type { Completions, Entry, Job, Reply, Request, Standing } from "./protocol.ts";
import { type Unsaved, forgetSession, journalOf, keepSession, unsavedSessions } from "./recovery.ts";
import { newId } from "./storage.ts";

export interface Listener {
  /** How many characters fit on a line. */
  columns(): number;
  entry(entry: Entry, job: Job | undefined): void;
  /** `null` when nothing runs. */
  progress(text: string | null): void;
  /** The names that are bound, or the inputs that wait, are others now. */
  sessionChanged(): void;
  download(name: string, bytes: Uint8Array<ArrayBuffer>): void;
  done(standing: Standing, job: Job): void;
  recovered(names: string[]): void;
  /** The worker is gone. Without a cause, it was stopped. */
  lost(cause: string | undefined): void;
  /** These names could not be restored, and these inputs have not been run without them. */
  dropped(names: string[], inputs: string[]): void;
}

const WORKER = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
/** In milliseconds. A worker that takes longer to heed Stop is replaced. */
const PATIENCE = 4000;
/** In characters. A longer piece of the journal is not searched for names; its job tells them when it ends. */
const LONGEST_SEARCHED = 100_000;

interface Running {
  job: Job;
  /** An address that is revoked to stop the job. */
  stopSign: string;
  namesBefore: Set<string>;
  /** The timer that ends the worker, once Stop has been pressed. */
  ultimatum?: number;
}

/** Hidden from the completion of paths by its dot. */
const pathOf = ({ id }: Unsaved) => `.unsaved/${id}`;

export class Session {
  names = new Set<string>();
  /** What was entered while something ran. */
  readonly waiting: string[] = [];
  private id = newId();
  private worker: Worker | undefined;
  private running: Running | undefined;
  private completing: ((completions: Completions | null) => void)[] = [];
  private readonly files: Files = new Map();
  private readonly hasFiles: Promise<void>;
  /** What `:save` would write. */
  private journal = "";
  private settings = "";
  private boundAtPrompt: string[] = [];
  /** The sessions that this worker has for `:recover`. */
  private offered: Unsaved[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly listener: Listener,
    files: Promise<Files>,
  ) {
    this.startWorker();
    this.hasFiles = files.then((files) => {
      for (const [name, bytes] of files) {
        if (!this.files.has(name)) this.addFile(name, bytes);
      }
    });
  }

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /** Comes before anything else, so that the script means the same to whoever opens it. */
  runScript(text: string): void {
    void this.start({ type: "script", text });
  }

  enter(text: string): void {
    this.waiting.push(text);
    if (this.isBusy) this.listener.sessionChanged();
    else this.goOn();
  }

  stop(): void {
    if (!this.running) return;
    if (this.running.job.type === "restore") return this.lose(undefined);
    URL.revokeObjectURL(this.running.stopSign);
    this.running.ultimatum ??= window.setTimeout(() => this.lose(undefined), PATIENCE);
    this.listener.progress("stopping...");
  }

  end(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.offered = [];
    for (const resolve of this.completing.splice(0)) resolve(null);
    this.leaveJob();
  }

  addFile(name: string, bytes: Uint8Array<ArrayBuffer>): void {
    this.files.set(name, bytes);
    this.send({ type: "file", name, bytes });
  }

  /** `null` while the worker is busy. */
  complete(before: string): Promise<Completions | null> {
    if (this.isBusy || !this.worker) return Promise.resolve(null);
    this.send({ type: "complete", before });
    return new Promise((resolve) => this.completing.push(resolve));
  }

  private send(request: Request): void {
    this.worker?.postMessage(request);
  }

  private startWorker(): void {
    this.worker = new Worker(WORKER);
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = (error) => this.lose(error.message || "the worker did not start");
    this.send({ type: "start", module: this.module });
    for (const [name, bytes] of this.files) this.send({ type: "file", name, bytes });
  }

  private async start(job: Job): Promise<void> {
    const stopSign = URL.createObjectURL(new Blob(["go on"], { type: "text/plain" }));
    const running = { job, stopSign, namesBefore: new Set(this.names) };
    this.running = running;
    this.listener.progress("");
    if (!this.worker) this.startWorker();
    await this.hasFiles;
    if (job.type !== "restore" && job.text.includes(":recover")) await this.offerUnsaved();
    if (this.running === running) this.send({ ...job, columns: this.listener.columns(), stopSign });
  }

  private async offerUnsaved(): Promise<void> {
    for (const unsaved of unsavedSessions()) {
      if ([this.id, ...this.offered.map(({ id }) => id)].includes(unsaved.id)) continue;
      const journal = await journalOf(unsaved.id);
      if (journal === undefined) continue;
      this.offered.push(unsaved);
      this.send({ type: "recoverable", name: pathOf(unsaved), journal });
    }
  }

  private leaveJob(): Running | undefined {
    const { running } = this;
    this.running = undefined;
    clearTimeout(running?.ultimatum);
    if (running) URL.revokeObjectURL(running.stopSign);
    return running;
  }

  private goOn(): void {
    const text = this.waiting.shift();
    if (text === undefined) this.listener.progress(null);
    else void this.start({ type: "prompt", text });
    this.listener.sessionChanged();
  }

  private lose(cause: string | undefined): void {
    const wasRestoring = this.running?.job.type === "restore";
    this.end();
    this.listener.lost(cause);
    if (wasRestoring) {
      // What is kept for `:recover` stays as it is.
      this.listener.dropped([...this.names], this.waiting.splice(0));
      this.names.clear();
      this.id = newId();
      this.journal = this.settings = "";
    }
    if (this.journal || this.settings) void this.start({ type: "restore", texts: [this.journal, this.settings] });
    else this.goOn();
  }

  private receive(reply: Reply): void {
    switch (reply.type) {
      case "entry":
        return this.listener.entry(reply.entry, this.running?.job);
      case "progress":
        return this.listener.progress(reply.text);
      case "journal":
        return this.addToJournal(reply.text, reply.isWhole);
      case "download":
        this.files.set(reply.name, reply.bytes);
        return this.listener.download(reply.name, reply.bytes);
      case "completions":
        return this.completing.shift()?.(reply.completions);
      case "done":
        return this.finish(reply.standing);
      case "crash":
        return this.lose(reply.cause);
    }
  }

  /** The names of a script that takes long are shown as it binds them. */
  private addToJournal(text: string, isWhole: boolean): void {
    this.journal = (isWhole ? "" : this.journal) + text;
    if (this.running?.job.type !== "script" || text.length > LONGEST_SEARCHED) return;
    const known = this.names.size;
    for (const name of namesDefined(text)) this.names.add(name);
    if (this.names.size > known) this.listener.sessionChanged();
  }

  private finish(standing: Standing): void {
    const running = this.leaveJob();
    if (!running) return;
    const { job, namesBefore } = running;
    this.settings = standing.settings;
    this.names = new Set(standing.names);
    this.listener.done(standing, job);
    const recovered = this.offered.filter((unsaved) => !standing.recoverable.includes(pathOf(unsaved)));
    this.offered = this.offered.filter((unsaved) => !recovered.includes(unsaved));
    const gained = standing.names.filter((name) => !namesBefore.has(name));
    const bound = [...this.boundAtPrompt, ...recovered.flatMap(({ names }) => names)];
    if (job.type === "prompt") bound.push(...namesDefined(job.text), ...gained);
    this.boundAtPrompt = [...new Set(bound)].filter((name) => this.names.has(name));
    keepSession(this.id, this.boundAtPrompt, this.journal);
    for (const { id } of recovered) forgetSession(id);
    if (recovered.length > 0) this.listener.recovered(recovered.flatMap(({ names }) => names));
    const missing = [...namesBefore].filter((name) => !this.names.has(name));
    if (job.type === "restore" && missing.length > 0) this.listener.dropped(missing, this.waiting.splice(0));
    this.goOn();
  }
}
