// The editors, the results and the walk.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { examples } from "../examples.ts";
import { DIST, PROJECT } from "./setting.ts";
import { test } from "./user.ts";

test("it opens on an example with colours and pictures, and has a menu of all", async ({ user, page }) => {
  await user.opens();
  await user.waits();
  await expect(page.locator(".result svg")).not.toHaveCount(0);
  await expect(user.results.getByText("false", { exact: true })).toHaveCSS("color", "rgb(215, 0, 0)");
  await expect(user.script.getByText("prepare").first()).toHaveCSS("color", "rgb(0, 135, 135)");
  await expect(page.getByRole("option")).toHaveText(["New script", ...examples().map(({ title }) => title)]);
  await page.getByRole("combobox").selectOption({ label: "Tour" });
  await expect(page.getByRole("table").first()).toContainText("δ");
});

test("errors are marked in place, while typing and after a run", async ({ user, page }) => {
  await user.runs('a\n"𝑎" . delat(a, a)');
  await expect(page.locator(".cm-lintRange-error")).toHaveText("delat");
  await page.locator(".cm-lintRange-error").hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("delta");
  await user.writes(":step a\n1\nundo\nbind x\na + ) b\n");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("+");
});

test("completion knows the functions, the session and the script", async ({ user, page }) => {
  await user.runs("let recipe = a . b");
  for (const [editor, typed, completed] of [
    [user.prompt, "reci", "recipe"],
    [user.script, "let fresh = a\nnullab", "nullable("],
    [user.script, "fre", "fresh"],
  ] as const) {
    await editor.press("ControlOrMeta+End");
    if (editor === user.script) await editor.press("Shift+Enter");
    await editor.pressSequentially(typed);
    await expect(page.getByRole("listbox").getByRole("option")).toHaveText([completed]);
    await editor.press("Tab");
    await expect(editor).toContainText(completed);
  }
});

test("Tab completes before the list is there, and adds no second bracket", async ({ user, page }) => {
  await user.runs("");
  await user.prompt.fill("(a)");
  await user.prompt.press("Home");
  await page.keyboard.type("nullab");
  await page.keyboard.press("Tab");
  await expect(user.prompt).toHaveText("nullable(a)");
  await expect(user.prompt).toBeFocused();
});

test("an error is scrolled to and wraps, and progress leaves the view where the user has put it", async ({ user, page }) => {
  await user.runs(`${"a . b\n".repeat(80)}${"a . ".repeat(22)}delat(a, a)`);
  await expect(page.locator(".cm-lintRange-error")).toBeInViewport();
  await expect(user.problems).toBeInViewport();
  expect(await user.problems.locator(".text").evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
  await user.starts("forall i in 1..1000000: forall j in 1..1000000: i + j > 0");
  await expect(page.locator("#status")).toContainText("searching");
  await page.locator("#scroller").evaluate((scroller) => scroller.scrollTo(0, 0));
  for (let reports = 0; reports < 2; reports++) {
    await expect(page.locator("#status")).not.toHaveText(await page.locator("#status").innerText());
  }
  await expect(user.results.first()).toBeInViewport();
});

test("the manual has every page of the docs, and its links lead somewhere", () => {
  const folder = join(DIST, "manual");
  const read = (file: string) => readFileSync(join(folder, file), "utf8");
  const docs = readdirSync(join(PROJECT, "docs")).filter((name) => name.endsWith(".md"));
  for (const file of ["index.html", ...docs.map((name) => name.replace(/md$/, "html"))]) {
    expect(read("index.html")).toContain(`href="${file}"`);
    for (const [, path = "", anchor] of read(file).matchAll(/ (?:href|src)="(?!\w+:)([^"#]*)(?:#([^"]*))?"/g)) {
      const target = read(path || file);
      if (anchor) expect(target.includes(`id="${decodeURI(anchor)}"`), `${file} links to ${path}#${anchor}`).toBe(true);
    }
  }
});

test("the prompt has a history, takes several lines, and goes through the tutorial", async ({ user, page }) => {
  await user.runs("");
  await user.enters("size(a . b)");
  await user.starts("(a +");
  await expect(page.getByText("The statement goes on")).toBeVisible();
  await expect(await user.enters("b)*")).toHaveText("(a + b)*");
  await user.reloads();
  for (const key of ["ArrowUp", "ArrowUp", "ArrowUp"]) await user.prompt.press(key);
  await expect(user.prompt).toHaveText("size(a . b)");
  await user.prompt.press("Enter");
  await expect(user.results).toHaveText(["2"]);
  await expect(await user.enters(":quit")).toContainText("close the tab");
  await user.enters(":tutorial");
  await user.prompt.press("Enter");
  await expect(page.getByText(/^Lesson 2 of/)).toBeAttached();
});

test("a walk has buttons for its moves, and marks where it stands", async ({ user, page }) => {
  const walk = page.getByRole("group", { name: "Moves" });
  const current = walk.locator(".current text").first();
  await user.runs("let A = automaton { delta(p, a) = q; gamma(q, r, s) = top; delta(r, b) = top; delta(s, c) = top }");
  await user.enters(":step A");
  for (const [state, move] of Object.entries({ p: /^a/, q: /^fork/, r: /^b/, s: /^c/ })) {
    await expect(current).toHaveText(state);
    await expect(walk.locator(".waiting")).toHaveCount(state === "r" ? 1 : 0);
    await walk.getByRole("button", { name: move }).click();
  }
  await expect(current).toHaveText("⊤");
  await user.button("undo").click();
  await expect(current).toHaveText("s");
  await user.enters(":step (a . b)*");
  await expect(current).toHaveText("q0");
  await walk.getByRole("button", { name: /^a/ }).click();
  await expect(current).toHaveText("q1");
  await user.enters(':step nfa { start p; accept r; delta(p, "0") = p, r; delta(p, "1") = p }');
  await walk.getByRole("button", { name: /^0/ }).click();
  await expect(walk.locator(".current text")).toHaveText(["p", "r"]);
  await expect(page.locator(".warning")).toHaveCount(0);
  await user.enters(":step grammar { S -> a . S | b }");
  await walk.getByRole("button", { name: "S → b" }).click();
  await expect(page.locator(".entry").last()).toContainText("a member");
  await user.button("done").click();
  await expect(walk).toBeHidden();
});

for (const [width, height] of [[1366, 650], [1024, 768], [360, 640]] as const) {
  test(`a walk stays in view in a window of ${width} by ${height}`, async ({ user, page }) => {
    await page.setViewportSize({ width, height });
    const walk = page.getByRole("group", { name: "Moves" });
    await user.runs(':step regex("(0+1)*1(0+1)(0+1)")');
    for (const name of [/^1/, /^0/, /^1/, "why"]) {
      await walk.getByRole("button", { name }).click();
      await user.waits();
      for (const part of await walk.locator(".current, .state, button").all()) await expect(part).toBeInViewport({ ratio: 0.9 });
      await expect(page.locator(".entry").last()).toBeInViewport();
    }
  });
}

test("a double click makes one move, Enter repeats `undo`, and every waiting thread is marked", async ({ user, page }) => {
  const walk = page.getByRole("group", { name: "Moves" });
  await user.runs(":step a*");
  for (const read of ["a", "aa"]) {
    await walk.getByRole("button", { name: /^a/ }).dblclick({ delay: 100 });
    await user.waits();
    await expect(walk.locator(".state")).toHaveText(new RegExp(`read +${[...read].join("( · )?")}$`));
  }
  await user.button("undo").focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await expect(walk.locator(".state")).toHaveText(/read +(1|ε)$/);
  await expect(user.problems).toHaveCount(0);
  await user.enters(":step automaton { gamma(p, q, r) = top; gamma(q, s, t) = top; delta(r, a) = top; delta(s, b) = top; delta(t, c) = top }\n1\n1");
  await expect(walk.locator(".waiting")).toHaveCount(2);
});

test("it works by keyboard alone", async ({ user, page }) => {
  await user.runs("");
  const tabTo = async (control: typeof user.script) => {
    for (let presses = 0; !(await control.evaluate((own) => own === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(20);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(user.script);
  await page.keyboard.type(":step a . b");
  await page.keyboard.press("Control+Enter");
  await user.button("done").waitFor();
  await tabTo(page.getByRole("button", { name: /^a/ }));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("button", { name: /^b/ })).toBeFocused();
  await tabTo(user.prompt);
  await page.keyboard.type("a <= a*\n");
  await expect(user.results).toHaveText(["true"]);
  await expect(user.script).toHaveText(":step a . b");
});

for (const [colorScheme, paper] of [["light", "rgb(255, 255, 255)"], ["dark", "rgb(22, 24, 27)"]] as const) {
  test(`it fits a phone, in ${colorScheme}`, async ({ user, page }) => {
    await page.setViewportSize({ width: 360, height: 640 });
    await page.emulateMedia({ colorScheme });
    await user.runs("trace automaton((a || b!)* . c)\n:help");
    for (const control of [user.script, user.prompt, user.button("Open file")]) {
      await expect(control).toBeInViewport({ ratio: 0.9 });
    }
    const overflow = (element: Element) => element.scrollWidth - element.clientWidth;
    for (const part of ["html", "#scroller"]) expect(await page.locator(part).evaluate(overflow)).toBe(0);
    await expect(page.locator("svg > rect").first()).toHaveCSS("fill", paper);
  });
}
