// The menu of the page, read from the session files.

import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Example } from "./src/scripts.ts";

const SESSIONS = join(import.meta.dirname, "../sessions");
const TUTORIAL = "tutorial.pomsh";

/** `2-two-words` as `Two words`. A number in front only sets the order. */
function title(name: string): string {
  const words = name.replace(/^\d+-/, "").replace(/[-_]/g, " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** For the address. */
function id(path: string): string {
  return path.toLowerCase().replace(/\.pomsh$/, "").replaceAll("\\", "/").replace(/[^\p{L}\p{N}/]+/gu, "-");
}

/** The opening example, the lessons, the files in `sessions/`, and a group for each folder there. */
export function examples(): Example[] {
  const read = (path: string) => readFileSync(join(SESSIONS, path), "utf8").replaceAll("\r\n", "\n");
  const opening = { id: "welcome", group: "Tutorial", title: "Welcome", text: read("../web/welcome.pomsh") };
  const lessons = read(TUTORIAL)
    .split("\n## ")
    .slice(1)
    .map((lesson, index) => ({
      id: id(`tutorial/${lesson.slice(0, lesson.indexOf("\n"))}`),
      group: "Tutorial",
      title: `${index + 1}. ${lesson.slice(0, lesson.indexOf("\n"))}`,
      text: `## ${lesson.trim()}\n`,
    }));
  const files = readdirSync(SESSIONS, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".pomsh") && path !== TUTORIAL)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((path) => ({
      id: id(path),
      group: title(basename(dirname(join("sessions", path)))),
      title: title(basename(path, ".pomsh")),
      text: read(path),
    }))
    .sort((a, b) => a.group.localeCompare(b.group, "en"));
  return [opening, ...lessons, ...files];
}
