// A script in a link. It stands in the fragment, which is never sent to the host.

const START = "#code=";

export function linkTo(script: string): string {
  // Chat programs end a link at a bracket or a full stop, and take stars for emphasis.
  const escape = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  const code = encodeURIComponent(script.toWellFormed()).replace(/[!'()*.~]/g, escape);
  return location.href.replace(/#.*/, "") + START + code;
}

/** The script in the page's address. A `%` that starts no escape is itself, as is `+`. */
export function scriptInLink(): string | undefined {
  if (!location.hash.startsWith(START)) return undefined;
  const decode = (escapes: string) =>
    new TextDecoder().decode(Uint8Array.from(escapes.split("%").slice(1), (hex) => parseInt(hex, 16)));
  return location.hash.slice(START.length).replace(/(%[0-9a-f]{2})+/gi, decode);
}

/** Takes the script out of the address, where a reload would find it. */
export function leaveLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
