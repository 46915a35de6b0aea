// The menu of the user's own scripts and of the examples.

import { element } from "./dom.ts";
import { BLANK, type Script, distinctTitles } from "./scripts.ts";

type Choice = Pick<Script, "kind" | "id">;

interface Item extends Choice {
  group: string;
  title: string;
}

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function dateOf(script: Script): string {
  return DATE.format(script.edited);
}

function itemsOf(group: string, scripts: Script[]): Item[] {
  const titles = distinctTitles(scripts);
  return scripts.map((script) => ({ ...script, group, title: `${titles.get(script.id)} · ${dateOf(script)}` }));
}

export class Menu {
  /** In the order of the options. */
  private items: Item[] = [];

  constructor(
    private readonly select: HTMLSelectElement,
    onChoice: (choice: Choice) => void,
  ) {
    select.onchange = () => {
      const item = this.items[select.selectedIndex];
      if (item) onChoice(item);
    };
  }

  update(open: Script, kept: Script[]): void {
    const present = kept.filter(({ isDeleted }) => !isDeleted);
    this.items = [
      { ...BLANK, kind: "example" },
      ...itemsOf("Your scripts", present.filter(({ kind }) => kind === "own")),
      ...itemsOf("Received", present.filter(({ kind }) => kind === "received")),
      ...EXAMPLES.map((example) => ({ ...example, kind: "example" as const })),
      ...itemsOf("Deleted", kept.filter(({ isDeleted }) => isDeleted)),
    ];
    const groups = new Map<string, HTMLOptGroupElement>();
    for (const { group: label, title, id } of this.items) {
      const group = groups.get(label) ?? element("optgroup", { label });
      groups.set(label, group);
      group.append(new Option(title, id));
    }
    this.select.replaceChildren(...groups.values());
    this.select.value = open.id;
  }
}
