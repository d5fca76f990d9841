import { assert, assertEquals } from "@std/assert";
import {
  form,
  multiSelect,
  number,
  readLine,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { Tty } from "../support/tty.ts";

const plain = true;
const ITEMS = Array.from({ length: 300 }, (_, index) => `item ${index}x`);

Deno.test("text narrows a numbered list, which comes a page at a time", async () => {
  using tty = new TestTerminal();
  const answer = select("Q", ITEMS, { plain, filter: true, pageSize: 2 });
  await checkScreen(tty, "zz<cr>99<cr>+<cr>3<cr>", [
    "Q",
    "  1) item 0x",
    "  2) item 1x",
    "298 more. Type text to search, or + to go on.",
    "Number: zz",
    "No match",
    "Number: 99",
    "  1) item 99x",
    "  2) item 199x",
    "1 more. Type text to search, or + to go on.",
    "Number: +",
    "  3) item 299x",
    "Number: 3",
  ]);
  assertEquals(await answer, "item 299x");
});

Deno.test("a function can be searched again", () =>
  checkAnswers(
    () => select("", (query) => Promise.resolve([`${query}1`]), { plain }),
    [["a<cr>b<cr>1<cr>", "b1"], ["a<cr>A1<cr>", "a1"]],
  ));

Deno.test("any selection can be given", async () => {
  const cities = ["New York", "Paris", "Paris, Texas", "Oslo"];
  const options = { plain, filter: true, initial: ["Oslo"] };
  await checkAnswers(() => multiSelect("", cities, options), [
    ["<cr>", ["Oslo"]],
    ["None<cr>", []],
    ["New York, Paris<cr>", ["New York", "Paris"]],
    ["paris, texas, 4<cr>", ["Paris, Texas", "Oslo"]],
    ["new york 2-3<cr>", ["New York", "Paris", "Paris, Texas"]],
    ["tex<cr>1,<cr>yor<cr>1<cr>", ["New York", "Paris, Texas"]],
  ]);
  assertEquals(
    await multiSelect("", cities, { ...options, answer: "none" }),
    [],
  );
  assertEquals(await multiSelect("", ["none"], { answer: "none" }), ["none"]);
});

Deno.test("a line has its placeholder, keys, history and completion", async () => {
  await checkAnswers(() => text("", { plain }), [[
    "a<tab>c<left>b<cr>",
    "abc",
  ]]);
  await checkAnswers(() => text("", { plain, history: ["old"] }), [[
    "<up><cr>",
    "old",
  ]]);
  await checkAnswers(() => number("", { plain, default: 1 }), [[
    "<up><cr>",
    2,
  ]]);
  using tty = new TestTerminal();
  text("Q", { plain, placeholder: "a name", default: "d" });
  await checkScreen(tty, "one<left><left>", ["? Q (a name) [d] one"]);
  await checkScreen(tty, "<bs>", ["? Q (a name) [d] ne"]);
  readLine("> ", { plain, complete: () => ["ab", "ac"] });
  await checkScreen(tty, "<cr>a<tab>", [
    "? Q (a name) [d] ne",
    "  ab",
    "  ac",
    "> a",
  ]);
  await checkScreen(tty, "<tab><tab>", [
    "? Q (a name) [d] ne",
    "  ab",
    "  ac",
    "> ac",
  ]);
});

Deno.test("ACCESSIBLE=1 turns plain on", async () => {
  for (const ACCESSIBLE of ["1", "0"]) {
    await using tty = new Tty().run(({ select }) => select("Q", ["a"]), {
      env: { ACCESSIBLE },
    });
    await tty.sees(ACCESSIBLE === "1" ? "Number:" : "❯ a");
    const output = tty.output.replaceAll("\x1b[?2004", "");
    assert(output.includes("\x1b") === (ACCESSIBLE === "0"));
  }
});

Deno.test("a list says that it is loading only if that takes a while", async () => {
  for (const isSlow of [false, true]) {
    using tty = new TestTerminal();
    const found = Promise.withResolvers();
    const answer = select("Q", () => found.promise, { plain, query: "a" });
    if (isSlow) await tty.waitFor("Loading");
    found.resolve(["ab"]);
    await tty.waitFor("Number");
    await checkScreen(tty, "1<cr>", [
      "Q",
      "Search: a",
      ...isSlow ? ["Loading …"] : [],
      "  1) ab",
      "Number: 1",
    ]);
    assertEquals(await answer, "ab");
  }
});

Deno.test("a number that is neither in the list nor in a label is out of range", async () => {
  using tty = new TestTerminal();
  const answer = select("Q", ["a", "b"], { plain, filter: true });
  await checkScreen(tty, "3<cr>2<cr>", [
    "Q",
    "  1) a",
    "  2) b",
    "Number: 3",
    "Type a number from 1 to 2.",
    "Number: 2",
  ]);
  assertEquals(await answer, "b");
});

Deno.test("a hint may be a number, as in a live menu", async () => {
  using tty = new TestTerminal();
  const answer = select("Q", [{ label: "HTTP", value: 1, hint: 80 }], {
    plain,
  });
  await checkScreen(tty, "1<cr>", ["Q", "  1) HTTP - 80", "Number: 1"]);
  assertEquals(await answer, 1);
});

Deno.test("a refusal is said even if more keys are waiting", async () => {
  for (
    const options of [{ max: 10 }, {
      validate: (n) => n <= 10 || "Use 10 or less.",
    }]
  ) {
    using tty = new TestTerminal();
    const answer = number("Count", { plain, ...options });
    await checkScreen(tty, "99<cr>5<cr>", [
      "? Count 99",
      "Use 10 or less.",
      "? Count 5",
    ]);
    assertEquals(await answer, 5);
  }
});

Deno.test("a hot key is typed by its name", () => {
  const choices = ["a", "A", "f2"].map((key, value) => ({
    label: `${value}th`,
    value,
    key,
  }));
  return checkAnswers(() => select("", choices, { plain }), [["a<cr>", 0], [
    "A<cr>",
    1,
  ], ["f2<cr>", 2]]);
});

Deno.test("going back does not tick again an initial that no search has listed", () => {
  const find = (query) =>
    ["ann", "bob", "carol"].filter((name) => name.includes(query));
  const ask = () =>
    form()
      .step(
        "names",
        (ask) => multiSelect("", find, { ...ask, initial: ["bob"] }),
      )
      .step("last", (ask) => text("", ask))
      .run({ plain }).then(({ names }) => names);
  return checkAnswers(ask, [
    ["car<cr>1<cr>\x1b[27u<cr><cr>", ["carol"]],
    ["car<cr>none<cr>\x1b[27u<cr><cr>", []],
  ]);
});

Deno.test("a refused choice does not become the default", async () => {
  using tty = new TestTerminal();
  const validate = (value) => value !== "b" || "Taken.";
  const answer = select("Q", ["a", "b"], { plain, initial: "a", validate });
  await checkScreen(tty, "2<cr><cr>", [
    "Q",
    "  1) a",
    "  2) b",
    "Number [1]: 2",
    "Taken.",
    "Number [1]:",
  ]);
  assertEquals(await answer, "a");
});
