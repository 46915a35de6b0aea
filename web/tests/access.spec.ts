// The page and its manual pass axe-core's checks of accessibility.

import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect } from "@playwright/test";
import { test } from "./user.ts";

/** Every colour, and every kind of entry. */
const SCRIPT = `# A comment
let A = automaton((a || b)* . c)
A
trace regex("0*1") == regex("1")
a <= a*
forall e: size(e) > 0 implies size(e) > 0
x + y == y implies x == y
delat(a, a)`;

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual([]);
}

for (const [colorScheme, width] of [["light", 1366], ["dark", 1366], ["light", 360], ["dark", 360]] as const) {
  test(`in ${colorScheme}, ${width} pixels wide`, async ({ user, page }) => {
    await page.setViewportSize({ width, height: 650 });
    await page.emulateMedia({ colorScheme });
    await user.runs(`:set search 50\n${SCRIPT}`);
    await user.enters("let g = a");
    await user.script.press("ControlOrMeta+End");
    await page.keyboard.press("Enter");
    await user.button("Run").click();
    await user.waits();
    await page.locator(".cm-lintRange-error").waitFor();
    await user.script.press("ControlOrMeta+Shift+M");
    await page.locator(".cm-panel-lint [aria-selected]").waitFor();
    await expectAccessible(page);
    await user.enters(":step A\n1\nwhy");
    await expectAccessible(page);
    await user.button("Share").click();
    await page.getByRole("dialog").waitFor();
    await expectAccessible(page);
    await page.goto(`${user.url}manual/browser.html`);
    await expectAccessible(page);
  });
}
