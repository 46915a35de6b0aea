// The results.
//
// All markup that is parsed here is the library's, which escapes whatever the user wrote.

import { element } from "./dom.ts";
import { download } from "./files.ts";
import type { Entry } from "./protocol.ts";

/** What a result can be downloaded as, each with the field of its entry that has the contents. */
const FORMATS = [
  { field: "svg", label: "SVG", extension: "svg" },
  { field: "latex", label: "LaTeX", extension: "tex" },
  { field: "lean", label: "Lean", extension: "lean" },
] as const;

/** A picture is shrunk to fit, but no further than this. Then it scrolls. */
export const SMALLEST_SCALE = 0.6;
const LONGEST_FILE_NAME = 40;

/** It takes the focus, so that keys can scroll it. */
export function picture(source: string): HTMLElement {
  const innerHTML = source.slice(source.indexOf("<svg"));
  return element("div", { className: "picture", innerHTML, role: "img", ariaLabel: "Picture", tabIndex: 0 });
}

function fittedPicture(source: string): HTMLElement {
  const holder = picture(source);
  const svg = holder.querySelector("svg");
  if (svg) svg.style.maxWidth = `max(100%, ${svg.width.baseVal.value * SMALLEST_SCALE}px)`;
  return holder;
}

/** Lets an expression in a table break only after a `+` or a comma that is outside all its brackets. */
function breakAtSums(cell: Element): void {
  const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
  const pieces: Text[] = [];
  while (walker.nextNode()) pieces.push(walker.currentNode as Text);
  let depth = 0;
  for (const piece of pieces) {
    const parts = piece.data.split(/([()]|[+,] )/).map((part) => {
      if (part === "(") depth++;
      if (part === ")") depth--;
      return depth === 0 && /^[+,] $/.test(part) ? element("span", { className: "break", textContent: part }) : part;
    });
    if (parts.some((part) => typeof part !== "string")) piece.replaceWith(...parts);
  }
}

function downloads(entry: Entry, fileName: string): HTMLElement[] {
  const holder = element("div", { className: "downloads" });
  for (const { field, label, extension } of FORMATS) {
    const contents = entry[field];
    if (!contents) continue;
    const name = `${fileName}.${extension}`;
    const onclick = () => download(name, contents);
    holder.append(element("button", { textContent: label, title: `Download ${name}`, onclick }));
  }
  return holder.hasChildNodes() ? [holder] : [];
}

function shown(entry: Entry, fileName: string): HTMLElement {
  const holder = element("div", { className: `entry ${entry.kind}` });
  const text = element("div", { className: "text", innerHTML: entry.html });
  if (entry.kind === "trace") text.tabIndex = 0;
  for (const cell of text.querySelectorAll("code")) breakAtSums(cell);
  holder.append(...downloads(entry, fileName));
  if (entry.svg && entry.isPictureEnough) {
    const details = element("details", { innerHTML: "<summary>as text</summary>" });
    details.append(text);
    holder.append(fittedPicture(entry.svg), details);
  } else {
    holder.append(text, ...(entry.svg ? [fittedPicture(entry.svg)] : []));
  }
  if (entry.line) holder.dataset.line = String(entry.line);
  return holder;
}

export class Results {
  private scrolling = 0;
  /** The statement that the next entries answer. */
  private question: HTMLElement | undefined;
  /** How many downloads have each name. */
  private readonly fileNames = new Map<string, number>();
  /** Whether the view keeps to the end. It does not once the user has scrolled up. */
  private isFollowing = true;
  /** Where the page itself last put the view. */
  private top = 0;

  constructor(
    private readonly scroller: HTMLElement,
    private readonly log: HTMLElement,
  ) {
    scroller.onscroll = () => this.noticeScrolling();
  }

  /** How many characters fit on a line. */
  get columns(): number {
    const SAMPLE = 100;
    const ruler = this.log.appendChild(element("span", { textContent: "0".repeat(SAMPLE) }));
    const columns = Math.floor((this.log.clientWidth / ruler.offsetWidth) * SAMPLE);
    ruler.remove();
    // A scroll bar may yet appear.
    return columns - 3;
  }

  clear(): void {
    this.log.replaceChildren();
    this.fileNames.clear();
    this.top = 0;
    this.isFollowing = true;
  }

  add(entry: Entry): void {
    const hasDownloads = FORMATS.some(({ field }) => entry[field]);
    const added = this.log.appendChild(shown(entry, hasDownloads ? this.nextFileName(entry) : ""));
    if (entry.kind === "quotation") this.question = added;
  }

  /** The words of the statement, and a number if another has the same. */
  private nextFileName({ kind }: Entry): string {
    const words = this.question?.textContent.replace(/#.*/g, "").match(/[\p{L}\p{N}_]+/gu);
    const name = words?.join("-").slice(0, LONGEST_FILE_NAME).replace(/-$/, "") ?? kind;
    const count = (this.fileNames.get(name) ?? 0) + 1;
    this.fileNames.set(name, count);
    return count === 1 ? name : `${name}-${count}`;
  }

  private noticeScrolling(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    if (scrollHeight - scrollTop - clientHeight < 8) this.isFollowing = true;
    else if (scrollTop < this.top - 1) this.isFollowing = false;
  }

  /** Keeps to the end, unless the user is reading further up. */
  follow(): void {
    this.scroll(() => (this.isFollowing ? this.scroller.scrollHeight : this.scroller.scrollTop));
  }

  scrollToEnd(): void {
    this.top = 0;
    this.isFollowing = true;
    this.follow();
  }

  /** A long answer is read from its start. */
  scrollToQuestion(): void {
    this.scroll(() => this.question?.offsetTop ?? this.scroller.scrollHeight);
  }

  /** Shows the first problem; or else the first result from this line of the script on; or else the end. */
  scrollToInterest(line: number): void {
    const problem = this.log.querySelector<HTMLElement>(".problem");
    if (!problem && !this.isFollowing) return;
    this.scroll(() => {
      const results = [...this.log.querySelectorAll<HTMLElement>("[data-line]")];
      const found = problem ?? results.find((result) => Number(result.dataset.line) >= line);
      if (found && found === results[0]) return 0;
      return (found?.offsetTop ?? this.scroller.scrollHeight) - this.scroller.clientHeight / 3;
    });
  }

  /** Once a frame, since measuring lays out all that has been added. */
  private scroll(top: () => number): void {
    cancelAnimationFrame(this.scrolling);
    this.scrolling = requestAnimationFrame(() => {
      this.noticeScrolling();
      this.scroller.scrollTop = top();
      if (this.isFollowing) this.top = this.scroller.scrollTop;
    });
  }
}
