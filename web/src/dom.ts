// Finding and making elements.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, parts: Partial<HTMLElementTagNameMap[Tag]>) {
  return Object.assign(document.createElement(tag), parts);
}

export interface Action {
  label: string;
  act: () => void;
}

/** Says something in one of the page's places for that, until it is dismissed or acted on. No text clears the place. */
export function remark(place: HTMLElement, text: string, action?: Action): void {
  const clear = () => place.replaceChildren();
  clear();
  if (!text) return;
  place.append(element("span", { textContent: text }));
  if (action) {
    const onclick = () => {
      clear();
      action.act();
    };
    place.append(element("button", { textContent: action.label, onclick }));
  }
  place.append(element("button", { className: "dismiss", ariaLabel: "Dismiss", onclick: clear }));
}

export function listed(names: string[], most = 12): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}
