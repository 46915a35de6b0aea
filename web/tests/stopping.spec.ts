// Stop, limits and crashes leave the earlier bindings.

import { expect } from "@playwright/test";
import { test } from "./user.ts";

const ENDLESS = "forall i in 1..1000000: forall j in 1..1000000: i + j > 0";
const BOTTOMLESS = "let down(e) = a . down(e)";

test("Stop ends a statement that shows progress, and keeps bindings, settings and `%`", async ({ user }) => {
  await user.opens(`let x = a . b\nlet twice(e) = e . e\nlet A = canonical(x*)\n${ENDLESS}`);
  await expect(user.page.locator("#status")).toHaveText(/searching\.\.\. [\d.]+ s/);
  await user.button("Stop").click();
  await expect(user.problems).toHaveText("limit: interrupted (script:4)");
  await user.enters(":set ascii on\nlet y = c\nb*");
  await user.starts(ENDLESS);
  await user.page.keyboard.press("Escape");
  await expect(user.problems).toHaveCount(2);
  await expect(await user.enters("%")).toHaveText("b*");
  await expect(await user.enters("twice(x) . y")).toHaveText("((a . b) . a . b) . c");
  await expect(await user.enters("A == x*")).toHaveText("true");
});

test("Stop leaves a walk as it was, and spares the next input", async ({ user, page }) => {
  await user.runs(":step (a + b)* . a . (a + b)");
  await user.starts(ENDLESS);
  await expect(page.locator("#status")).toContainText("searching");
  await user.starts("size(a . b)");
  await user.button("Stop").click();
  await expect(user.results).toHaveText(["2"]);
  await user.waits();
  await expect(page.locator("#walk .current")).toBeVisible();
});

test("Stop keeps what `laws` had found, and what was typed meanwhile waits in view", async ({ user, page }) => {
  await user.opens("laws(12)");
  await expect(page.locator("#status")).toHaveText(/[1-9]\d* so far/);
  await user.starts("let g = a . b");
  await expect(page.getByRole("list", { name: "Waiting to run" })).toHaveText("let g = a . b");
  await user.button("Stop").click();
  await expect(user.names).toHaveText("Bound: g");
  await expect(user.results.first()).toContainText("==");
  await expect(await user.enters("size(%) > 0 and size(g) == 2")).toHaveText(/^true/);
});

test("a script that is cut short has its own names and no others, and its `%`", async ({ user, page }) => {
  await user.runs("let f = a*");
  await user.writes(`let y = b\n${ENDLESS}`);
  await user.button("Run").click();
  await expect(user.names).toHaveText("Bound: y");
  await expect(page.locator("#dropped")).toHaveText("This new session has dropped f.");
  await user.button("Stop").click();
  await expect(await user.enters("[f, y]")).toHaveText("f\nb");
  await user.writes(":set timeout 1\nlaws(12)");
  await user.button("Run").click();
  await expect(user.problems).toHaveText(/the timeout of 1 s was reached; raise it with `:set timeout N` \(/);
  await expect(await user.enters(":set timeout 60\nsize(%) > 0")).toHaveText(/^true/);
});

test("names that were bound at the prompt can be recovered after Run, another script or a reload", async ({ user, page }) => {
  await user.runs("# mine");
  await user.enters("let g = a . b");
  for (const leave of [() => user.button("Run").click(), () => user.chooses("Start", "New script"), () => user.reloads()]) {
    await leave();
    await expect(page.locator("#dropped")).toContainText("has dropped g");
    await expect(user.names).toHaveText("No name is bound.");
    await user.button("Recover").click();
    await expect(page.locator("#dropped")).toContainText("Restored g");
    await expect(await user.enters("size(g)")).toHaveText("2");
  }
});

test("a worker that does not heed Stop is replaced, and the page says what it restores", async ({ user, page }) => {
  await page.route("**/main.js", async (route) => {
    const source = await (await route.fetch()).text();
    await route.fulfill({ contentType: "text/javascript", body: source.replaceAll(".status===200", ".status<0") });
  });
  await user.opens(`let x = a*\n${ENDLESS}`);
  await expect(page.locator("#status")).toContainText("searching");
  await user.starts("x");
  await user.button("Stop").click();
  await expect(user.results).toHaveText(["a*"]);
  await expect(page.locator("#dropped")).toContainText("restored x");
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
