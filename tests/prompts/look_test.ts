import { assert, assertEquals } from "@std/assert";
import {
  confirm,
  customPrompt,
  multiSelect,
  number,
  password,
  select,
  text,
  textWidth,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { keys, paste } from "../support/editing.ts";
import { Tty } from "../support/tty.ts";

const PROMPTS = [
  [(options, q = "Q") => text(q, options), "a<cr>", "a"],
  [(options, q = "Q") => number(q, options), "1<cr>", "1"],
  [(options, q = "Q") => password(q, { ...options, mask: "*" }), "a<cr>", "*"],
  [(options, q = "Q") => confirm(q, options), "y", "yes"],
  [(options, q = "Q") => select(q, ["a"], options), "<cr>", "a"],
  [(options, q = "Q") => multiSelect(q, ["a"], options), " <cr>", "a"],
];

Deno.test("every prompt has the same three marks, or none", async () => {
  for (const [ask, typed, shown] of PROMPTS) {
    using tty = new TestTerminal();
    ask();
    assert((await tty.screen())[0].startsWith("? Q"));
    await checkScreen(tty, typed, [`✓ Q ${shown}`]);
    ask();
    await checkScreen(tty, "<C-d>", [`✓ Q ${shown}`, "✗ Q"]);
    ask({ theme: { prefix: "" } });
    await checkScreen(tty, typed, [`✓ Q ${shown}`, "✗ Q", `Q ${shown}`]);
  }
});

Deno.test("words can be replaced, and confirm takes their letters", async () => {
  const theme = {
    words: { yes: "ja", no: "nein", move: "wählen", choose: "ok" },
  };
  using tty = new TestTerminal();
  const answers = Promise.all([
    confirm("Sicher?", { theme }),
    select("Was?", ["a"], { theme }),
  ]);
  await checkScreen(tty, "", ["? Sicher? (j/n)"]);
  await checkScreen(tty, "ja<cr>", [
    "✓ Sicher? ja",
    "? Was?",
    "❯ a",
    "  wählen · ok",
  ]);
  tty.press("enter");
  assertEquals(await answers, [true, "a"]);
});

Deno.test("where the locale is not UTF-8, all that is built in is ASCII", async () => {
  await using tty = new Tty({ columns: 30 }).run(
    async ({ multiSelect, confirm }) => {
      await multiSelect("Pick", ["a", "b".repeat(40)]);
      await confirm("Sure?");
    },
    { env: { LC_ALL: "de_DE.ISO-8859-1" } },
  );
  await tty.sees("> [ ] a");
  tty.type("\r\x04");
  await tty.shows(["+ Pick none", "x Sure?"]);
  assert(!/[^\0-\x7f]/u.test(tty.output));
});

Deno.test("a locale may spell UTF-8 in any of its ways", async () => {
  for (const LC_ALL of ["en_US.UTF-8", "en_US.utf8", "UTF8"]) {
    await using tty = new Tty().run(({ confirm }) => confirm("Sure?"), {
      env: { LC_ALL },
    });
    await tty.sees("Sure?");
    tty.type("\x04");
    await tty.shows(["✗ Sure?"]);
  }
});

Deno.test("plain asks line by line, and sends no escape code", async () => {
  await using tty = new Tty();
  const options = { terminal: tty.terminal, plain: true };
  const long = (secret) => secret.length > 1 || "Too short.";
  const answers = Promise.all([
    number("Port", { ...options, default: 80 }),
    password("Key:", { ...options, validate: long, confirm: true }),
    select("Pick", [{ heading: "All" }, "a", "b"], options),
    select("Find", (query) => query ? [query] : [], options),
  ]);
  tty.type("x\r\ra\rab\rab\r2\r\rq\r1\r");
  assertEquals(await tty.settle(answers), [80, "ab", "b", "q"]);
  assertEquals(tty.lines, [
    "? Port [80] x",
    "Type a number.",
    "? Port [80]",
    "? Key:",
    "Too short.",
    "? Key:",
    "? Again:",
    ..."Pick,All,  1) a,  2) b,Number: 2".split(","),
    ..."Find,Search:,No match,Search: q,  1) q,Number: 1".split(","),
  ]);
  assert(!tty.output.replaceAll("\x1b[?2004", "").includes("\x1b"));
});

const COUNTER = {
  initial: 0,
  update(count, event, done) {
    if (event.type === "paste") return count + event.text.length;
    if (event.name === "enter") return done(`${count}`);
    return event.name === "up"
      ? count + 1
      : event.name === "q"
      ? done(null)
      : count;
  },
  view: (count, { columns, isLast }) =>
    `\x1b[1m${count}\x1b[0m${isLast ? "" : `\n${columns}`}`,
};

Deno.test("a custom prompt gets keys, pastes and cancellation", () =>
  checkAnswers(() => customPrompt(COUNTER), [
    [`<up>${paste("abc")}<cr>`, "4"],
    ["q", null],
    ["<esc>", null],
    ["<C-d>", null],
  ]));

Deno.test("a custom prompt is drawn for its window, and leaves its last frame", async () => {
  using tty = new TestTerminal();
  customPrompt(COUNTER);
  await checkScreen(tty, "<up>", ["1", "80"]);
  tty.resize(40, 10);
  await checkScreen(tty, "", ["1", "40"]);
  await checkScreen(tty, "<cr>", ["1"]);
});

Deno.test("textWidth counts cells", () => {
  const texts = [
    "",
    "\x1b[31mab\x1b[0m",
    "Ａｱ",
    "👨‍👩‍👧e\u0301",
    "a\nbcd",
    "a\tb",
    "\x1b]8;;x\x07l\x1b]8;;\x07",
  ];
  assertEquals(texts.map(textWidth), [0, 2, 3, 3, 3, 9, 1]);
});

Deno.test("a question breaks between words, at any width", async () => {
  const message =
    "Do you \x1b[31mreally want\x1b[0m to delete 日本 everything?";
  const words = "Do you really want to delete 日本 everything?".split(" ");
  for (let columns = 12; columns < 60; columns++) {
    for (const [ask, typed, shown] of PROMPTS) {
      using tty = new TestTerminal({ columns });
      const wordsShown = async (count) =>
        (await tty.screen()).join(" ").split(/ +/).slice(1, count + 1);
      const isConfirm = shown === "yes";
      const answer = ask({}, message);
      const open = isConfirm ? [...words, "(y/n)"] : words;
      assertEquals(await wordsShown(open.length), open);
      tty.type(keys(typed));
      await answer;
      assertEquals(await wordsShown(words.length + 1), [...words, shown]);
    }
  }
});

Deno.test("a refusal colours the question's mark, while it shows", async () => {
  const refused = { validate: () => "No" };
  const cases = [
    [() => text("Q", refused), "<cr>", "a"],
    [() => password("Q", refused), "<cr>"],
    [() => confirm("Q"), "x", "<bs>"],
    [() => multiSelect("Q", ["a", "b"], refused), "<cr>", " "],
  ];
  for (const [ask, wrong, next] of cases) {
    await using tty = new Tty().run(
      `({ text, password, confirm, multiSelect }) => {
      const refused = { validate: () => "No" };
      return (${ask})();
    }`,
    );
    const markIs = (colour) =>
      tty.until(() => assertEquals(tty.cell(0, 0).getFgColor(), colour));
    await markIs(32);
    tty.type(keys(wrong));
    await markIs(167);
    assertEquals(tty.cell(tty.lines.length - 1, 2).getFgColor(), 167);
    if (!next) continue;
    tty.type(keys(next));
    await markIs(32);
  }
});

Deno.test("with no colours, bold parts a question from its answer", async () => {
  for (const env of [{ NO_COLOR: "1" }, { TERM: "vt100" }]) {
    await using tty = new Tty().run(({ text }) => text("Q"), { env });
    const bold = () => [2, 4].map((x) => Boolean(tty.cell(0, x).isBold()));
    await tty.sees("? Q");
    tty.type("a");
    await tty.sees("? Q a");
    assertEquals(bold(), [true, false]);
    tty.type("\r");
    await tty.sees("✓ Q a");
    assertEquals(bold(), [false, true]);
    assert(!/\[(3[0-8]|9\d)[;m]/.test(tty.output));
  }
});

Deno.test("help is in italics, where the terminal has them", async () => {
  const cases = [
    [{}, true],
    [{ NO_COLOR: "1" }, true],
    [{ TERM: "screen-256color" }, false],
    [{ TERM: "vt100" }, false],
  ];
  for (const [env, isItalic] of cases) {
    await using tty = new Tty().run(
      ({ select }) =>
        select("Q", ["a", { label: "b", value: "b", disabled: true }]),
      { env },
    );
    await tty.sees("move");
    assertEquals(
      [1, 2, 3].map((row) => Boolean(tty.cell(row, 2).isItalic())),
      [false, false, isItalic],
    );
  }
});
