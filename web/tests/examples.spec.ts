// The page gives the same results as the program.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { examples } from "../examples.ts";
import { PROJECT, program } from "./setting.ts";
import { type User, test } from "./user.ts";

/** The spelling and the length that the program gives to a pipe. */
const AS_PIPED = ":set ascii on\n:set display all\n";

/** Lines are broken to the width of the page. */
const squeezed = (text: string) => text.replace(/\s/g, "");

async function expectSameAsProgram(user: User, script: string): Promise<void> {
  const input = AS_PIPED + script;
  const run = spawnSync(program("debug"), ["--echo"], { input, encoding: "utf8" });
  expect(run.status, run.error?.message ?? run.stderr).toBe(0);
  await user.runs(input);
  await expect(user.problems).toHaveCount(0);
  const entries = await user.page.locator(".entry:not(.note, .warning)").evaluateAll((all) =>
    all.map((entry) => ({
      text: entry.querySelector(".text")?.textContent ?? "",
      cells: [...entry.querySelectorAll("caption, th, td:not(:has(table))")].map((cell) => cell.textContent),
    })),
  );
  // A trace is laid out in another way. Its cells must be in the program's text, in the same order.
  let [rest, mayFollowRules] = [squeezed(run.stdout), false];
  for (const { text, cells } of entries) {
    for (const piece of (cells.length > 0 ? cells : [text]).map(squeezed).filter(Boolean)) {
      if (mayFollowRules && !rest.startsWith(piece)) rest = rest.slice(Math.max(0, rest.indexOf(piece)));
      expect(rest.slice(0, piece.length)).toBe(piece);
      [rest, mayFollowRules] = [rest.slice(piece.length), cells.length > 0];
    }
  }
  expect(rest).toBe("");
}

for (const { group, title, text } of examples()) {
  test(`${group}: ${title}`, ({ user }) => expectSameAsProgram(user, text));
}

test("a random search draws the same instances on 32 bits", ({ user }) =>
  expectSameAsProgram(user, ":set search 20000\nforall e in expressions(): size(e) < 6\nforall A in automata(): size(states(A)) < 4\n"));

test("the search for laws, which has a clock and hashes of its own", ({ user }) =>
  expectSameAsProgram(user, "laws(4)\n"));

for (const name of readdirSync(join(PROJECT, "tests/cases")).filter((name) => name.endsWith(".pomsh"))) {
  test(`the assertions of ${name} hold`, async ({ user }) => {
    await user.runs(`${readFileSync(join(PROJECT, "tests/cases", name), "utf8")}\nreached_the_end`);
    await expect(user.problems).toHaveCount(0);
    await expect(user.results.last()).toHaveText("reached_the_end");
  });
}

const SOLUTIONS = {
  Derivatives: ["b + c", "b . (a . b)*", "a* . (a . b + c) + b", "(a + b)* . a . b + 1"],
  Forks: ["c + d", "b", "(a || b)* . c", "b"],
  "Working back": ["b . (a . b + b)*", "(a . b + b)*", "(b + a . b* . a)*"],
};

for (const [title, answers] of Object.entries(SOLUTIONS)) {
  test(`the exercises "${title}" answer a wrong attempt with a witness, and can be solved`, async ({ user }) => {
    await user.opens();
    await user.page.getByRole("combobox").selectOption({ label: title });
    await user.waits();
    const verdicts = user.results.filter({ hasText: /^(true|false)/ });
    const count = await verdicts.count();
    expect(count).toBeGreaterThan(1);
    await expect(verdicts).toHaveText(Array<RegExp>(count).fill(/^false\s+witness/));
    const [exercises, left] = [examples().find((example) => example.title === title), [...answers]];
    await user.writes(exercises?.text.replace(/ = 0$/gm, () => ` = ${left.shift()}`) ?? "");
    await user.button("Run").click();
    await expect(verdicts).toHaveText(Array<string>(count).fill("true"));
  });
}
