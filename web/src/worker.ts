// The worker, which holds one session.

import { Session, initSync } from "../generated/pomsh.js";
import { causeOf, reply, resumeWith, watch } from "./host.ts";
import type { Completions, Request, Standing } from "./protocol.ts";

let session: Session;

function done(standing: string): void {
  reply({ type: "done", standing: JSON.parse(standing) as Standing });
}

function handle(request: Request): void {
  if ("stopSign" in request) watch(request.stopSign);
  switch (request.type) {
    case "start":
      resumeWith(initSync({ module: request.module }).resume);
      session = new Session();
      return;
    case "file":
      return session.addFile(request.name, request.bytes);
    case "recoverable":
      return session.addRecoverable(request.name, request.journal);
    case "script":
      return done(session.runScript(request.text, request.columns));
    case "prompt":
      return done(session.enter(request.text, request.columns));
    case "restore":
      return done(session.restore(request.texts));
    case "complete":
      return reply({
        type: "completions",
        completions: JSON.parse(session.complete(request.before)) as Completions,
      });
  }
}

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    handle(data);
  } catch (error) {
    // The library was cut off in mid-step, so nothing more may run in it.
    onmessage = null;
    reply({ type: "crash", cause: await causeOf(error) });
  }
};
