// Files that come to the page, and files that leave it.

/** The formats that pomsh writes. A link can run `:save`, and must not hand out a program or a web page. */
const WRITTEN = /\.(pomsh|svg|tex|dot)$/i;

export function download(path: string, contents: BlobPart): void {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  const download = WRITTEN.test(name) ? name : `${name}.pomsh`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export interface Upload {
  name: string;
  bytes: Uint8Array;
  /** The statement that reads it. */
  statement: string;
}

export async function upload(file: File): Promise<Upload> {
  // The name must stay inside its quotes.
  const name = file.name.normalize().replace(/["“”„‟\\\p{C}\p{Zl}\p{Zp}]/gu, "_");
  const statement = /\.(pomsh|txt)$/i.test(name) ? `:load "${name}"` : `import("${name}")`;
  return { name, statement, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Takes files that are dropped anywhere, before the browser opens them or an editor pastes them. */
export function onDrop(take: (files: File[]) => void): void {
  const handle = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  addEventListener("dragover", handle, { capture: true });
  addEventListener("drop", handle, { capture: true });
}
