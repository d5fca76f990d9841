import { assert, assertEquals } from "@std/assert";
import {
  confirm,
  LineEditor,
  readKey,
  readLine,
  select,
  text,
} from "../../mod.ts";
import { paste } from "../support/editing.ts";
import { commandOf, onBothBackends, pause, Tty } from "../support/tty.ts";

/** Runs a prompt with stdout on the terminal. SIGUSR2 runs `action`. */
function withOutput(prompt, action, size) {
  return new Tty(size).shell(`exec ${
    commandOf(`async (ttykit) => {
      const before = { ...console };
      Deno.addSignalListener("SIGUSR2", () => { ${action} });
      await ttykit.${prompt};
      const isAsBefore = Object.keys(before).every((name) => console[name] === before[name]);
      console.log("console as before:", String(isAsBefore));
    }`)
  } >&0`);
}

onBothBackends("what console writes appears above any prompt", async () => {
  const cases = [
    ['select("Pick", ["a", "b"])', "j", [
      "? Pick",
      "  a",
      "❯ b",
      "  ↑↓ move · enter choose",
    ]],
    ['password("Key:", { mask: "*" })', "ab", ["? Key: **"]],
    ['password("Key:")', "", ["? Key:"]],
    ['readLine("top\\n> ")', "ab", ["top", "> ab"]],
    ['confirm("Sure?", { default: true })', "", ["? Sure? (Y/n)"]],
  ];
  const action = `console.log("%cred", "color: red"); console.group("g");
    console.error("in"); console.groupEnd(); console.assert(true); console.table([1]);`;
  for (const [prompt, typed, lines] of cases) {
    await using tty = withOutput(prompt, action);
    await tty.sees(lines[0].slice(0, 5));
    tty.type(typed);
    await tty.shows(lines);
    tty.child.kill("SIGUSR2");
    await tty.until(() => assertEquals(tty.lines.slice(8), lines));
    assertEquals(tty.lines.slice(0, 3), ["red", "g", "  in"]);
    assertEquals(tty.cell(0, 0).getFgColor(), 1);
    tty.type("\r");
    await tty.sees("console as before: true");
  }
});

Deno.test("console is left alone on request, and when it writes elsewhere", async () => {
  await using tty = new Tty().run(async ({ confirm }, report) => {
    const { log } = console;
    const answer = confirm("One", { captureConsole: false });
    report(console.log === log);
    await answer;
    setTimeout(() => report("piped"), 50);
    await confirm("Two", { plain: true });
  });
  await tty.reports(true);
  tty.type("y");
  await tty.reports("piped");
  await tty.shows(["✓ One yes", "? Two (y/n)"]);
});

Deno.test("a prompt is drawn again while its validate is still running", async () => {
  await using tty = withOutput(
    'text("Name", { validate: () => new Promise((resolve) => setTimeout(resolve, 60_000)) })',
    'console.log("log")',
  );
  await tty.sees("Name");
  tty.type("ab\r");
  await tty.sees("esc stop");
  tty.child.kill("SIGUSR2");
  await tty.until(() =>
    /^log\n. Name ab\n {2}esc stop$/.test(tty.lines.join("\n"))
  );
});

Deno.test("print waits during a hand-over, within a line and between lines", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const lend = (text) =>
    terminal.handOver(async () => {
      editor.print(text);
      await pause(5);
      terminal.write("child\n");
    });
  const editor = new LineEditor({
    terminal,
    bindings: { "ctrl+o": () => lend("two") },
  });
  await lend("one");
  editor.readLine("> ");
  tty.type("a\x0f");
  await tty.shows(["child", "one", "> a", "child", "two", "> a"]);
});

Deno.test("a message that does not fit scrolls away once, whole", async () => {
  const lines = Array.from({ length: 23 }, (_, i) => `line ${i}`);
  const message = [...lines, "Pick"].join("\n");
  const above = [`? ${lines[0]}`, ...lines.slice(1)];
  await using tty = new Tty();
  const { terminal } = tty;
  const answer = select(message, ["a", "b"], { terminal });
  tty.type("j");
  await tty.sees("Pick\n  a\n❯ b");
  tty.type("k");
  await tty.sees("Pick\n❯ a\n  b");
  tty.type("\r");
  await tty.settle(answer);
  assertEquals(tty.history, [...above, "Pick a"]);

  const name = text(`more\n${message}`, { terminal });
  await tty.until(() => tty.lines.at(-1) === "Pick");
  tty.type("x\r");
  await tty.settle(name);
  assertEquals(tty.history.slice(24), ["? more", ...lines, "Pick x"]);
});

Deno.test("so does one line that is taller than the window", async () => {
  await using tty = new Tty({ columns: 10, rows: 6 });
  const message = `${"0123456789".repeat(8)} Pick`;
  select(message, ["a", "b"], { terminal: tty.terminal });
  await tty.sees("Pick\n❯ a\n  b");
  assertEquals(tty.history.slice(0, -3).join(""), `? ${message}`);
});

Deno.test("a prompt carries links, marks and attributes, which take no room", async () => {
  const link = "\x1b]8;;https://example.com\x1b\\";
  const marks = ["\x1b]133;A\x07", "\x1b]633;B\x1b\\", "\x1b]0;title\x07"];
  const prompt =
    `${marks[0]}\x01\x1b[1m\x02a\x1b(B\x1b[m ${link}doc\x1b]8;;\x1b\\` +
    `\x1b[m\x0f\x01${marks[2]}\x02> ${marks[1]}`;
  await using tty = new Tty({ columns: 10 });
  readLine(prompt, { terminal: tty.terminal });
  tty.type("1234\x01");
  await tty.shows(["a doc> 123", "4"], [0, 7]);
  assertEquals([0, 2].map((x) => !!tty.cell(0, x).isBold()), [true, false]);
  for (const code of [`${link}doc`, ...marks]) {
    assert(tty.output.includes(code));
  }
});

Deno.test("labels stay text, and a message cannot do more than style", async () => {
  await using tty = new Tty();
  select("\x01\x1b]52;c;eA==\x07\x02", ["\x1b]8;;x\x07"], {
    terminal: tty.terminal,
  });
  await tty.sees("? ^[]52;c;eA==^G\n❯ ^[]8;;x^G");
});

Deno.test("a hint is drawn again after a binding that leaves the text alone", async () => {
  await using tty = new Tty();
  let count = 0;
  readLine("> ", {
    terminal: tty.terminal,
    hint: () => `${count}`,
    bindings: { f1: () => count++ },
  });
  await tty.shows(["> 0"]);
  tty.type("\x1bOP");
  await tty.shows(["> 1"]);
});

Deno.test("text from a Latin-1 terminal is decoded, typed or pasted", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const latin1 = (text) => [...text].map((letter) => letter.charCodeAt(0));
  const cases = [
    [() => readLine("", { terminal }), "Müller é°\r", "Müller é°"],
    [() => readLine("", { terminal }), `${paste("Müller")}\r`, "Müller"],
    [() => readLine("", { terminal, plain: true }), `ü${paste("ö")}\r`, "üö"],
    [() => select("", ["a", "ß"], { terminal, filter: true }), "ß\r", "ß"],
    [async () => (await readKey({ terminal })).text, "ü", "ü"],
  ];
  for (const [ask, typed, expected] of cases) {
    const answer = ask();
    tty.type(latin1(typed));
    assertEquals(await tty.settle(answer), expected);
  }
});

Deno.test("a message with a colour for each cell is written once over", async () => {
  const cells = Array.from(
    { length: 1000 },
    (_, at) => `\x1b[1;38;2;${at % 256};${at >> 8};0;48;5;${at % 256}mx`,
  );
  await using tty = new Tty().run(
    ({ readLine }, _, prompt) => readLine(prompt),
    {
      argument: `\x1b[4m${cells.join("")}\x1b[22;39;24m>`,
    },
  );
  await tty.sees(">");
  assert(tty.output.length < 60 * cells.length);
  const looks = [39, 40].map((column) => tty.cell(12, column)).map((
    cell,
  ) => [
    cell.getFgColor(),
    cell.getBgColor(),
    !!cell.isBold(),
    !!cell.isUnderline(),
  ]);
  assertEquals(looks, [[0xe70300, 231, true, true], [-1, 231, false, false]]);
});

Deno.test("what is left of such a message may change its length", async () => {
  await using tty = new Tty({ rows: 3 });
  const { terminal } = tty;
  const sure = confirm("one\ntwo\nthree\nSure?", { terminal });
  await tty.sees("Sure? (y/n)");
  tty.type("y");
  await tty.settle(sure);
  await tty.until(() =>
    assertEquals(tty.history, ["? one", "two", "three", "Sure? yes"])
  );
});

Deno.test("text of more lines than the window has ends as any other", async () => {
  await using tty = new Tty({ rows: 5 });
  const lines = [..."abcdefg"];
  const notes = text("Notes", { terminal: tty.terminal, multiline: true });
  tty.type(lines.join("\r"));
  await tty.sees("  g");
  tty.type("\x04");
  await tty.settle(notes);
  await tty.until(() =>
    assertEquals(tty.history, ["✓ Notes", ...lines.map((line) => `  ${line}`)])
  );
});
