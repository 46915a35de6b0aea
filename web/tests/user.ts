// The page as a user works it. Every test also checks that it raises no error and asks nothing of another site.

import { readFileSync } from "node:fs";
import { type Locator, type Page, test as base, expect } from "@playwright/test";
import { serve } from "./setting.ts";

export class User {
  readonly script: Locator;
  readonly prompt: Locator;
  readonly results: Locator;
  readonly problems: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.script = page.getByRole("textbox", { name: "Script" });
    this.prompt = page.getByRole("textbox", { name: "Prompt" });
    this.results = page.locator(".result .text");
    this.problems = page.locator(".problem");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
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

  async drops(name: string, text: string): Promise<void> {
    const entries = await this.page.locator(".entry").count();
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await this.script.dispatchEvent("drop", { dataTransfer });
    await this.page.locator(".entry").nth(entries).waitFor();
    await this.waits();
  }

  async downloads(action: () => Promise<unknown>): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }
}

export const test = base.extend<{ user: User }>({
  user: async ({ page }, use) => {
    const [{ url, close }, faults] = [await serve(), [] as string[]];
    const isOwn = (address: string) => address.startsWith(url) || /^(blob|data):/.test(address);
    page.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await use(new User(page, url));
    close();
    // The tests of crashes make these on purpose.
    expect(faults.filter((fault) => !/on purpose|call stack size/.test(fault))).toEqual([]);
  },
});
