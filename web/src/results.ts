// The results, and the walk under them.
//
// All markup that is parsed here is the library's, which escapes whatever the user wrote.

import { download } from "./files.ts";
import type { Choice, Entry, Html, Walk } from "./protocol.ts";

/** A picture is shrunk to fit, but no further than this. Then it scrolls. */
const SMALLEST_SCALE = 0.6;

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, html: Html = "") {
  return Object.assign(document.createElement(tag), { className, innerHTML: html });
}

function picture(source: string): HTMLElement {
  const holder = element("div", "picture", source.slice(source.indexOf("<svg")));
  const svg = holder.querySelector("svg");
  if (svg) svg.style.maxWidth = `max(100%, ${svg.width.baseVal.value * SMALLEST_SCALE}px)`;
  return holder;
}

function downloads({ kind, svg, latex }: Entry): HTMLElement[] {
  const offer = (format: string, extension: string, contents?: string | null) => {
    if (!contents) return [];
    const onclick = () => download(`${kind}.${extension}`, contents);
    return [Object.assign(element("button", "", format), { title: `Download as ${format}`, onclick })];
  };
  const holder = element("div", "downloads");
  holder.append(...offer("SVG", "svg", svg), ...offer("LaTeX", "tex", latex));
  return holder.hasChildNodes() ? [holder] : [];
}

function shown(entry: Entry): HTMLElement {
  const [holder, text] = [element("div", `entry ${entry.kind}`), element("div", "text", entry.html)];
  if (entry.svg && entry.isPictureEnough) {
    const details = element("details", "", "<summary>as text</summary>");
    details.append(text);
    holder.append(...downloads(entry), picture(entry.svg), details);
  } else {
    holder.append(...downloads(entry), text, ...(entry.svg ? [picture(entry.svg)] : []));
  }
  if (entry.line) holder.dataset.line = String(entry.line);
  return holder;
}

export class Results {
  private scrolling = 0;

  constructor(
    private readonly scroller: HTMLElement,
    private readonly log: HTMLElement,
    private readonly walk: HTMLElement,
    private readonly onChoice: (input: string) => void,
  ) {}

  /** How many characters fit on a line. */
  get columns(): number {
    const SAMPLE = 100;
    const ruler = this.log.appendChild(element("span", "", "0".repeat(SAMPLE)));
    const columns = Math.floor((this.log.clientWidth / ruler.offsetWidth) * SAMPLE);
    ruler.remove();
    // A scroll bar may yet appear.
    return columns - 3;
  }

  clear(): void {
    this.log.replaceChildren();
    this.showWalk(null);
  }

  add(entry: Entry): void {
    this.log.append(shown(entry));
  }

  showWalk(walk: Walk | null): void {
    const row = (choices: Choice[]) => {
      const holder = element("div", "buttons");
      for (const { label, input } of choices) {
        holder.append(Object.assign(element("button", "", label), { onclick: () => this.onChoice(input) }));
      }
      return holder;
    };
    const hadFocus = this.walk.contains(document.activeElement);
    const parts = walk ? [...(walk.svg ? [picture(walk.svg)] : []), row(walk.moves), row(walk.commands)] : [];
    this.walk.replaceChildren(...parts);
    this.walk.hidden = !walk;
    if (hadFocus) (this.walk.querySelector("button") ?? this.scroller).focus({ preventScroll: true });
  }

  scrollToEnd(): void {
    this.scroll(() => this.scroller.scrollHeight);
  }

  /** Shows the first result from this line of the script on, or else the end. */
  scrollToLine(line: number): void {
    this.scroll(() => {
      const results = [...this.log.querySelectorAll<HTMLElement>("[data-line]")];
      const found = results.findIndex((result) => Number(result.dataset.line) >= line);
      if (found === 0) return 0;
      return (results[found]?.offsetTop ?? this.scroller.scrollHeight) - this.scroller.clientHeight / 3;
    });
  }

  /** Once a frame, since measuring lays out all that has been added. */
  private scroll(top: () => number): void {
    cancelAnimationFrame(this.scrolling);
    this.scrolling = requestAnimationFrame(() => (this.scroller.scrollTop = top()));
  }
}
