import { assertEquals } from "@std/assert";
import { multiSelect, select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";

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
