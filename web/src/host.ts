// What the library calls on in the browser.

import type { Reply } from "./protocol.ts";

export function reply(message: Reply): void {
  postMessage(message);
}

export function tell(json: string): void {
  reply(JSON.parse(json) as Reply);
}

export function download(name: string, bytes: Uint8Array): void {
  reply({ type: "download", name, bytes: bytes.slice() });
}

let resume: () => unknown;
/** How the last call on a new stack ended. */
let lastCall: unknown;
let firstPanic: { message: string; lastCall: unknown } | undefined;

/**
 * An engine's stack is small and cannot grow. But a function that `WebAssembly.promising` has wrapped gets
 * a new one, and runs to its end at once, as it never suspends. Other engines stay on the stack they have.
 */
export function resumeWith(exported: () => void): void {
  const { promising } = WebAssembly as { promising?: (exported: () => void) => () => Promise<void> };
  resume = promising?.(exported) ?? exported;
}

export function resumeOnNewStack(): void {
  lastCall = resume();
}

export function panicked(message: string): void {
  firstPanic ??= { message, lastCall };
}

/** What went wrong first. A failure on a new stack is only a rejected promise, and a panic follows it. */
export async function causeOf(error: unknown): Promise<string> {
  try {
    await firstPanic?.lastCall;
    return firstPanic?.message ?? String(error);
  } catch (earlier) {
    return String(earlier);
  }
}
