// What the library calls on in the browser.

import type { Reply } from "./protocol.ts";

export function reply(message: Reply): void {
  postMessage(message);
}

export function tell(json: string): void {
  reply(JSON.parse(json) as Reply);
}

/** The formats that pomsh writes. A link can run `:save`, and must not hand out a program or a web page. */
const WRITTEN = /\.(pomsh|svg|tex|dot|lean)$/i;

/** Gives the path as the user gets it. */
export function download(path: string, bytes: Uint8Array): string {
  const name = WRITTEN.test(path) ? path : `${path}.pomsh`;
  reply({ type: "download", name, bytes: bytes.slice() });
  return name;
}

/** In milliseconds. */
const LOOK_EVERY = 150;
let stopSign = "";
let nextLook = Infinity;

/**
 * A busy worker gets no message, and shared memory needs headers that a static host does not send. But it can
 * read a `blob:` address and wait for the answer. So each job has one, which the page revokes to stop it.
 */
export function watch(address: string): void {
  stopSign = address;
  nextLook = performance.now() + LOOK_EVERY;
}

function canRead(address: string): boolean {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", address, false);
    request.send();
    return request.status === 200;
  } catch (error) {
    // Anything else, such as a stack that is full, says nothing about the address.
    return !(error instanceof DOMException);
  }
}

/** Says so once. */
export function isStopWanted(): boolean {
  if (performance.now() < nextLook) return false;
  // The worker's own address is a `blob:` too. A browser that reads none must not stop every job.
  const isWanted = !canRead(stopSign) && canRead(location.href);
  nextLook = isWanted ? Infinity : performance.now() + LOOK_EVERY;
  return isWanted;
}

let resume: () => unknown;
/** How the last call on a new stack ended, at each depth of such calls. */
const lastCalls: unknown[] = [];
let depth = 0;
let firstPanic: string | undefined;

/**
 * An engine's stack is small and cannot grow. But a function that `WebAssembly.promising` has wrapped gets
 * a new one, and runs to its end at once, as it never suspends. Other engines stay on the stack they have.
 */
export function resumeWith(exported: () => void): void {
  const { promising } = WebAssembly as { promising?: (exported: () => void) => () => Promise<void> };
  resume = promising?.(exported) ?? exported;
}

export function resumeOnNewStack(): void {
  const own = depth++;
  lastCalls[own] = resume();
  depth = own;
}

export function panicked(message: string): void {
  firstPanic ??= message;
}

/**
 * What went wrong first. A failure on a new stack is only a rejected promise. The library then panics on each
 * stack below it, and may not even have the room to say so.
 */
export async function causeOf(error: unknown): Promise<string> {
  if (firstPanic && !firstPanic.includes("the new stack overflowed")) return firstPanic;
  const deepest = (await Promise.allSettled(lastCalls)).findLast((call) => call.status === "rejected");
  return String(deepest ? deepest.reason : error);
}
