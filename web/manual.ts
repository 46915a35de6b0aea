// The manual of the built page: the README, and whatever is in `docs/`.

import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked, type Tokens } from "marked";

const PROJECT = join(import.meta.dirname, "..");

interface Chapter {
  file: string;
  title: string;
  markdown: string;
}

function chapter(path: string, file: string): Chapter {
  const markdown = readFileSync(join(PROJECT, path), "utf8");
  return { file, markdown, title: /^# (.*)/m.exec(markdown)?.[1]?.replaceAll("`", "") ?? file };
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/** Where a link of the sources leads in the manual, which has all its files in one folder. Sources are not in it. */
function target(href: string, isOfReadme: boolean): string | undefined {
  if (/^(https?:|#)/.test(href)) return href;
  if (href.startsWith("../README.md")) return href.replace("../README.md", "index.html");
  if (isOfReadme ? !href.startsWith("docs/") : href.startsWith("../")) return undefined;
  return href.replace(/^docs\//, "").replace(/\.md(?=#|$)/, ".html");
}

function body({ file, markdown }: Chapter): string {
  const anchors = new Map<string, number>();
  const marked = new Marked({
    walkTokens(token) {
      if (token.type !== "link" && token.type !== "image") return;
      const link = token as Tokens.Link;
      link.href = target(link.href, file === "index.html") ?? "";
    },
    renderer: {
      // With the anchors that GitHub gives, since the links between the sources use those.
      heading({ tokens, depth, text }) {
        const anchor = text.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
        const earlier = anchors.get(anchor) ?? 0;
        anchors.set(anchor, earlier + 1);
        const id = earlier === 0 ? anchor : `${anchor}-${earlier}`;
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        return href ? false : this.parser.parseInline(tokens);
      },
    },
  });
  // What scrolls sideways takes the focus, so that keys can scroll it.
  return marked.parse(markdown, { async: false }).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
}

function page(shown: Chapter, chapters: Chapter[]): string {
  const contents = chapters.map(({ file, title }) => {
    return `<li><a href="${file}"${file === shown.file ? ' aria-current="page"' : ""}>${escaped(title)}</a></li>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(shown.title)} · the pomsh manual</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="../manual.css">
<main>${body(shown)}</main>
<nav aria-label="Contents"><ul><li><a href="../index.html"><b>Use pomsh</b></a></li>${contents.join("")}</ul></nav>
</html>
`;
}

export function writeManual(folder: string): void {
  const docs = join(PROJECT, "docs");
  cpSync(docs, folder, { recursive: true, filter: (path) => !path.endsWith(".md") });
  const chapters = readdirSync(docs)
    .filter((name) => name.endsWith(".md"))
    .map((name) => chapter(`docs/${name}`, name.replace(/\.md$/, ".html")))
    .sort((one, other) => one.title.localeCompare(other.title, "en"));
  chapters.unshift(chapter("README.md", "index.html"));
  for (const shown of chapters) writeFileSync(join(folder, shown.file), page(shown, chapters));
}
