// The session as the page sees it: a worker, and all that it takes to carry on in another one.

import type { Completions, Entry, Job, Reply, Request, Standing } from "./protocol.ts";

export interface Listener {
  entry(entry: Entry, job: Job | undefined): void;
  /** `null` when nothing runs. */
  progress(text: string | null): void;
  download(name: string, bytes: Uint8Array<ArrayBuffer>): void;
  done(standing: Standing, job: Job): void;
  /** The worker is gone. Without a cause, it was stopped. */
  lost(cause: string | undefined): void;
}

const WORKER = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export class Session {
  private worker: Worker | undefined;
  /** The first is running. */
  private jobs: Job[] = [];
  private completing: ((completions: Completions | null) => void)[] = [];
  private readonly files = new Map<string, Uint8Array>();
  /** What `:save` would write in this worker. */
  private journal = "";
  /** The same of earlier workers, until a restore has taken it in or a script has ended and replaced it. */
  private earlier: string[] = [];
  private settings = "";

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly listener: Listener,
  ) {}

  get isBusy(): boolean {
    return this.jobs.length > 0;
  }

  /** Runs `text` in a new session, so that it means the same to whoever opens it. */
  runScript(text: string, columns: number): void {
    this.endWorker();
    this.settings = "";
    this.startWorker();
    this.submit({ type: "script", text, columns });
  }

  enter(text: string, columns: number): void {
    this.revive();
    this.submit({ type: "prompt", text, columns });
  }

  stop(): void {
    if (this.isBusy) this.lose(undefined);
  }

  addFile(name: string, bytes: Uint8Array): void {
    this.files.set(name, bytes);
    this.send({ type: "file", name, bytes });
  }

  /** `null` while the worker is busy. */
  complete(before: string): Promise<Completions | null> {
    if (this.isBusy) return Promise.resolve(null);
    this.revive();
    this.send({ type: "complete", before });
    return new Promise((resolve) => this.completing.push(resolve));
  }

  private send(request: Request): void {
    this.worker?.postMessage(request);
  }

  private submit(job: Job): void {
    if (this.jobs.push(job) === 1) this.listener.progress("");
    this.send(job);
  }

  private startWorker(): void {
    this.worker = new Worker(WORKER);
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = (error) => this.lose(error.message || "the worker did not start");
    this.send({ type: "start", module: this.module });
    for (const [name, bytes] of this.files) this.send({ type: "file", name, bytes });
  }

  private endWorker(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    for (const resolve of this.completing.splice(0)) resolve(null);
    if (this.journal) this.earlier.push(this.journal);
    [this.worker, this.jobs, this.journal] = [undefined, [], ""];
    this.listener.progress(null);
  }

  /** Makes sure of a worker that has the bindings. They may take long to compute, so this waits for a need. */
  private revive(): void {
    if (this.worker) return;
    this.startWorker();
    if (this.earlier.length > 0 || this.settings) {
      this.submit({ type: "restore", texts: [...this.earlier, this.settings] });
    }
  }

  private lose(cause: string | undefined): void {
    this.endWorker();
    this.listener.lost(cause);
  }

  private receive(reply: Reply): void {
    switch (reply.type) {
      case "entry":
        return this.listener.entry(reply.entry, this.jobs[0]);
      case "progress":
        return this.listener.progress(reply.text);
      case "journal":
        this.journal = (reply.isWhole ? "" : this.journal) + reply.text;
        return;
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

  private finish(standing: Standing): void {
    const job = this.jobs.shift();
    if (!job) return;
    this.settings = standing.settings;
    // A script that a limit cuts short is like one that is stopped: it has not replaced the session before it.
    const keepsEarlier = job.type === "script" && standing.hasReachedLimit && this.earlier.length > 0;
    const waiting = keepsEarlier ? this.jobs : [];
    if (keepsEarlier) this.endWorker();
    else this.earlier = [];
    this.listener.progress(this.isBusy ? "" : null);
    this.listener.done(standing, job);
    for (const next of waiting) {
      this.revive();
      this.submit(next);
    }
  }
}
