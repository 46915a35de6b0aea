// The page as a user works it. Every test also checks that it raises no error and asks nothing of another site.

import { readFileSync } from "node:fs";
import { type Locator, type Page, test as base, expect } from "@playwright/test";
import { serve } from "./setting.ts";

export class User {
  readonly script: Locator;
  readonly prompt: Locator;
  readonly results: Locator;
  readonly problems: Locator;
  readonly name: Locator;
  readonly names: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.script = page.getByRole("textbox", { name: "Script" });
    this.prompt = page.getByRole("textbox", { name: "Prompt" });
    this.results = page.locator(".result .text");
    this.name = page.getByRole("textbox", { name: "Name" });
    this.names = page.getByRole("group", { name: "Bound names" });
    this.problems = page.locator(".problem");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The titles in a group of the menu, without their dates. */
  async menu(group: string): Promise<string[]> {
    const titles = await this.page.locator(`optgroup[label="${group}"] option`).allTextContents();
    return titles.map((title) => title.replace(/ · .*/, ""));
  }

  async chooses(group: string, title: string): Promise<void> {
    const place = (await this.menu(group)).indexOf(title);
    expect(place, `${title} under ${group}`).not.toBe(-1);
    const id = await this.page.locator(`optgroup[label="${group}"] option`).nth(place).getAttribute("value");
    await this.page.getByRole("combobox").selectOption(id);
    await this.waits();
  }

  /** Another tab of the same browser, which has not loaded the page yet. */
  async newTab(): Promise<User> {
    return new User(await this.page.context().newPage(), this.url);
  }

  /** From inside, since the browser's own process may not have heard of the latest address yet. */
  async reloads(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.page.evaluate(() => location.reload())]);
    await this.waits();
  }

  async waits(): Promise<void> {
    await this.page.locator("#results[aria-busy=false]").waitFor({ state: "attached" });
  }

  /** Loads the page anew, on a link if there is a script. */
  async opens(script?: string): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(this.url + (script === undefined ? "" : `#code=${encodeURIComponent(script)}`));
    await this.script.waitFor();
  }

  async runs(script: string): Promise<void> {
    await this.opens(script);
    await this.waits();
  }

  async writes(script: string): Promise<void> {
    await this.script.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(script);
  }

  async starts(input: string): Promise<void> {
    await this.prompt.focus();
    await this.page.keyboard.insertText(input);
    await this.page.keyboard.press("Enter");
  }

  /** Gives the last entry of the results. */
  async enters(input: string): Promise<Locator> {
    await this.starts(input);
    await this.waits();
    return this.page.locator(".entry .text").last();
  }

  async drops(name: string, contents: string | Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0))], file.name));
        document.querySelector("#results")?.setAttribute("aria-busy", "true");
        return transfer;
      },
      { name, base64: Buffer.from(contents).toString("base64") },
    );
    await this.script.dispatchEvent("drop", { dataTransfer });
    await this.waits();
  }

  async shares(): Promise<{ link: string; remarks: string }> {
    await this.button("Share").click();
    const dialog = this.page.getByRole("dialog");
    const shared = { link: await dialog.getByRole("textbox").inputValue(), remarks: await dialog.innerText() };
    await this.button("Close").click();
    return shared;
  }

  async downloads(action: () => Promise<unknown>): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }
}

export const test = base.extend<{ user: User }>({
  user: async ({ page, context }, use) => {
    const [{ url, close }, faults] = [await serve(), [] as string[]];
    const isOwn = (address: string) => address.startsWith(url) || /^(blob|data):/.test(address);
    context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => {
      // A worker learns of Stop by failing to read such an address.
      if (message.type() === "error" && !message.location().url.startsWith("blob:")) faults.push(message.text());
    });
    await use(new User(page, url));
    close();
    // The tests of crashes make these on purpose.
    expect(faults.filter((fault) => !/on purpose|call stack size/.test(fault))).toEqual([]);
  },
});
