import { assert, assertEquals, assertRejects } from "@std/assert";
import { confirm, InvalidValueError, multiSelect, select } from "../../mod.ts";
import { checkAnswers } from "../support/asking.ts";
import { keys, paste } from "../support/editing.ts";
import { Tty } from "../support/tty.ts";

const FRUIT = [
  { label: "Apple", value: 0, key: "a", hint: "crisp" },
  { label: "Banana", value: 1, key: "b", disabled: true },
  { label: "Cherry", value: 2, key: "f5" },
  "Date",
];
const numbers = (count) => Array.from({ length: count }, (_, i) => `n${i}`);

Deno.test("select: arrows, hot keys and disabled choices", () =>
  checkAnswers(() => select("Fruit", FRUIT), [
    ["<cr>", 0],
    ["<down><cr>", 2],
    ["<up><cr>", "Date"],
    ["<C-n><C-n><C-p><cr>", 2],
    ["<end><cr>", "Date"],
    ["<end><home><cr>", 0],
    ["<down>a", 0],
    ["<down>A", 0],
    ["b\x1b[15~", 2],
    [`${paste("a")}j<cr>`, 2],
    ["\x1b", null],
    ["<C-d>", null],
  ]));

Deno.test("select: paging skips disabled choices", () => {
  const choices = numbers(9).map((label, value) => ({
    label,
    value,
    disabled: [0, 4, 8].includes(value),
  }));
  return checkAnswers(() => select("N", choices, { pageSize: 3 }), [
    ["<cr>", 1],
    ["<pgdn><cr>", 5],
    ["<pgdn><pgdn><cr>", 7],
    ["<end><pgup><cr>", 3],
    ["<pgup><cr>", 1],
  ]);
});

Deno.test("select: the filter ignores case and accents", () =>
  checkAnswers(
    () =>
      select("City", ["Oslo", "São Paulo", "Ło\u0301dz\u0301", "Gießen", {
        label: "Quit",
        value: 0,
        key: "q",
      }], { filter: true, initial: "Gießen" }),
    [
      ["<cr>", "Gießen"],
      ["SAO P<cr>", "São Paulo"],
      ["lodź<cr>", "Ło\u0301dz\u0301"],
      ["ess<cr>", "Gießen"],
      ["zz<cr><C-u><cr>", "Gießen"],
      ["oq<bs><down><cr>", "São Paulo"],
      ["q", 0],
      [`${paste("paulo\r")}<cr>`, "São Paulo"],
    ],
  ));

Deno.test("select: 100,000 choices", () =>
  checkAnswers(
    () => select("N", numbers(100_000), { filter: true }),
    [["9999<end><cr>", "n99999"]],
  ));

Deno.test("multiSelect: toggling, all, min and max", async () => {
  await checkAnswers(() => multiSelect("Fruit", FRUIT), [
    ["<cr>", []],
    ["<end> <home> <cr>", [0, "Date"]],
    ["<C-a><cr>", [0, 2, "Date"]],
    ["<C-a><C-a><cr>", []],
    ["\x1b[15~aa<cr>", [2]],
    [" <esc>", null],
  ]);
  await checkAnswers(
    () =>
      multiSelect("N", numbers(4), {
        min: 1,
        max: 2,
        initial: ["n0"],
      }),
    [
      [" <cr><down> <cr>", ["n1"]],
      ["<down> <down> <cr>", ["n0", "n1"]],
      ["a<cr>", ["n0"]],
    ],
  );
  await checkAnswers(
    () => multiSelect("N", numbers(12), { filter: true }),
    [
      ["1<C-a><bs>2 <cr>", ["n1", "n2", "n10", "n11"]],
    ],
  );
});

Deno.test("confirm", async () => {
  await checkAnswers(() => confirm("Sure?"), [
    ["Y", true],
    ["x<cr>n", false],
    [`${paste("y")}n`, false],
    ["<esc>", null],
    ["<C-d>", null],
  ]);
  await checkAnswers(() => confirm("Sure?", { default: true }), [[
    "<cr>",
    true,
  ], ["n", false]]);
});

Deno.test("a menu, and the one line that it leaves", async () => {
  await using tty = new Tty();
  const answer = multiSelect("Fruit", FRUIT, {
    terminal: tty.terminal,
    min: 1,
  });
  await tty.shows([
    "? Fruit",
    "❯ [ ]  a) Apple  crisp",
    "  [ ]  b) Banana  (disabled)",
    "  [ ] f5) Cherry",
    "  [ ]     Date",
    "  ↑↓ move · space toggle · ctrl+a all · enter done",
  ]);
  tty.type("\r");
  await tty.sees("Select at least 1.");
  tty.type("\x01\r");
  await tty.settle(answer);
  await tty.shows(["✓ Fruit Apple, Cherry, Date"], [1, 0]);
});

Deno.test("a menu fits any window, and cuts labels by width", async () => {
  const choices = [...numbers(30), "日本語日本語日本語", "a\x1b[2J\nb"];
  const cases = [
    [{ columns: 12, rows: 4 }, [
      "? N",
      "  日本語日…",
      "❯ a^[[2J^Jb",
      "  32/32 · ↑…",
    ]],
    [{ columns: 12, rows: 2 }, ["? N", "❯ a^[[2J^Jb"]],
    [{ columns: 5, rows: 1 }, ["❯ a^…"]],
    [{ columns: 0, rows: 0 }, [
      "? N",
      ...numbers(30).slice(20).map((n) => `  ${n}`),
      "  日本語日本語日本語",
      "❯ a^[[2J^Jb",
      "  32/32 · ↑↓ move · enter choose",
    ]],
  ];
  for (const [size, lines] of cases) {
    await using tty = new Tty(size);
    select("N", choices, { terminal: tty.terminal });
    await tty.sees("n0");
    tty.type(keys("<up>"));
    await tty.shows(lines);
    assertEquals(tty.history, lines);
  }
});

Deno.test("a menu is redrawn for a new size", async () => {
  await using tty = new Tty({ columns: 40 }).run(({ select }) => {
    console.error("above");
    return select("Pick", ["a rather long label to cut", "b"]);
  });
  await tty.sees("to cut");
  tty.resize(12, 24);
  await tty.shows([
    "above",
    "? Pick",
    "❯ a rather",
    "  long label",
    "  to cut",
    "  b",
    "  ↑↓ move ·…",
  ]);
});

Deno.test("a theme changes the look, and NO_COLOR takes its colours", async () => {
  for (const [NO_COLOR, colour] of [["", 5], ["1", -1]]) {
    await using tty = new Tty().run(({ select }) => {
      return select("Pick", ["a", "b"], {
        theme: {
          pointer: "->",
          prefix: "",
          accent: (text) => `\x1b[35m${text}\x1b[39m`,
        },
      });
    }, { env: { NO_COLOR } });
    await tty.sees("Pick\n-> a\n   b");
    assertEquals(tty.cell(1, 3).getFgColor(), colour);
    assertEquals(/\[[\d;]*m/.test(tty.output), !NO_COLOR);
  }
});

Deno.test("with TERM=dumb a menu is a numbered list", async () => {
  await using tty = new Tty().run(
    async ({ select, multiSelect }, report, fruit) => {
      report([
        await select("Fruit", fruit),
        await select("Fruit", fruit, { initial: 2 }),
        await multiSelect("Fruit", fruit),
      ]);
    },
    { env: { TERM: "dumb" }, argument: FRUIT },
  );
  await tty.shows([
    "Fruit",
    "  1) Apple - crisp",
    "  2) Banana (disabled)",
    "  3) Cherry",
    "  4) Date",
    "Number:",
  ]);
  tty.type("9\r2\r date \r\r1, 3-4\r");
  await tty.reports(["Date", 2, [0, 2, "Date"]]);
  await tty.pump();
  assert(
    tty.output.includes("from 1 to 4") &&
      tty.output.includes("Number 2 is disabled"),
  );
  assert(!tty.output.includes("\x1b"));
});

Deno.test("a menu that cannot work is a clear error", async () => {
  const cases = [
    [() => select("", []), "not empty"],
    [
      () => select("", [...FRUIT, { label: "Apricot", value: 5, key: "a" }]),
      '"Apple" has it too',
    ],
    [() => select("", [FRUIT[1]]), "every choice is disabled"],
    [() => select("", [7]), "{ label, value }"],
    [() => select("", [{ label: "x", value: 1, key: "xy" }]), '"xy" as a key'],
    [() => select("", FRUIT, { initial: "Fig" }), '"Fig" as initial'],
    [() => select("", FRUIT, { pageSize: 0 }), "pageSize"],
    [() => multiSelect("", FRUIT, { min: 4 }), "0 to 3"],
    [() => multiSelect("", FRUIT, { min: 2, max: 1 }), "as max"],
  ];
  for (const [call, text] of cases) {
    await assertRejects(call, InvalidValueError, text);
  }
});
