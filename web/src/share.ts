// The dialog that gives a link to a script.

import { type Parcel, linkTo } from "./address.ts";
import { byId, listed } from "./dom.ts";
import { filesOf } from "./files.ts";
import type { Script } from "./scripts.ts";

/** In characters. Browsers take more, but mail and chat programs do not. */
const LONGEST_LINK = 32_000;

/** The script, with as many of its files as fit. Those that it names come first. */
async function pack(script: Script): Promise<Parcel> {
  const parcel: Parcel = { name: script.name, text: script.text, files: new Map() };
  const rank = ([name]: [string, unknown]) => (script.text.includes(name) ? 0 : 1);
  for (const [name, bytes] of [...(await filesOf(script))].sort((one, other) => rank(one) - rank(other))) {
    parcel.files.set(name, bytes);
    if (bytes.length > LONGEST_LINK || linkTo(parcel).length > LONGEST_LINK) parcel.files.delete(name);
  }
  return parcel;
}

export async function share(script: Script): Promise<void> {
  const parcel = await pack(script);
  const link = Object.assign(byId<HTMLInputElement>("link"), { value: linkTo(parcel) });
  const leftOut = Object.keys(script.files).filter((name) => !parcel.files.has(name));
  const remarks = [];
  if (parcel.files.size > 0) remarks.push(`It also holds ${listed([...parcel.files.keys()])}.`);
  if (leftOut.length > 0) {
    remarks.push(`It has no room for ${listed(leftOut)}, which you must send beside it, for the receiver to open.`);
  }
  if (link.value.length > LONGEST_LINK) remarks.push("It is so long that it may be cut on the way; Download gives a file.");
  byId("link-remarks").textContent = remarks.join(" ");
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
