// Measures the built page against its three targets. docs/browser.md has the method.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, chromium } from "@playwright/test";
import { DIST, launchOptions, program, serve } from "./tests/setting.ts";

const RUNS = 3;

const WORKLOADS = {
  "an automaton of a million states": "size(states(automaton((a + b)* . a . (a + b)^19)))",
  "the Kleene round trip on all small expressions": "forall e in expressions(8): expression(automaton(e)) == e",
  "a pomset of 12 million events": "((a || b) . c)^4000000 in ((a || b!) . c*)*",
  "arithmetic in a quantifier": "forall i in 1..1000: forall j in 1..1000: i + j > 1",
};

function row(what: string, measured: string, target: string, isMet: boolean): void {
  console.log(`| ${what} | ${measured} | ${target} | ${isMet ? "yes" : "NO"} |`);
}

async function median(measure: () => number | Promise<number>): Promise<number> {
  const figures = [];
  for (let run = 0; run < RUNS; run++) figures.push(await measure());
  return figures.sort((a, b) => a - b)[RUNS >> 1] ?? NaN;
}

/** Seconds from the start of loading, with nothing cached. */
async function firstResult(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage();
  await page.addInitScript(`new MutationObserver(() => {
    if (document.querySelector(".result")) window.firstResult ??= performance.now();
  }).observe(document, { childList: true, subtree: true })`);
  await page.goto(url);
  const milliseconds = Number(await (await page.waitForFunction("window.firstResult")).jsonValue());
  await page.close();
  return milliseconds / 1000;
}

/**
 * Processor time, of all the page's threads. The first time, that includes the engine's compilers, which
 * work beside the statement.
 */
async function inPage(browser: Browser, url: string, statement: string, expected: string) {
  const [page, tools] = [await browser.newPage(), await browser.newBrowserCDPSession()];
  const seconds = async () => {
    await page.locator("#results[aria-busy=false]").waitFor({ state: "attached", timeout: 0 });
    const { processInfo } = await tools.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0), 0);
  };
  const once = async () => {
    await page.getByRole("textbox", { name: "Prompt" }).fill(statement);
    const before = await seconds();
    await page.keyboard.press("Enter");
    const after = await seconds();
    const result = await page.locator(".entry .text").last().textContent();
    if (result?.split("\n")[0] !== expected) throw new Error(`${statement} gave ${result}, and not ${expected}`);
    return after - before;
  };
  await page.goto(`${url}#code=`);
  const first = await once();
  const later = await median(once);
  await page.close();
  return { first, later };
}

/** Processor time, on one thread. */
function inProgram(statement: string): { seconds: number; result: string } {
  const env = { ...process.env, RAYON_NUM_THREADS: "1", TIMEFORMAT: "%U %S", LC_ALL: "C" };
  const run = spawnSync("bash", ["-c", 'time "$0"', program("release")], { input: statement, env, encoding: "utf8" });
  if (run.status !== 0) throw new Error(run.stderr);
  const [user = NaN, system = NaN] = run.stderr.trim().split(/\s/).slice(-2).map(Number);
  return { seconds: user + system, result: run.stdout.split("\n")[0] ?? "" };
}

const [{ url, close }, browser] = [await serve(), await chromium.launch(launchOptions)];
try {
  console.log("| what | measured | target | met |\n|---|---|---|---|");
  const names = readdirSync(DIST).filter((name) => name !== "manual");
  const sizes = names.map((name) => gzipSync(readFileSync(join(DIST, name)), { level: 9 }).length);
  const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
  row("all files but the manual, in gzip", `${megabytes.toFixed(2)} MB`, "at most 2 MB", megabytes <= 2);
  const wait = await median(() => firstResult(browser, url));
  row("the first result", `${wait.toFixed(2)} s`, "within 1 s", wait <= 1);
  for (const [what, statement] of Object.entries(WORKLOADS)) {
    const { result } = inProgram(statement);
    const native = await median(() => inProgram(statement).seconds);
    const { first, later } = await inPage(browser, url, statement, result);
    const measured = `${later.toFixed(1)} s (first run ${first.toFixed(1)} s); the program takes ${native.toFixed(1)} s`;
    row(what, measured, "within 2.5 times the program", later <= 2.5 * native);
  }
} finally {
  await browser.close();
  close();
}
