// The last step of `web/build`: puts the page, its worker, the session files and the manual into `dist`.

import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { examples } from "./examples.ts";
import { writeManual } from "./manual.ts";

// wasm-bindgen names the one module of imports twice.
const logOverride = { "duplicate-object-key": "silent" } as const;
const common = { absWorkingDir: import.meta.dirname, bundle: true, minify: true, target: "es2022", logOverride };
const dist = new URL("dist/", import.meta.url);

// The page holds the worker's source, so that Stop can start another without asking the host.
const worker = buildSync({ ...common, entryPoints: ["src/worker.ts"], write: false }).outputFiles[0]?.text;

rmSync(dist, { recursive: true, force: true });
buildSync({
  ...common,
  entryPoints: ["src/main.ts", "src/style.css", "src/manual.css"],
  outdir: "dist",
  format: "esm",
  loader: { ".wasm": "file" },
  define: { WORKER_SOURCE: JSON.stringify(worker), EXAMPLES: JSON.stringify(examples()) },
});
copyFileSync(new URL("src/index.html", import.meta.url), new URL("index.html", dist));
writeManual(join(import.meta.dirname, "dist/manual"));
