// Loads the library, and then opens the page.

import init from "../generated/pomsh.js";
import path from "../generated/pomsh_bg.wasm";
import { byId } from "./dom.ts";
import { resumeWith } from "./host.ts";
import { Page } from "./page.ts";

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(path, import.meta.url));
  if (!response.ok) throw new Error(`${response.url} gave the status ${response.status}`);
  // Streaming insists on the right type, which not every host gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

try {
  const module = await compile();
  resumeWith((await init({ module_or_path: module })).resume);
  new Page(module);
} catch (error) {
  byId("status").textContent = `pomsh could not start: ${String(error)}`;
}
