// The address says which script is open. That part is the fragment, which is never sent to the host.

import type { Files } from "./files.ts";
import type { Script } from "./scripts.ts";

/** All of a script, as a link holds it. */
export interface Parcel {
  name: string | null;
  text: string;
  files: Files;
}

export type Address = { type: "script" | "example"; id: string } | { type: "link"; parcel: Parcel } | { type: "none" };

function encode(text: string): string {
  // Chat programs end a link at a bracket or a full stop, and take stars for emphasis.
  const escape = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*.~]/g, escape);
}

/** A `%` that starts no escape is itself, as is `+`. */
function decode(text: string): string {
  const decodeRun = (escapes: string) =>
    new TextDecoder().decode(Uint8Array.from(escapes.split("%").slice(1), (hex) => parseInt(hex, 16)));
  return text.replace(/(%[0-9a-f]{2})+/gi, decodeRun);
}

export function fragmentOf({ kind, id }: Script): string {
  return `#${kind === "example" ? "example" : "script"}=${encode(id).replaceAll("%2F", "/")}`;
}

/** The text comes last, so that one that is typed into the address may have an `&`. */
export function linkTo({ name, text, files }: Parcel): string {
  const fields = name === null ? [] : [`name=${encode(name)}`];
  for (const [file, bytes] of files) {
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    fields.push(`file=${encode(file)}:${base64}`);
  }
  return `${location.href.replace(/#.*/, "")}#${[...fields, `code=${encode(text)}`].join("&")}`;
}

function parcelOf(fields: string, code: string): Parcel {
  const parcel: Parcel = { name: null, text: decode(code).replace(/\r\n?/g, "\n"), files: new Map() };
  for (const [, key, value = "", base64 = ""] of fields.matchAll(/(name|file)=([^&:]*):?([^&]*)&/g)) {
    if (key === "name") {
      parcel.name = decode(value).trim() || null;
      continue;
    }
    try {
      parcel.files.set(decode(value), Uint8Array.from(atob(decode(base64)), (byte) => byte.charCodeAt(0)));
    } catch {
      // A file that was damaged on the way is missing, which the statement that needs it will say.
    }
  }
  return parcel;
}

export function currentAddress(): Address {
  const [, fields = "", code] = /^#((?:\w+=[^&]*&)*?)code=([^]*)/.exec(location.hash) ?? [];
  if (code !== undefined) return { type: "link", parcel: parcelOf(fields, code) };
  const [, type, id = ""] = /^#(script|example)=(.*)/.exec(location.hash) ?? [];
  return type === "script" || type === "example" ? { type, id: decode(id) } : { type: "none" };
}
