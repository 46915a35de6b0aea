// Links and files.

import { expect } from "@playwright/test";
import { test } from "./user.ts";

const JFLAP = `<structure><type>fa</type><automaton>
<state id="0" name="p"><initial/></state><state id="1" name="q"><final/></state>
<transition><from>0</from><to>1</to><read>a</read></transition>
<transition><from>1</from><to>1</to><read>b</read></transition>
</automaton></structure>`;
const MATA = "@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final q1\nq0 a q1\nq1 b q1\n";

test("Share gives a link that opens and runs the script elsewhere", async ({ user, page }) => {
  await user.opens();
  await user.writes('"é & 100%" ∥ (a + b)*!\n% == %');
  await user.name.fill("Week 1: a & b");
  const { link } = await user.shares();
  await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
  await page.goto("about:blank");
  await page.goto(link);
  await expect(user.results).toHaveText([/^"é & 100%" ∥/, "true"]);
  await expect(user.name).toHaveValue("Week 1: a & b");
});

test("a link that was typed by hand runs in a page that is open", async ({ user, page }) => {
  await user.opens();
  await page.goto(`${user.url}#code=a+b%0A%==b+a`);
  await expect(user.results).toHaveText(["a + b", "true"]);
});

test("dropped automata are imported, and stay with their script", async ({ user }) => {
  await user.runs("# mine");
  for (const [name, text] of Object.entries({ "my machine.jff": JFLAP, "m.mata": MATA })) {
    await user.drops(name, text);
    await expect(await user.enters("% == a . b*")).toHaveText("true");
  }
  await user.drops("broken.jff", "<structure>");
  await expect(user.problems).toHaveCount(1);
  await expect(user.script).toHaveText("# mine");
  await user.reloads();
  await expect(await user.enters('import("m.mata") == import("my machine.jff")')).toHaveText("true");
});

test("Share puts the files in the link, and says which do not fit", async ({ user, browser }) => {
  await user.runs("");
  await user.drops("m.mata", MATA);
  await user.chooses("Start", "New script");
  await user.writes('import("m.mata") == a . b*');
  await user.drops("large.mata", MATA + "q0 a q1\n".repeat(5000));
  const { link, remarks } = await user.shares();
  expect(remarks).toMatch(/also holds m\.mata.*no room for large\.mata/);
  const receiver = await browser.newPage();
  await receiver.goto(link);
  await expect(receiver.locator(".result .text")).toHaveText(["true"]);
  await receiver.close();
});

test("an opened script is shown, and runs in a new session as in the program", async ({ user, page }) => {
  await user.opens();
  await user.waits();
  await user.drops("week 1.pomsh", Buffer.from("\ufeff# é\r\nsize(e)\r\n", "utf16le"));
  await expect(page.locator(".entry .text")).toHaveText(["# é", "> size(e)", "1"]);
  await expect(user.name).toHaveValue("week 1");
  for (const action of [() => user.button("Download").click(), () => user.script.press("ControlOrMeta+s")]) {
    expect(await user.downloads(action)).toEqual({ name: "week 1.pomsh", text: "# é\nsize(e)\n" });
  }
  await user.drops("work", "# pomsh session, format 2\nlet saved = a . b\n");
  await expect(user.names).toHaveText("Bound: saved");
  await user.drops("main.pomsh", ':load "week 1.pomsh"');
  await user.reloads();
  await user.button("Run").click();
  await expect(user.results).toHaveText(["1"]);
});

test("`:save` and `:export` download", async ({ user }) => {
  await user.runs("let e = a . (b || c)");
  const saved = await user.downloads(() => user.enters(":save work.pomsh"));
  expect(saved.name).toBe("work.pomsh");
  expect(saved.text).toMatch(/^# pomsh session, format \d+\nlet e = a \. \(b \|\| c\)\n$/);
  await user.downloads(() => user.enters(":save more\n:reset\n:load more.pomsh"));
  await expect(user.names).toHaveText("Bound: e");
  const exported = await user.downloads(() => user.enters(":export pictures/e.svg e"));
  expect(exported.name).toBe("e.svg");
  expect(exported.text).toContain("<svg");
  expect((await user.downloads(() => user.enters(":save page.html"))).name).toBe("page.html.pomsh");
  await expect(await user.enters(":export e.pdf e")).toContainText("Graphviz");
});

test("pictures and LaTeX can be downloaded, and are what `:export` writes", async ({ user }) => {
  await user.runs("automaton((a || b)*)");
  for (const [format, extension] of Object.entries({ SVG: "svg", LaTeX: "tex" })) {
    const clicked = await user.downloads(() => user.button(format).click());
    const exported = await user.downloads(() => user.enters(`:export x.${extension} %`));
    expect(clicked).toEqual({ name: `automaton-a-b.${extension}`, text: exported.text });
  }
});

test("a true claim can be downloaded for Lean, and a false one cannot", async ({ user }) => {
  await user.runs("a* <= a\n(a . a)* <= a*");
  await expect(user.button("Lean")).toHaveCount(1);
  const clicked = await user.downloads(() => user.button("Lean").click());
  const exported = await user.downloads(() => user.enters(":export x.lean %"));
  expect(clicked.text).toBe(exported.text);
  expect(clicked.text).toContain("(a * a)∗ ≤ a∗");
});

test("markup in a link, a letter or a file stays text", async ({ user, page }) => {
  const markup = "</text></svg></pre><img id=injected src=x onerror='window.injected=1'>&lt;";
  const letter = `"${markup}"`;
  const statements = [
    `# ${markup}`,
    `let e = ${letter} || b`,
    "e",
    "automaton(e)",
    ":draw e*",
    `trace delta(${letter}*, ${letter})`,
    `trace ${letter}* == 1 + ${letter}*`,
    `:step ${letter} . a`,
    markup,
  ];
  await user.runs(statements.join("\n"));
  await user.script.press("Enter");
  await user.name.fill(markup);
  await user.drops("<img id=injected>\").mata", `${letter}\n${markup}`);
  await user.drops("x.jff", JFLAP.replace("<read>a", "<read>&lt;img id=injected&gt;"));
  for (const place of [".result .text", ".result svg", ".drawing svg", ".trace", "#walk svg", "#walk button"]) {
    // A picture breaks a long label into lines.
    await expect(page.locator(place).first()).toContainText(/<\s*i\s*m\s*g/);
  }
  const { text: svg } = await user.downloads(() => user.button("SVG").first().click());
  const found = await page.evaluate((source) => {
    const picture = new DOMParser().parseFromString(source, "image/svg+xml");
    const foreign = "#injected, parsererror";
    return ["injected" in window, document.querySelector(foreign), picture.querySelector(foreign)];
  }, svg);
  expect(found).toEqual([false, null, null]);
});
