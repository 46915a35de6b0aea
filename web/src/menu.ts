// The menu of the examples and of the user's own scripts.

import { editedScripts } from "./scripts.ts";

export interface Example {
  group: string;
  title: string;
  text: string;
}

const LONGEST_TITLE = 48;

function ownScripts(): Example[] {
  return editedScripts().map(({ text }) => ({
    group: "Your scripts",
    title: text.trim().slice(0, LONGEST_TITLE).replace(/^#+ */, "").replace(/\n[^]*/, ""),
    text,
  }));
}

export class Menu {
  /** In the order of the options. */
  private items: Example[] = [];

  constructor(
    private readonly select: HTMLSelectElement,
    onChoice: (text: string) => void,
  ) {
    select.onchange = () => onChoice(this.items[select.selectedIndex]?.text ?? "");
  }

  /** Lists what there is now, with the script that has this text as the one that is open. */
  update(text: string): void {
    this.items = [{ group: "Start", title: "New script", text: "" }, ...ownScripts(), ...EXAMPLES];
    if (!this.items.some((item) => item.text === text)) {
      this.items.splice(1, 0, { group: "Start", title: "This script", text });
    }
    const groups = new Map<string, HTMLOptGroupElement>();
    for (const { group: label, title } of this.items) {
      const group = groups.get(label) ?? Object.assign(document.createElement("optgroup"), { label });
      groups.set(label, group);
      group.append(new Option(title));
    }
    this.select.replaceChildren(...groups.values());
    this.select.selectedIndex = this.items.findIndex((item) => item.text === text);
  }
}
