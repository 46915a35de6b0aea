// The panel of a walk: its picture, its state and its buttons. It does not scroll away with the results.

import { element } from "./dom.ts";
import type { Choice, Walk } from "./protocol.ts";
import { SMALLEST_SCALE, picture } from "./results.ts";

/** A small picture grows to fill a projector's screen, up to this. */
const LARGEST_SCALE = 2;

function fillingPicture(source: string): HTMLElement {
  const holder = picture(source);
  const svg = holder.querySelector("svg");
  if (!svg) return holder;
  for (const side of ["width", "height"] as const) {
    svg.style.setProperty(`min-${side}`, `${svg[side].baseVal.value * SMALLEST_SCALE}px`);
    svg.style.setProperty(`max-${side}`, `${svg[side].baseVal.value * LARGEST_SCALE}px`);
  }
  return holder;
}

export class WalkPanel {
  constructor(
    private readonly panel: HTMLElement,
    private readonly onChoice: (input: string) => void,
  ) {}

  get hasFocus(): boolean {
    return this.panel.contains(document.activeElement);
  }

  show(walk: Walk | null): void {
    const focused = this.hasFocus ? document.activeElement : null;
    this.panel.hidden = !walk;
    if (!walk) return this.panel.replaceChildren();
    this.panel.replaceChildren(
      ...(walk.svg ? [fillingPicture(walk.svg)] : []),
      element("div", { className: "text state", innerHTML: walk.state, tabIndex: 0 }),
      this.row("moves", walk.moves),
      this.row("commands", walk.commands),
    );
    this.panel.querySelector(".current")?.scrollIntoView({ block: "center", inline: "center" });
    if (focused) this.successorOf(focused).focus();
  }

  /** The same button if it is still there, or else a move. Never a command that was not chosen. */
  private successorOf(focused: Element): HTMLElement {
    const buttons = [...this.panel.querySelectorAll("button")];
    const same = buttons.find(({ value }) => value === focused.getAttribute("value"));
    return same ?? this.panel.querySelector<HTMLElement>(".moves button, .state:has(+ :empty)") ?? this.panel;
  }

  private row(className: string, choices: Choice[]): HTMLElement {
    const holder = element("div", { className: `buttons ${className}` });
    for (const { label, input } of choices) {
      const onclick = ({ detail: clicks }: MouseEvent) => {
        // The second click of a double one would land on whatever the first has put there.
        if (clicks > 0 && clicks % 2 === 0) return;
        // A move is of the state that is shown, which the walk leaves with any choice.
        for (const move of this.panel.querySelectorAll<HTMLElement>(".moves button")) move.onclick = null;
        this.onChoice(input);
      };
      holder.append(element("button", { innerHTML: label, value: input, onclick }));
    }
    return holder;
  }
}
