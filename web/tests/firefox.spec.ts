// The page in Firefox. Playwright drives only its own build of that, so this uses Puppeteer, over WebDriver BiDi.

import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { onPath, serve } from "./setting.ts";

test("Firefox gives the first result and an example, stops, and refuses deep recursion", async () => {
  const executablePath = process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  const { url, close } = await serve();
  try {
    const page = await browser.newPage();
    const faults: unknown[] = [];
    page.on("pageerror", (error) => faults.push(error));
    const texts = (selector: string) => page.$$eval(selector, (all) => all.map((one) => one.textContent).join("\n"));
    const shows = (selector: string, wanted: RegExp) => expect.poll(() => texts(selector)).toMatch(wanted);
    const enter = async (input: string) => {
      await page.focus("#prompt .cm-content");
      await page.keyboard.type(`${input}\n`);
    };
    await page.goto(url);
    await shows(".result .text", /bake[^]*true[^]*false/);

    await page.select("#menu", "exercises/1-derivatives");
    await shows(".result .text", /^(false\s+witness.*\n?){4}$/);

    await enter("laws(12)");
    await shows("#status", /[1-9]\d* so far/);
    await page.click("#stop");
    await shows(".note", /found/);
    await enter("size(%) > 0");
    await shows(".result:last-child .text", /^true/);

    await enter("let down(e) = a . down(e)");
    await enter("down(a)");
    await shows(".problem", /limit on recursion|the calls limit/);
    await enter("Answer1");
    await shows(".result:last-child .text", /^0$/);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
    close();
  }
});
