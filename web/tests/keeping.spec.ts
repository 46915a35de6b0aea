// No script is lost: by tabs, links, Back, reloads or a full storage.

import { expect } from "@playwright/test";
import { type User, test } from "./user.ts";

test("a second tab goes on in a copy, and the tabs share one history", async ({ user }) => {
  await user.opens();
  await user.writes("let first = a");
  const second = await user.newTab();
  await second.opens();
  await expect(second.script).toHaveText("let first = a");
  await second.writes("let second = b");
  await user.enters("a . a");
  await second.enters("b . b");
  await user.reloads();
  await expect(user.script).toHaveText("let first = a");
  await user.page.close();
  expect(await second.menu("Your scripts")).toEqual(["let second = b", "let first = a"]);
  await second.prompt.press("ArrowUp");
  await second.prompt.press("ArrowUp");
  await expect(second.prompt).toHaveText("a . a");
});

test("Back and reload find a linked script, its edits, and what was open before", async ({ user, page }) => {
  await user.opens();
  await user.writes("let mine = a . b");
  await page.goto(`${user.url}#code=theirs`);
  await user.chooses("Tutorial", "1. Pomsets");
  await page.goBack();
  await expect(user.script).toHaveText("theirs");
  await user.writes("theirs . changed");
  await user.prompt.fill("not entered yet");
  await user.reloads();
  await expect(user.prompt).toHaveText("not entered yet");
  await expect(user.script).toHaveText("theirs . changed");
  await page.goBack();
  await expect(user.script).toHaveText("let mine = a . b");
  await user.chooses("Received", "theirs");
  await user.button("Open your version").click();
  await expect(user.script).toHaveText("theirs . changed");
});

test("a script can be renamed and deleted, and both it and a replaced text come back", async ({ user }) => {
  await user.runs("");
  await user.writes("#\n# Lemma 3\na <= a*");
  expect(await user.menu("Your scripts")).toEqual(["Lemma 3"]);
  await user.name.fill("Homework");
  await user.button("Delete").click();
  expect([await user.menu("Your scripts"), await user.menu("Deleted")]).toEqual([[], ["Homework"]]);
  await user.button("Undo").click();
  await user.script.press("ControlOrMeta+a");
  await user.script.press("Delete");
  await user.reloads();
  await user.chooses("Deleted", "Homework");
  await user.button("Restore").click();
  await expect(user.script).toContainText("a <= a*");
  expect((await user.menu("Your scripts")).sort()).toEqual(["Homework", "Homework (2)"]);
});

test("an exercise comes back with its answers, and lessons lead on", async ({ user }) => {
  await user.opens();
  await user.button("Next").click();
  await expect(user.name).toHaveValue("1. Pomsets");
  await user.chooses("Exercises", "Derivatives");
  await user.script.press("ControlOrMeta+Home");
  await user.page.keyboard.insertText("# my answers\n");
  await user.button("Next").click();
  await expect(user.name).toHaveValue("Forks");
  await user.reloads();
  await user.chooses("Exercises", "Derivatives");
  await expect(user.script).toContainText("my answers");
  await user.button("Original").click();
  await expect(user.script).not.toContainText("my answers");
  await user.script.press("#");
  expect(await user.menu("Your scripts")).toEqual(["Derivatives (2)", "Derivatives"]);
});

test("the scripts of the first release are taken over, and there is no limit on their number", async ({ user, page }) => {
  await user.opens();
  const old = Array.from({ length: 50 }, (_, n) => ({ id: n / 50, text: `size(a^${n})` }));
  await page.evaluate((json) => localStorage.setItem("pomsh:scripts", json), JSON.stringify(old));
  await user.opens();
  await expect(user.script).toHaveText("size(a^0)");
  await user.chooses("Start", "New script");
  await user.writes("one_more");
  await user.reloads();
  expect(await user.menu("Your scripts")).toEqual(["one_more", ...old.map(({ text }) => text)]);
});

test("a full storage gets a warning that stays, and the tab holds the script", async ({ user, page }) => {
  await user.opens();
  await page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        for (;;) localStorage.setItem(`filler ${localStorage.length}`, "x".repeat(size));
      } catch {
        // Smaller pieces fill what is left.
      }
    }
  });
  await user.writes("no_room");
  await user.button("Run").click();
  await user.chooses("Sessions", "Tour");
  await expect(page.getByRole("alert")).toContainText("full or turned off: “no_room”");
  await user.chooses("Your scripts", "no_room");
  await expect(user.script).toHaveText("no_room");
});

/** Whole numbers below a bound, by the generator of Park and Miller. */
function generator(seed: number): (bound: number) => number {
  let state = seed * 7919;
  return (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
}

/** All that a user finds by going through the menu. */
async function textsInMenu(user: User): Promise<string[]> {
  const texts = [];
  for (const group of ["Your scripts", "Received", "Deleted"]) {
    for (const title of await user.menu(group)) {
      await user.chooses(group, title);
      texts.push((await user.script.textContent()) ?? "");
    }
  }
  return texts;
}

for (const seed of [1, 2, 3]) {
  test(`random work in several tabs loses no text, with the seed ${seed}`, async ({ user }) => {
    const below = generator(seed);
    /** Each is a letter that was typed or received once. No step edits inside one. */
    const words: string[] = [];
    const newWord = () => {
      words.push(String.fromCharCode(...Array.from({ length: 12 }, () => 97 + below(26))));
      return words.at(-1) ?? "";
    };
    const tabs = [user];
    const openTab = async (address: string) => {
      const tab = await user.newTab();
      tabs.push(tab);
      await tab.page.goto(address);
      await tab.waits();
    };
    const steps: Record<string, (tab: User) => Promise<unknown>> = {
      "add a line": async (tab) => {
        await tab.script.press("ControlOrMeta+Home");
        await tab.page.keyboard.insertText(`${newWord()}\n`);
      },
      "replace all": (tab) => tab.writes(newWord()),
      "open a tab": () => openTab(user.url),
      "open a tab at the same address": (tab) => openTab(tab.page.url()),
      "follow a link": (tab) => tab.page.goto(`${user.url}#code=${newWord()}`),
      "open a file": (tab) => tab.drops("same name.pomsh", newWord()),
      "choose a lesson": (tab) => tab.chooses("Tutorial", "1. Pomsets"),
      "go back": async (tab) => {
        await tab.page.goBack();
        if (!tab.page.url().startsWith(user.url)) await tab.page.goForward();
      },
      reload: (tab) => tab.reloads(),
      close: async (tab) => {
        await tabs.splice(tabs.indexOf(tab), 1)[0]?.page.close();
        if (tabs.length === 0) await openTab(user.url);
      },
    };
    const names = [...Object.keys(steps), "add a line", "add a line", "add a line", "replace all"];
    await user.opens();
    for (let count = 0; count < 40; count++) {
      const name = tabs.length > 3 ? "close" : (names[below(names.length)] ?? "");
      const place = below(tabs.length);
      await test.step(`${name}, in tab ${place}`, async () => {
        await steps[name]?.(tabs[place] ?? user);
        for (const tab of tabs) await tab.waits();
      });
    }
    const last = await user.newTab();
    for (const tab of tabs) await tab.page.close();
    await last.opens();
    const found = (await textsInMenu(last)).join();
    expect(words.length).toBeGreaterThan(8);
    expect(words.filter((word) => !found.includes(word))).toEqual([]);
  });
}
