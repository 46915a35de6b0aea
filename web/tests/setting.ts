// What the tests and the benchmarks work with: the built page on loopback, Chromium, and the program.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";

export const PROJECT = join(import.meta.dirname, "../..");
export const DIST = join(PROJECT, "web/dist");

export function program(profile: "debug" | "release"): string {
  return process.env.POMSH ?? join(process.env.CARGO_TARGET_DIR ?? join(PROJECT, "target"), profile, "pomsh");
}

export function onPath(name: string): string | undefined {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return paths.find((path) => existsSync(path));
}

export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath("chromium"),
  args: ["--disable-quic", "--disable-gpu"],
};

/** Not the root, since the page must work from any path. */
const PATH = "/some/course/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".wasm": "application/wasm",
};

export async function serve(): Promise<{ url: string; close: () => void }> {
  const server = createServer((request, response) => {
    const name = request.url?.startsWith(PATH) ? request.url.slice(PATH.length) || "index.html" : "";
    readFile(join(DIST, name.replaceAll("..", ""))).then(
      (body) => response.writeHead(200, { "Content-Type": TYPES[extname(name)] }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}${PATH}`, close: () => server.close().closeAllConnections() };
}
