import { assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  History,
  InvalidValueError,
  number,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { paste } from "../support/editing.ts";

Deno.test("text: default, editing, completion, history and Esc", () =>
  checkAnswers(
    () =>
      text("Name", {
        default: "app",
        complete: () => ["one", "two"],
        history: ["old"],
      }),
    [
      ["<cr>", "app"],
      ["b<C-a>a<cr>", "ab"],
      [`${paste("a\rb\r")}<M-cr><cr>`, "a b"],
      ["<up><cr>", "old"],
      ["<tab><tab><esc>x<cr>", "x"],
      ["a<esc>", null],
      ["<C-d>", null],
    ],
  ));

Deno.test("text: a message shows under the line, which stays for correction", async () => {
  using tty = new TestTerminal();
  const history = new History();
  const answer = text("Name", {
    placeholder: "my-app",
    history,
    validate: (name) => Promise.resolve(name.length > 2 || "Too short."),
  });
  await checkScreen(tty, "", ["? Name my-app"]);
  await checkScreen(tty, "ab<cr><left>", ["? Name ab", "  Too short."]);
  await checkScreen(tty, "x", ["? Name axb"]);
  await checkScreen(tty, "<cr>", ["✓ Name axb"]);
  assertEquals([await answer, history.entries], ["axb", ["axb"]]);
  text("More");
  await checkScreen(tty, "<esc>", ["✓ Name axb", "✗ More"]);
});

Deno.test("number: as people type it, and by step", () =>
  checkAnswers(
    () => number("N", { default: 0.2, step: 0.1, min: -20, max: 20 }),
    [
      ["<cr>", 0.2],
      [" １２．５\u3000<cr>", 12.5],
      ["−١٫٥<cr>", -1.5],
      ["１。５<cr>", 1.5],
      ["−٣<cr>", -3],
      ["+.5e1<cr>", 5],
      ["<up><cr>", 0.3],
      ["19.95<up><up><down><cr>", 19.9],
      ["x<up><bs>1<cr>", 1],
    ],
  ));

Deno.test("number: steps and long numbers stay exact", () =>
  checkAnswers(() => number("N", { initial: 19999.99, step: 0.01 }), [
    ["<down><down><cr>", 19999.97],
    ["<C-u>1e-15<up><cr>", 0.010000000000001],
    ["<C-u>1152921504606846976<cr>", 2 ** 60],
    ["<C-u>0.10000000000000001<cr>", 0.1],
    ["<C-u>-00.500e3<cr>", -500],
    ["<C-u>-0.0<cr>", 0],
  ]));

Deno.test("number: what could be misread is asked again, with the reason", async () => {
  const cases = {
    "1,5": "two numbers",
    "1,000": "two numbers",
    "1 000": "two numbers",
    "1.000": "two numbers",
    "10²": "Type a number.",
    "0x10": "Type a number.",
    "": "Type a number.",
    "1.5": "whole",
    "9007199254740993": "too many digits",
    "9007199254740993.0": "too many digits",
    "9.007199254740993e15": "too many digits",
    "1.00000000000000000001": "too many digits",
    "1e-999": "too many digits",
    "1e999": "too many digits",
    "0": "Use 1 or more.",
    "13": "Unlucky.",
  };
  const options = {
    integer: true,
    min: 1,
    validate: (n) => n !== 13 || "Unlucky.",
  };
  for (const [typed, reason] of Object.entries(cases)) {
    using tty = new TestTerminal();
    const answer = number("N", options);
    tty.type(`${typed}\n`);
    await tty.waitFor(reason);
    tty.type("\x157\n");
    assertEquals(await answer, 7);
  }
  await assertRejects(
    () => number("", { min: 2, max: 1 }),
    InvalidValueError,
    "as max",
  );
});

Deno.test("confirm can wait for Enter", () =>
  checkAnswers(() => confirm("Sure?", { submit: "enter", default: false }), [
    ["y<bs>n<cr>", false],
    [" YES<cr>", true],
    ["maybe<cr><C-u>y<cr>", true],
    ["<cr>", false],
    ["y<esc>", null],
  ]));

Deno.test("number: a long fraction is rounded, unless the whole part would change", async () => {
  const rounded = [
    ["3.14159265358979323846", Math.PI],
    ["-314.159265358979323846e-2", -Math.PI],
    [`0.${"3".repeat(200)}`, 1 / 3],
    ["9007199254740992.25", 2 ** 53],
    ["1e-999999999999", 0],
  ];
  for (const [answer, value] of rounded) {
    assertEquals(await number("", { answer }), value);
  }
  for (
    const answer of ["9007199254740993.5", "0.99999999999999999999", "1e999"]
  ) {
    await assertRejects(() => number("", { answer }), Error, "too many digits");
  }
});
