// An answer holds only what the person could see, or what the program named.

import { assertEquals } from "@std/assert";
import { multiSelect, select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { keys } from "../support/editing.ts";
import { onBothBackends, Tty } from "../support/tty.ts";

const HELP = "  ↑↓ move · enter choose";

/** A stream that gives "drop", and then waits for `gate` to settle. */
async function* dropUntil(gate) {
  yield "drop";
  yield* await gate.promise;
}

Deno.test("Enter at a hidden pointer picks nothing but the initial", async () => {
  const endings = [
    [(gate) => gate.resolve([]), ["❯ drop", HELP]],
    [
      (gate) => gate.reject(new Error("offline")),
      ["❯ drop", "  Could not load: offline"],
    ],
    [
      (gate) =>
        gate.resolve([{ label: "keep", value: "keep", disabled: true }]),
      ["❯ drop", "  keep  (disabled)", HELP],
    ],
  ];
  for (const [end, rows] of endings) {
    using tty = new TestTerminal();
    const gate = Promise.withResolvers();
    const answer = select("Data", dropUntil(gate), { initial: "keep" });
    await tty.waitFor("drop");
    tty.type("\r");
    await tty.waitFor("esc stop");
    tty.type("\r");
    end(gate);
    await tty.waitFor("❯");
    await checkScreen(tty, "", ["? Data", ...rows]);
    tty.press("enter");
    assertEquals(await answer, "drop");
  }
});

Deno.test("nor while a search that lacks the initial is loading", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  const answer = select("Data", () => gate.promise, { initial: "keep" });
  tty.press("enter");
  await tty.waitFor("Loading");
  gate.resolve(["drop", "other"]);
  await tty.waitFor("❯ drop");
  tty.press("down", "enter");
  assertEquals(await answer, "other");
});

onBothBackends(
  "nor one typed ahead of a stream that ends at once",
  async () => {
    await using tty = new Tty();
    tty.type("\r");
    tty.run(async ({ select }, report) => {
      const stream = ReadableStream.from(["drop", "other"]);
      report(await select("Data", stream, { initial: "keep" }));
    });
    await tty.sees("❯ drop");
    tty.type("j\r");
    await tty.reports("other");
  },
);

Deno.test("but a search that answers at once is as an array", () =>
  checkAnswers(() => select("", () => ["a"], { initial: "gone" }), [
    ["<cr>", "a"],
  ]));

Deno.test("a plain menu says why its initial never came", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  const options = { initial: "keep", plain: true };
  const answer = select("Data", dropUntil(gate), options);
  await tty.waitFor("1) drop");
  tty.press("enter");
  await tty.screen();
  gate.reject(new Error("offline"));
  await tty.waitFor("Could not load: offline");
  tty.type("1\r");
  assertEquals(await answer, "drop");
});

Deno.test("a cleared query returns to the last move, or else to initial", async () => {
  const all = ["dev", "prod", "preprod", "staging", "test"];
  const search = (query) => all.filter((name) => name.includes(query));
  for (const source of [all, search]) {
    await checkAnswers(
      () => select("", source, { filter: true, initial: "staging" }),
      [
        ["pr<esc><cr>", "staging"],
        ["pr<bs><bs><cr>", "staging"],
        ["zz<C-u><cr>", "staging"],
        ["pr<down><esc><cr>", "preprod"],
        ["pr<down><bs><bs><cr>", "preprod"],
        ["<down>pr<esc><cr>", "test"],
      ],
    );
  }
});

const CHECKS = ["fmt", "lint", "test", "test:slow"];

Deno.test("after typing, with nothing ticked, Enter takes the current choice", async () => {
  for (const filter of [true, false]) {
    await checkAnswers(() => multiSelect("", CHECKS, { filter }), [
      ["test<cr>", ["test"]],
      ["<cr>", []],
      ["te<bs><bs><cr>", []],
      [" test<cr>", ["fmt"]],
      ["lint  <cr>", []],
      ["zz<cr><bs><bs>li<cr>", ["lint"]],
    ]);
  }
  await checkAnswers(() => multiSelect("", CHECKS, { filter: true }), [
    ["test<down><cr>", ["test:slow"]],
  ]);
});

Deno.test("the line of help says so, and Enter waits for a match", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  const answer = multiSelect("Run", dropUntil(gate), { filter: true });
  await tty.waitFor("enter done");
  tty.resize(30, 24);
  tty.type("dr");
  await tty.waitFor("enter choose");
  tty.type("ag\r");
  await tty.waitFor("esc stop");
  gate.resolve(["drag"]);
  assertEquals(await answer, ["drag"]);
});

const THIRTY = Array.from({ length: 30 }, (_, at) => `item ${at + 1}`);

Deno.test("ticks out of view are counted and named, as far as they fit", async () => {
  const cases = [
    [{ initial: ["item 18"] }, "", "  1 selected: item 18"],
    [{ initial: ["item 1", "item 18"] }, "", "  2 selected: item 18, item 1"],
    [{ initial: ["item 1"] }, "<end>", "  1 selected: item 1"],
    [{ initial: ["item 1"] }, "zz", "  1 selected: item 1"],
    [{ initial: ["item 1"] }, "25", "  1 selected: item 1"],
    [{}, "<C-a>", "  30 selected: item 7, item 8, item 9, …"],
    [{ initial: ["item 1"] }, "", undefined],
    [{ initial: ["item 18"] }, "18", undefined],
    // The row itself takes the place of a choice.
    [{ initial: ["item 7", "item 9"] }, "", "  2 selected: item 7, item 9"],
  ];
  for (const [options, notation, row] of cases) {
    using tty = new TestTerminal({ columns: 40, rows: 9 });
    multiSelect("Q", THIRTY, { ...options, filter: true });
    tty.type(keys(notation));
    await tty.waitFor(/move|No match/);
    const rows = await tty.screen();
    assertEquals(rows.find((each) => each.includes("selected")), row);
    assertEquals(rows[0].slice(0, 3), "? Q");
  }
});

Deno.test("they are named beside a refusal, and before help in a low window", async () => {
  const options = { initial: ["item 18"], validate: () => "No." };
  using tty = new TestTerminal({ rows: 4 });
  multiSelect("Q", THIRTY, options);
  const rows = ["? Q", "❯ [ ] item 1"];
  await checkScreen(tty, "<cr>", [...rows, "  No.", "  1 selected: item 18"]);
  using low = new TestTerminal({ rows: 3 });
  multiSelect("Q", THIRTY, options);
  await checkScreen(low, "", [...rows, "  1 selected: item 18"]);
});

Deno.test("typing skips the signs before a label, unless another needs none", async () => {
  const labels = [
    "Build",
    "🚀 Deploy",
    "ℹ️ Help",
    "[x] Quit",
    ".env",
    "env",
    "1️⃣ One",
  ];
  await checkAnswers(() => select("", labels), [
    ["dep<cr>", "🚀 Deploy"],
    ["he<cr>", "ℹ️ Help"],
    ["[<cr>", "[x] Quit"],
    ["env<cr>", "env"],
    [".e<cr>", ".env"],
    ["one<cr>", "1️⃣ One"],
  ]);
  await checkAnswers(() => select("", ["-5", "🚀 Deploy"], { plain: true }), [
    ["5<cr>deploy<cr>", "🚀 Deploy"],
  ]);
  await checkAnswers(() => multiSelect("", ["🚀 Go", "🚀 Go on"]), [
    ["go <cr>", ["🚀 Go"]],
  ]);
});

Deno.test("a full-width character presses its hot key", async () => {
  const choices = ["1", "2", "q", "Q", "３"].map((key) => ({
    label: `-`,
    value: key,
    key,
  }));
  for (const filter of [false, true]) {
    await checkAnswers(() => select("", choices, { filter }), [
      ["２", "2"],
      ["ｑ", "q"],
      ["Ｑ", "Q"],
      ["３", "３"],
    ]);
  }
});

Deno.test("a tab in a label or a hint is a space, to see and to type", async () => {
  const choices = ["x", { label: "a1\tFix", value: 1, hint: "by\tann" }];
  for (const options of [{}, { filter: true }, { plain: true }]) {
    using tty = new TestTerminal();
    const answer = select("Q", choices, options);
    await tty.waitFor(/a1 Fix +(- )?by ann/);
    tty.type(options.plain ? "a1 fix\r" : "a1 f\r");
    assertEquals(await answer, 1);
    if (!options.plain) assertEquals(await tty.screen(), ["✓ Q a1 Fix"]);
  }
});
