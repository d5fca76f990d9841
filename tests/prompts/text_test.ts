import { assert, assertEquals } from "@std/assert";
import { readLine, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { paste } from "../support/editing.ts";
import { Tty } from "../support/tty.ts";
import { fileWith } from "../support/witnesses.ts";

Deno.test("text takes the editor's options", async () => {
  const cases = [
    [{ mode: "vi" }, "abc<esc>x<esc><cr>", "ab"],
    [{ inputrc: fileWith("set editing-mode vi\n") }, "abc<esc>0x<cr>", "bc"],
    [{ suggest: true, history: ["older"] }, "o<right><cr>", "older"],
    [{ bindings: { escape: "kill-whole-line" } }, "a<esc>b<cr>", "b"],
    [{ bindings: { tab: (line) => line.insert("!") } }, "<tab><cr>", "!"],
  ];
  for (const plain of [false, true]) {
    for (const [options, typed, expected] of cases) {
      if (plain && options.suggest) continue;
      await checkAnswers(() => text("", { ...options, plain }), [[
        typed,
        expected,
      ]]);
    }
  }
  using tty = new TestTerminal();
  text("Q", { placeholder: "a name", hint: ({ length }) => ` ${length}/9` });
  await checkScreen(tty, "", ["? Q a name 0/9"]);
  await checkScreen(tty, "ab", ["? Q ab 2/9"]);
  await checkScreen(tty, "<cr>", ["✓ Q ab"]);
});

Deno.test("Tab or Right takes the default into an empty line", () =>
  checkAnswers(() => text("", { default: "app" }), [
    ["<tab>2<cr>", "app2"],
    ["<right><right><bs><cr>", "ap"],
    ["a<tab><right><cr>", "a"],
  ]));

Deno.test("with multiline, Enter starts a line and Ctrl-D at the end submits", async () => {
  for (const plain of [false, true]) {
    await checkAnswers(() => text("", { multiline: true, plain }), [
      ["<cr>", ""],
      ["a<cr><cr>b<C-d>", "a\n\nb"],
      ["ab<cr>c<up><C-d><down><C-d>", "a\nc"],
      [`${paste("\ta\r\r b\r")}<C-d>`, "\ta\n\n b\n"],
      ["<C-d>", null],
      ["a<cr><esc>", null],
    ]);
  }
  await checkAnswers(() => text("", { multiline: true, mode: "vi" }), [[
    "ab<esc>0<C-d>",
    "ab",
  ]]);
});

Deno.test("its footer names the keys that would work", async () => {
  using tty = new TestTerminal();
  text("Body", {
    multiline: true,
    validate: (body) => body.length > 3 || "More.",
  });
  await checkScreen(tty, "", [
    "? Body",
    "",
    "  enter skip, or type and end with ctrl+d",
  ]);
  const rows = ["? Body", "  a", "  b"];
  await checkScreen(tty, "a<cr>b", [...rows, "  enter new line · ctrl+d done"]);
  await checkScreen(tty, "<left>", [...rows, "  enter new line"]);
  await checkScreen(tty, "<right><C-d>", [...rows, "  More."]);
  await checkScreen(tty, "c<C-d>", ["✓ Body", "  a", "  bc"]);
});

Deno.test("only multiline text returns a line break", async () => {
  await checkAnswers(() => text("", { history: ["a\nb"] }), [
    ["<up><cr>", "a b"],
    ["a<C-v><cr>b<cr>", "a b"],
  ]);
  assertEquals(await text("", { answer: "a\r\nb\n" }), "a b");
  await using tty = new Tty().run(async ({ text }, report) => {
    report([await text("One"), await text("Two", { multiline: true })]);
  }, { flags: "-A", env: { VISUAL: `sh -c 'printf "a\\nb\\n" > "$0"'` } });
  await tty.sees("One");
  tty.type("\x18\x05");
  await tty.sees("Two");
  tty.type("\x18\x05");
  await tty.reports(["a b", "a\nb"]);
});

Deno.test("in vi mode, Esc and Enter in one burst are two keys", () =>
  checkAnswers(
    async () => [await text("", { mode: "vi" }), await text("")],
    [["dist<M-cr>ne<M-cr>xt<cr>", ["dist", "next"]]],
  ));

Deno.test("in vi's normal mode, Enter opens a line below", () =>
  checkAnswers(() => text("", { multiline: true, mode: "vi" }), [
    ["abc<esc><cr>d<C-d>", "abc\nd"],
    ["abc<esc>0d<cr>e<C-d>", "abc\ne"],
  ]));

Deno.test("text that fills the window leaves its keys and a refusal in view", async () => {
  using tty = new TestTerminal({ rows: 4 });
  text("Body", { multiline: true, validate: () => "One.\nTwo.\nThree." });
  await checkScreen(tty, "a<cr>b<cr>c<cr>d<cr>e", [
    "  c",
    "  d",
    "  e",
    "  enter new line · ctrl+d done",
  ]);
  await checkScreen(tty, "<C-d>", ["  d", "  e", "  One.", "  Two."]);
  await checkScreen(tty, "<up><up><up><up>x", [
    "  ax",
    "  b",
    "  c",
    "  enter new line",
  ]);
});

Deno.test("one long line that fills the window does too", async () => {
  using tty = new TestTerminal({ rows: 3, columns: 10 });
  text("Q", { validate: () => "No." });
  await checkScreen(tty, `${"x".repeat(36)}end<cr>`, [
    "x".repeat(10),
    "end",
    "  No.",
  ]);
});

Deno.test("in plain, a burst of lines all show, but are not drawn once each", async () => {
  const lines = Array.from({ length: 20 }, (_, index) => `line ${index}`);
  const asks = [
    [(options) => text("", { ...options, multiline: true }), "\x04"],
    [
      (options) =>
        readLine("", { ...options, isComplete: (all) => all.endsWith("19") }),
      "\n",
    ],
  ];
  for (const [ask, end] of asks) {
    using tty = new TestTerminal();
    let draws = 0;
    tty.type(lines.join("\n") + end);
    await ask({ plain: true, highlight: (all) => (draws++, all) });
    const rows = (await tty.screen()).map((row) => row.trim());
    assertEquals(rows.slice(-lines.length), lines);
    assert(draws < lines.length / 2, `${draws} draws`);
  }
});
