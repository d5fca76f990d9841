import { assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  InvalidValueError,
  multiSelect,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { onDrivenClock } from "../support/clock.ts";
import { keys } from "../support/editing.ts";

Deno.test("validate checks a choice or a selection, however it is given", async () => {
  const notA = (value) =>
    Promise.resolve(!value.includes("a") || "Not a.\nPlease.");
  const choices = [{ label: "a", value: "a", key: "1" }, "b"];
  const cases = [
    [select, false, "<cr>1j<cr>", "b"],
    [select, true, "a<cr>b<cr>", "b"],
    [multiSelect, false, " <cr> j <cr>", ["b"]],
    [multiSelect, true, "a b<cr>b<cr>", ["b"]],
  ];
  for (const [ask, plain, typed, expected] of cases) {
    const options = { validate: notA, plain };
    await checkAnswers(() => ask("", choices, options), [[typed, expected]]);
    await assertRejects(
      () => ask("", choices, { ...options, answer: "a" }),
      InvalidValueError,
      "Not a.",
    );
  }
  using tty = new TestTerminal();
  select("Q", ["a"], { validate: notA });
  await checkScreen(tty, "<cr>", ["? Q", "❯ a", "  Not a.", "  Please."]);
});

Deno.test("a hot key that is validated still takes its Enter along", async () => {
  using tty = new TestTerminal();
  const answers = Promise.all([
    select("", [{ label: "Yes", value: 1, key: "y" }], {
      validate: () => true,
    }),
    confirm("", { default: true }),
  ]);
  tty.type("yes\nn");
  assertEquals(await answers, [1, false]);
});

Deno.test("a hot key that gave no answer takes no Enter from the next prompt", async () => {
  const choices = [{ label: "No", value: "no", key: "n" }, "other"];
  const cases = [
    [() => "Not that.", "Not that.", ""],
    [() => new Promise(() => {}), "esc stop", "<esc>"],
  ];
  for (const [judgeNo, shown, stop] of cases) {
    using tty = new TestTerminal();
    const validate = (value) => value !== "no" || judgeNo();
    const answers = Promise.all([select("", choices, { validate }), text("")]);
    tty.type("n");
    await tty.waitFor(shown);
    tty.type(keys(`${stop}<down><cr><cr>later<cr>`));
    assertEquals([shown, await answers], [shown, ["other", ""]]);
  }
});

Deno.test("with wrap: false, moves stop at the ends", () =>
  checkAnswers(() => select("", [{ heading: "" }, "a", "b"], { wrap: false }), [
    ["<up><cr>", "a"],
    ["jjj<cr>", "b"],
  ]));

const PACKAGES = [
  { heading: "Changed", selectable: true },
  "a",
  "b",
  { label: "c", value: "c", disabled: true },
  { heading: "Others" },
  "d",
];

Deno.test("a selectable heading ticks its group, and is no answer", async () => {
  await checkAnswers(() => multiSelect("", PACKAGES), [
    [" <cr>", ["a", "b"]],
    ["j k <cr>", ["a", "b"]],
    ["<C-a> <cr>", ["d"]],
  ]);
  await checkAnswers(() => multiSelect("", PACKAGES, { max: 1 }), [[
    " <cr>",
    [],
  ]]);
  await checkAnswers(() => multiSelect("", PACKAGES, { plain: true }), [
    ["1<cr>", ["a", "b"]],
    ["changed, 5<cr>", ["a", "b", "d"]],
  ]);
  await checkAnswers(() => select("", PACKAGES), [["<cr>", "a"]]);
  using tty = new TestTerminal();
  multiSelect("Q", PACKAGES, { initial: ["a"] });
  assertEquals((await tty.screen()).slice(1, 4), [
    "❯ [-] Changed",
    "    [x] a",
    "    [ ] b",
  ]);
});

Deno.test("display may have several lines, and the menu still fits", async () => {
  const choices = [..."abc"].map((label) => ({
    label,
    value: label,
    display: `\x1b[1m${label}\nabout ${label}`,
    hint: "h",
  }));
  using tty = new TestTerminal({ rows: 7 });
  select("Q", choices);
  await checkScreen(tty, "<end>", [
    "? Q",
    "  b  h",
    "  about b",
    "❯ c  h",
    "  about c",
    "  3/3 · ↑↓ move · enter choose",
  ]);
  await checkScreen(tty, "<cr>", ["✓ Q c"]);
});

Deno.test("query starts a search, which can be edited", async () => {
  const names = ["bob", "ann", "anna"];
  const sources = [
    names,
    (query) => names.filter((name) => name.includes(query)),
  ];
  for (const choices of sources) {
    const options = { filter: true, query: "ann" };
    await checkAnswers(() => select("", choices, options), [["<cr>", "ann"], [
      "<C-u><cr>",
      "bob",
    ]]);
    await checkAnswers(
      () => select("", choices, { ...options, initial: "anna" }),
      [["<cr>", "anna"]],
    );
    await checkAnswers(() => select("", choices, { ...options, plain: true }), [
      ["2<cr>", "anna"],
    ]);
  }
});

Deno.test("debounce calls once typing pauses, but Enter need not wait for that", async () => {
  for (const debounce of [200, 60_000]) {
    await onDrivenClock(async () => {
      using tty = new TestTerminal();
      const queries = [];
      const answer = select(
        "",
        (query) => (queries.push(query), [`<${query}>`]),
        { debounce },
      );
      for (const key of "abc") {
        await tty.screen();
        tty.type(key);
      }
      if (debounce === 200) await tty.waitFor("<abc>");
      tty.press("enter");
      assertEquals([await answer, queries], ["<abc>", ["", "abc"]]);
    });
  }
});

Deno.test("each change of the query starts the pause of debounce anew", () =>
  onDrivenClock(async (clock) => {
    using tty = new TestTerminal();
    const calls = [];
    const search = (query) => (calls.push([query, clock.now()]), ["x"]);
    const answer = select("", search, { debounce: 200 });
    // The key, and the pause after it. The last two come back to a query that is shown.
    const typing = [["a", 150], ["b", 150], ["c", 300], ["d", 150], [
      "backspace",
      300,
    ]];
    await clock.pause(100);
    for (const [key, ms] of typing) {
      tty.press(key);
      await clock.pause(ms);
    }
    tty.press("enter");
    await answer;
    assertEquals(calls, [["", 0], ["abc", 600]]);
  }));

Deno.test("a choice may have fields of its own, even ones that ttykit has names for", async () => {
  using tty = new TestTerminal();
  const own = { display: true, isHeading: true, heading: "h", selectable: 1 };
  const answer = select("Q", [{ label: "a", value: 1, hint: "h", ...own }]);
  await tty.waitFor("❯ a  h");
  tty.press("enter");
  assertEquals(await answer, 1);
});
