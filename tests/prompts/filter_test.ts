import { assert, assertEquals } from "@std/assert";
import { multiSelect, select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { Tty } from "../support/tty.ts";

async function ranked(choices, filter, query) {
  using tty = new TestTerminal();
  select("", choices, { filter });
  tty.type(query);
  return (await tty.screen()).slice(1, -1).map((row) => row.slice(2));
}

const BRANCHES = [
  "domain",
  "fix/main-menu",
  "main-old",
  "Main",
  "feature/login-page",
  "flip",
  "v1.2",
];

Deno.test("a filter ranks the exact, then prefixes, then the starts of words", async () => {
  const cases = [
    [true, "main", ["Main", "main-old", "fix/main-menu", "domain"]],
    [true, "menu fix", ["fix/main-menu"]],
    [true, "main_old", ["main-old"]],
    [true, ".", ["v1.2"]],
    [true, "flp", []],
    ["fuzzy", "flp", ["feature/login-page", "flip"]],
    ["fuzzy", "main", ["Main", "main-old", "fix/main-menu", "domain"]],
    [(query, { label }) => label.includes(query) && label.length, "main", [
      "fix/main-menu",
      "main-old",
      "domain",
    ]],
  ];
  for (const [filter, query, expected] of cases) {
    assertEquals([query, await ranked(BRANCHES, filter, query)], [
      query,
      expected,
    ]);
  }
});

Deno.test("matches are set off, in a label or in the program's own colours", async () => {
  await using tty = new Tty();
  const choices = ["Große Straße", {
    label: "strasse",
    value: 1,
    display: "\x1b[31mst\x1b[0mrasse",
  }];
  select("Q", choices, { terminal: tty.terminal, filter: true });
  tty.type("trass");
  const underlined = (row) =>
    [...tty.lines[row]].filter((_, x) => tty.cell(row, x).isUnderline()).join(
      "",
    );
  await tty.until(() =>
    assertEquals([underlined(1), underlined(2)], ["traß", "trass"])
  );
  assertEquals([2, 3, 4].map((x) => tty.cell(2, x).getFgColor()), [1, 1, -1]);
});

Deno.test("headings cannot be chosen, and an equal initial is found", async () => {
  const choices = [
    { heading: "One" },
    { label: "a", value: { id: [1] } },
    { heading: "Two" },
    { label: "b", value: { id: [2] } },
  ];
  await checkAnswers(
    () => select("", choices, { initial: { id: [2] }, filter: true }),
    [
      ["<cr>", { id: [2] }],
      ["<up><cr>", { id: [1] }],
      ["two<cr><C-u><home><cr>", { id: [1] }],
    ],
  );
  await checkAnswers(() => multiSelect("", choices), [["<C-a><cr>", [{
    id: [1],
  }, { id: [2] }]]]);
});

Deno.test("in a filtered multiSelect, Space toggles only when the choice is plain", () =>
  checkAnswers(
    () => multiSelect("", ["New Delhi", "New York", "Oslo"], { filter: true }),
    [
      ["new york <cr>", ["New York"]],
      ["new york<cr>", []],
      [" <cr>", ["New Delhi"]],
      ["new<down> <cr>", ["New York"]],
      ["os <C-u>del <cr>", ["New Delhi", "Oslo"]],
    ],
  ));

Deno.test("the current label can be read whole in any window", async () => {
  const label = "a label of forty cells, 日本語 and more";
  for (const columns of [4, 9, 13, 25]) {
    using tty = new TestTerminal({ columns, rows: 20 });
    select("Q", [label, "b"]);
    const rows = await tty.screen();
    assert(
      rows.join("").replaceAll(" ", "").includes(label.replaceAll(" ", "")),
    );
  }
});

function source() {
  const calls = [];
  const ask = (query, { signal }) =>
    new Promise((resolve, reject) =>
      calls.push({ query, signal, resolve, reject })
    );
  return { calls, answer: select("Find", ask) };
}

Deno.test("choices from a function: loading, outdated, empty and failed", async () => {
  using tty = new TestTerminal();
  const { calls, answer } = source();
  await checkScreen(tty, "", ["? Find", "  Loading…"]);
  await checkScreen(tty, "a", ["? Find a", "  Loading…"]);
  calls[0].resolve(["stale"]);
  await checkScreen(tty, "", ["? Find a", "  Loading…"]);
  calls[1].resolve([]);
  await checkScreen(tty, "", ["? Find a", "  No match"]);
  await checkScreen(tty, "<cr>b", ["? Find ab", "  Loading…"]);
  calls[2].reject(new Error("offline"));
  await checkScreen(tty, "", ["? Find ab", "  Could not load: offline"]);
  await checkScreen(tty, "<cr>", ["? Find ab", "  Loading…"]);
  tty.press("escape");
  assertEquals(await answer, null);
  assertEquals(calls.map(({ query, signal }) => [query, signal.aborted]), [
    ["", true],
    ["a", true],
    ["ab", true],
    ["ab", true],
  ]);
});

Deno.test("Enter never picks from the list of an earlier query", async () => {
  using tty = new TestTerminal();
  const { calls, answer } = source();
  await tty.waitFor("Loading");
  calls[0].resolve(["old"]);
  await tty.waitFor("old");
  tty.press("a", "b", "c", "down", "enter");
  await tty.waitFor("Find abc");
  calls.at(-1).resolve(["new", "newer"]);
  assertEquals(await answer, "newer");
});
