// Stop, limits and crashes leave the earlier bindings.

import { expect } from "@playwright/test";
import { test } from "./user.ts";

const ENDLESS = "forall i in 1..1000000: forall j in 1..1000000: i + j > 0";
const BOTTOMLESS = "let down(e) = a . down(e)";

test("Stop ends a statement that shows progress, and keeps bindings, settings and files", async ({ user }) => {
  await user.opens(`let x = a . b\nlet twice(e) = e . e\nlet A = canonical(x*)\n${ENDLESS}`);
  await expect(user.page.locator("#status")).toHaveText(/searching\.\.\. [\d.]+ s/);
  await user.button("Stop").click();
  await expect(user.problems).toHaveText("limit: interrupted");
  await user.enters(":set ascii on");
  await user.drops("more.pomsh", "let y = c");
  await user.starts(ENDLESS);
  await user.page.keyboard.press("Escape");
  await expect(user.problems).toHaveCount(2);
  await expect(await user.enters("twice(x) . y")).toHaveText("((a . b) . a . b) . c");
  await expect(await user.enters("A == x*")).toHaveText("true");
  await user.enters(":load more.pomsh");
  await expect(user.problems).toHaveCount(2);
});

test("a script sees no earlier bindings, and replaces them only if it is not cut short", async ({ user }) => {
  await user.runs("let x = a*");
  await user.writes(`nullable(x)\n${ENDLESS}`);
  await user.button("Run").click();
  await expect(user.results).toHaveText([/^false/]);
  await user.button("Stop").click();
  await expect(await user.enters("x")).toHaveText("a*");
  await user.writes("let y = b*\na^1000000000");
  await user.button("Run").click();
  await expect(user.problems).toContainText("limit: the power limit");
  await expect(await user.enters("[x, y]")).toHaveText("a*\nb*");
  await user.writes("let z = c");
  await user.button("Run").click();
  await expect(await user.enters("[x, z]")).toHaveText("x\nc");
});

test("recursion goes as deep as in the program, and then gets its refusal", async ({ user }) => {
  await user.runs(`let count(n) = if n == 0 then a else a . count(n - 1)\nsize(count(20000))\n${BOTTOMLESS}\ndown(a)`);
  await expect(user.results).toHaveText(["20001"]);
  await expect(user.problems).toContainText("limit: the calls limit of 100000 nested calls was reached");
  await expect(await user.enters(`size(${"(a . ".repeat(20000)}a${")".repeat(20000)})`)).toHaveText("20001");
});

test("an engine that cannot switch stacks refuses too", async ({ user, page }) => {
  await page.route("**/main.js", async (route) => {
    const source = await (await route.fetch()).text();
    await route.fulfill({ contentType: "text/javascript", body: source.replaceAll("promising", "absent") });
  });
  await user.runs(`let x = a*\n${BOTTOMLESS}\ndown(a)`);
  await expect(user.problems).toHaveText("limit: the browser's limit on recursion was reached");
  await expect(await user.enters("x")).toHaveText("a*");
});

test("the heap is counted, and is refused when it runs out", async ({ user }) => {
  await user.runs("let x = a*\n:set memory 20\nautomaton((a + b)* . a . (a + b)^19)");
  await expect(user.problems).toContainText("limit: the memory limit of 20 MiB was reached");
  await expect(await user.enters("x")).toHaveText("a*");
  await user.enters(":set memory 24000\n:set members 1000000000");
  await expect(await user.enters("size([i for i in 1..999999999])")).toContainText(/^limit: .*memory/);
  await expect(await user.enters("x")).toHaveText("a*");
});

test("a worker that crashes is replaced", async ({ user, page }) => {
  await user.runs("let x = a*");
  await page.workers()[0]?.evaluate(() => void setTimeout(() => reportError(new Error("on purpose"))));
  await expect(user.problems).toContainText("on purpose");
  await expect(await user.enters("x")).toHaveText("a*");
});
