import { assertEquals, assertThrows } from "@std/assert";
import { events, InvalidValueError, readLine } from "../../mod.ts";
import { commandOf, onBothBackends, scratch, Tty } from "../support/tty.ts";

const FULL_SCREEN = async ({ Terminal, events }) => {
  console.error("before");
  const terminal = Terminal.open({ termios: "optional" });
  terminal.alternateScreen();
  terminal.hideCursor();
  terminal.write("\x1b[Hinside");
  for await (const event of events({ keyboard: "enhanced", paste: false })) {
    if (event.type === "resize") terminal.write("\x1b[Hagain");
    if (event.name === "t") setTimeout(() => JSON.parse("{"));
    if (event.name === "q") break;
  }
};
const HELD = ["1049", "25", "4", "kitty 1"];

onBothBackends("the screen comes back on every way out", async () => {
  for (const [key, ending] of [["q", 0], ["\x03", "SIGINT"], ["t", 1]]) {
    await using tty = new Tty().run(FULL_SCREEN);
    await tty.until(() =>
      assertEquals([tty.lines, tty.modes], [["inside"], HELD])
    );
    tty.type(key);
    assertEquals(await tty.exit(), ending);
    tty.assertRestored();
    assertEquals(tty.lines[0], "before");
    assertEquals(tty.lines.join().includes("SyntaxError"), key === "t");
  }
});

onBothBackends("and after Ctrl-Z, with the guards back after fg", async () => {
  await using tty = new Tty().shell("exec bash --norc --noediting -i -b");
  const script = scratch();
  Deno.writeTextFileSync(script, `exec ${commandOf(FULL_SCREEN)}`);
  tty.type(`sh ${script}\r`);
  await tty.until(() => assertEquals(tty.modes, HELD));
  tty.type("\x1a");
  await tty.sees("Stopped");
  tty.assertRestored();
  tty.type("fg\r");
  await tty.until(() =>
    assertEquals([tty.lines, tty.modes], [["again"], HELD])
  );
});

/** The codes that an action sends, in short. */
async function sent(tty, action) {
  await tty.pump();
  const start = tty.output.length;
  await action();
  await tty.pump();
  return tty.output.slice(start).replaceAll("\x1b[", " ").trim();
}

Deno.test("keyboard flags are popped from the screen that they were pushed on", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const stream = events({ terminal, keyboard: "enhanced", paste: false });
  const [on, off] = [">4;2m >5u", "<u >4m"];
  let screen;
  assertEquals([
    await sent(tty, () => void stream.next()),
    await sent(tty, () => screen = terminal.alternateScreen()),
    await sent(tty, () => terminal.handOver(() => terminal.write("|"))),
    await sent(tty, () => screen.release()),
    await sent(tty, () => stream.return()),
  ], [
    on,
    `${off} ?1049h ${on}`,
    `${off} ?1049l| ?1049h ${on}`,
    `${off} ?1049l ${on}`,
    off,
  ]);
});

Deno.test("screen guards nest, and may be released in any order", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const shape = (number) =>
    terminal.mode({ on: `\x1b[${number} q`, off: "\x1b[0 q" });
  const [cursor, first, second] = [
    terminal.hideCursor(),
    terminal.alternateScreen(),
    terminal.alternateScreen(),
  ];
  assertEquals(await sent(tty, () => first.release()), "");
  assertEquals(await sent(tty, () => cursor.release()), "?25h");
  const [bar, line] = [shape(5), shape(3)];
  assertEquals(await sent(tty, () => line.release()), "0 q 0 q 5 q");
  bar.release();
  second.release();
  await tty.until(() => tty.assertRestored());
  assertThrows(
    () => terminal.mode("\x1b[5 q"),
    InvalidValueError,
    "{ on, off }",
  );
});

Deno.test("a prompt that takes text shows a hidden cursor meanwhile", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.hideCursor();
  const line = readLine("> ", { terminal: tty.terminal });
  await tty.until(() => assertEquals(tty.modes, ["2004"]));
  tty.type("\r");
  await tty.settle(line);
  assertEquals(tty.modes, ["25"]);
});
