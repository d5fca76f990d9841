import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals } from "@std/assert";
import { stripVTControlCharacters } from "node:util";
import { LineEditor, readLine, text } from "../../mod.ts";
import { keys, paste } from "../support/editing.ts";
import { onBothBackends, Tty } from "../support/tty.ts";

/** Opens a window with a line being edited in it. Closing it ends the line. */
function editing(size, prompt = "> ", options = {}) {
  const tty = new Tty(size);
  tty.editor = new LineEditor({ terminal: tty.terminal, ...options });
  tty.answer = tty.editor.readLine(prompt);
  tty.press = (notation, lines, cursor) => {
    tty.type(keys(notation));
    return tty.shows(lines, cursor);
  };
  return tty;
}

Deno.test("a wide character does not straddle the right edge", async () => {
  await using tty = editing({ columns: 8 });
  await tty.press("abcde日本", ["> abcde", "日本"], [1, 4]);
  await tty.press("<left><left>", ["> abcde", "日本"], [1, 0]);
  await tty.press("<bs>", ["> abcd日", "本"], [0, 6]);
});

Deno.test("widths come from the Unicode data, from the first drawing on", async () => {
  // By its script alone, the first would seem narrow and the second wide.
  await using tty = new Tty().run(({ readLine }) =>
    readLine("Ａｱ", { hint: () => "x" })
  );
  await tty.shows(["Ａｱx"], [0, 3]);
});

Deno.test("an exactly full row", async () => {
  await using tty = editing({ columns: 8 });
  await tty.press("abcdef", ["> abcdef"], [1, 0]);
  await tty.press("<bs>", ["> abcde"], [0, 7]);
  await tty.press("fg", ["> abcdef", "g"], [1, 1]);
  assert(tty.screen.buffer.active.getLine(1).isWrapped);
  await tty.press("<bs><cr>", ["> abcdef"], [1, 0]);
  assertEquals(await tty.answer, "abcdef");
});

Deno.test("tabs, and coloured prompts of several lines", async () => {
  await using tty = editing({ columns: 20 }, "top\n\x1b[32m$\x1b[0m ", {
    continuation: ". ",
  });
  await tty.press("a<tab>b<M-cr>c<up>", ["top", "$ a     b", ". c"], [1, 3]);
  assertEquals([
    tty.cell(1, 0).getFgColor(),
    tty.cell(1, 2).isFgDefault(),
  ], [2, true]);
});

Deno.test("input taller than the window scrolls, and is left whole", async () => {
  await using tty = editing({ rows: 3 });
  await tty.press(paste("1\r2\r3\r4\r5"), ["3", "4", "5"], [2, 1]);
  await tty.press("<up><up><up><up>", ["> 1", "2", "3"], [0, 3]);
  tty.type("\r");
  await tty.settle(tty.answer);
  assertEquals(tty.history, ["> 1", "2", "3", "4", "5"]);
});

Deno.test("a paste that overfills the window is left whole", async () => {
  await using tty = editing({ columns: 6, rows: 2 });
  await tty.press(paste("abcdefghij\x1bklm"), ["efghij", "^[klm"]);
  tty.type("\r");
  await tty.settle(tty.answer);
  assertEquals(tty.history, ["> abcd", "efghij", "^[klm"]);
});

Deno.test("output without a newline is not overwritten", async () => {
  await using tty = new Tty();
  tty.terminal.write("partial");
  readLine("> ", { terminal: tty.terminal });
  await tty.shows(["partial", ">"], [1, 2]);
});

Deno.test("hints, highlights, lists and searches show only while editing", async () => {
  await using tty = editing({ columns: 24 }, "> ", {
    hint: (text) => text === "a" ? " <file>" : undefined,
    highlight: (text) => text.replace(/\d/g, "\x1b[33m$&\x1b[39m"),
    complete: () => ["a1", "a-two", "a-three", "a4"],
    history: ["old one"],
  });
  await tty.press("a", ["> a <file>"], [0, 3]);
  assert(tty.cell(0, 5).isDim());
  await tty.press("<tab><tab>", ["> a1", "a1       a-two", "a-three  a4"], [
    0,
    4,
  ]);
  assertEquals([
    tty.cell(0, 3).getFgColor(),
    !!tty.cell(1, 0).isInverse(),
  ], [3, true]);
  await tty.press("<C-r>one", ["(reverse-i-search)`one':", " old one"], [
    1,
    5,
  ]);
  await tty.press("<C-g><bs><cr>", ["> a"], [1, 0]);
});

Deno.test("print writes above the line, and Ctrl-L clears", async () => {
  await using tty = editing({ columns: 8 });
  await tty.press("abcdefgh<left>", ["> abcdef", "gh"], [1, 1]);
  tty.editor.print("log");
  await tty.shows(["log", "> abcdef", "gh"], [2, 1]);
  await tty.press("<C-l>", ["> abcdef", "gh"], [1, 1]);
});

Deno.test("text stays text, wherever it came from", async () => {
  const evil = "\x1b[31m\x1b]0;x\x07\x9b\u202e";
  const shown = "^[[31m^[]0;x^G<U+009B><U+202E>";
  await using tty = editing({}, "\x1b[2J> ", {
    history: [evil],
    highlight: (text) => `\x1b[1m${text}`,
    hint: (text) => text === "h" ? evil : "",
    complete: () => [`1${evil}`, "2"],
  });
  await tty.press(paste(evil), [`^[[2J> ${shown}`]);
  await tty.press("<C-u><up>", [`^[[2J> ${shown}`]);
  await tty.press("<C-u>h", [`^[[2J> h${shown}`]);
  await tty.press("<C-u><tab>", ["^[[2J>", `1${shown}  2`]);
  tty.editor.print(evil);
  await tty.sees(`${shown}\n^[[2J>`);
  for (
    const part of ["\x1b[31m", "\x1b]", "\x07", "\x9b", "\u202e", "\x1b[2J"]
  ) assert(!tty.output.includes(part));
});

Deno.test("bidi isolates pass in a message, and are spelled out in what is typed", async () => {
  const closed = "Greet \u2067أحمد\u2069";
  for (
    const [message, plain] of [[closed, false], [closed, true], [
      closed.slice(0, -1),
      false,
    ]]
  ) {
    await using tty = new Tty();
    const answer = text(message, { terminal: tty.terminal, plain });
    await tty.sees("Greet");
    tty.type(keys(`${paste("a\u2067")}<cr>`));
    assertEquals(await answer, "a\u2067");
    await tty.sees("a<U+2067>");
    const sent = stripVTControlCharacters(tty.output).replaceAll(" ", "");
    assert(sent.includes(closed.replace(" ", "")));
    assert(!tty.output.includes("a\u2067"));
  }
});

Deno.test("a burst of input is drawn once", async () => {
  let draws = 0;
  await using tty = editing({}, "> ", { hint: () => void draws++ });
  await tty.shows([">"]);
  await tty.press("x".repeat(70), [`> ${"x".repeat(70)}`]);
  assertEquals(draws, 2);
});

onBothBackends(
  "a resize redraws the line, and keeps what is above",
  async () => {
    await using tty = new Tty({ columns: 20 }).run(({ readLine }) => {
      console.error("above");
      return readLine("a long header\n> ", {
        initial: "abcdefghijklmnopqrstuvwxyz",
      });
    });
    await tty.shows([
      "above",
      "a long header",
      "> abcdefghijklmnopqr",
      "stuvwxyz",
    ], [3, 8]);
    const steps = [
      [10, ["a long hea", "der", "> abcdefgh", "ijklmnopqr", "stuvwxyz"], [
        5,
        8,
      ]],
      [40, ["a long header", "> abcdefghijklmnopqrstuvwxyz"], [2, 28]],
    ];
    for (const [columns, lines, cursor] of steps) {
      const seen = tty.output.length;
      tty.resize(columns, 24);
      await tty.until(() => tty.output.includes("xyz", seen));
      await tty.shows(["above", ...lines], cursor);
    }
  },
);

onBothBackends("a menu in a window that shrinks both ways", async () => {
  await using tty = new Tty().run(({ multiSelect }) => {
    for (let line = 0; line < 30; line++) console.error(`line ${line}`);
    return multiSelect("Pick", ["a", "b", "c"]);
  });
  await tty.sees("Pick");
  const seen = tty.output.length;
  tty.resize(40, 12);
  await tty.until(() => tty.output.includes("Pick", seen));
  assertEquals(tty.history.slice(0, 31), [
    ...Array.from({ length: 30 }, (_, line) => `line ${line}`),
    "? Pick",
  ]);
  assertEquals(tty.history.filter((row) => row.includes("Pick")).length, 1);
});

onBothBackends("a window that shrinks and grows back unseen", async () => {
  await using tty = new Tty().run(({ select }) => {
    for (let line = 0; line < 30; line++) console.error(`line ${line}`);
    return select("Pick", ["a", "b", "c"]);
  });
  await tty.sees("Pick");
  const [before, seen] = [tty.history, tty.output.length];
  tty.screen.resize(80, 12);
  tty.screen.resize(80, 24);
  tty.child.kill("SIGWINCH");
  await tty.until(() => tty.output.includes("Pick", seen));
  assertEquals(tty.history, before);
});

onBothBackends("a line that unwraps below the cursor", async () => {
  await using tty = new Tty({ columns: 20 }).run(({ readLine }) => {
    console.error("above");
    return readLine("> ", { initial: `a\n${"x".repeat(30)}` });
  });
  await tty.sees("xxx");
  tty.type(keys("<C-a><C-b>"));
  await tty.until(() => tty.cursor[0] === 1);
  const seen = tty.output.length;
  tty.resize(40, 24);
  await tty.until(() => tty.output.includes("xxx", seen));
  await tty.shows(["above", "> a", "x".repeat(30)], [1, 3]);
});

Deno.test("with TERM=dumb a line is plain input", async () => {
  await using tty = new Tty().run(
    async ({ readLine, confirm, password }, report) => {
      report([
        await readLine("\x1b[1m> \x1b[0m", { hint: () => "hint" }),
        await confirm("Sure?"),
        await password("Key:", { mask: "*" }),
      ]);
    },
    { env: { TERM: "dumb" } },
  );
  await tty.sees(">");
  tty.type("ab日");
  await tty.shows(["> ab日"]);
  tty.type("\x7f\x1b[Dc\ryxy\r");
  await tty.reports(["abc", true, "xy"]);
  await tty.shows(["> abc", "? Sure? yes", "Key: **"]);
  assert(!tty.output.includes("\x1b"));
});

Deno.test("after any edits, the screen equals a fresh drawing", async () => {
  const edit = fc.constantFrom(
    ..."a bcd efghijk 1 日 😀 e\u0301 <tab> <M-cr> <bs> <bs> <left> <left> <M-b> <C-a> <C-e> <C-k> <C-w> <C-y> <C-t> <C-_> <up> <down>"
      .split(" "),
    " ",
    paste("\x01"),
  );
  const cells = (tty) =>
    tty.lines.map((
      line,
      row,
    ) => [
      line,
      Array.from({ length: tty.screen.cols }, (_, column) =>
        tty.cell(row, column).getFgColor()),
    ]);
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 4, max: 12 }),
      fc.array(edit, { maxLength: 25, size: "max" }),
      async (columns, edits) => {
        let draws = 0;
        const highlight = (
          text,
        ) => (draws++, text.replace(/[1c]/g, "\x1b[33m$&\x1b[0m"));
        await using tty = editing(
          { columns, rows: 200 },
          "\x1b[32m>\x1b[0m ",
          { highlight },
        );
        // Each edit is drawn by itself. Ctrl-L, last, draws all afresh.
        let before;
        for (const next of [...edits, "<C-l>"]) {
          before = [cells(tty), tty.cursor];
          const seen = draws;
          tty.type(keys(`${next}<M-1><C-g>`));
          await tty.until(() => draws > seen);
          await tty.pump();
        }
        if (edits.length > 0) {
          assertEquals(before, [
            cells(tty),
            tty.cursor,
          ]);
        }
      },
    ),
    {
      seed: Number(Deno.env.get("SEED") ?? 5),
      numRuns: Number(Deno.env.get("RUNS") ?? 60),
    },
  );
});
