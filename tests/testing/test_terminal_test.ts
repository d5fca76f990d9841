import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  confirm,
  cursorPosition,
  events,
  InterruptError,
  InvalidValueError,
  keyboardSupport,
  keys,
  password,
  readKey,
  readLine,
  Terminal,
  TerminalError,
  text,
  UnsupportedPlatformError,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";

const test = (name, fn) =>
  Deno.test({
    name,
    fn,
    permissions: "none",
    sanitizeOps: true,
    sanitizeResources: true,
  });

test("press gives each chord as it was named", async () => {
  using tty = new TestTerminal();
  const names =
    "a z 1 + [ é 😀 space enter tab backspace escape up home pageup delete f1 f12 capslock"
      .split(" ");
  const modifiers = [
    "",
    "ctrl+",
    "alt+",
    "shift+",
    "super+",
    "ctrl+alt+",
    "ctrl+shift+",
  ];
  const chords = modifiers.flatMap((held) => names.map((name) => held + name));
  tty.press(...chords);
  const seen = [];
  for await (const { chord } of keys({ signals: false })) {
    if (seen.push(chord) === chords.length) break;
  }
  assertEquals(seen, chords);
  assertThrows(() => tty.press("ctrl-c"), InvalidValueError, "chord");
});

test("pastes, resizes and queries", async () => {
  using tty = new TestTerminal({ columns: 30, rows: 5 });
  tty.terminal.write("ab\n日");
  assertEquals([await cursorPosition(), await keyboardSupport()], [{
    row: 2,
    column: 3,
  }, "none"]);
  const stream = events();
  const first = stream.next();
  tty.paste("a\nb");
  assertEquals((await first).value, { type: "paste", text: "a\rb" });
  tty.resize(20, 4);
  assertEquals((await stream.next()).value, {
    type: "resize",
    columns: 20,
    rows: 4,
  });
  await stream.return();
  const key = readKey();
  tty.paste("x");
  assertEquals((await key).text, "x");
});

test("Ctrl-C rejects the call, even in a validate that hangs", async () => {
  using tty = new TestTerminal();
  tty.press("ctrl+z", "ctrl+c");
  await assertRejects(() => readLine("> "), InterruptError);
  tty.press("enter", "ctrl+c");
  await assertRejects(
    () => password("Key:", { validate: () => new Promise(() => {}) }),
    InterruptError,
  );
});

test("a wait in vain shows the screen, and closing ends what is waiting", async () => {
  const tty = new TestTerminal();
  const line = readLine("> ", { initial: "abc" });
  await tty.waitFor(/^> a/);
  await assertRejects(
    () => tty.waitFor("xyz", { timeout: 10 }),
    TerminalError,
    "> abc",
  );
  tty[Symbol.dispose]();
  assertEquals(await line, null);
});

test("an Enter after reading the screen is an answer of its own", async () => {
  using tty = new TestTerminal();
  const answers = Promise.all(
    [1, 2, 3].map((n) => confirm(`Q${n}`, { default: true })),
  );
  tty.press("n", "enter", "n");
  await tty.waitFor("Q3");
  tty.press("enter");
  assertEquals(await answers, [false, false, true]);
});

test("the newest is the default terminal, with guards but no termios", async () => {
  using outer = new TestTerminal();
  {
    using inner = new TestTerminal();
    using terminal = Terminal.open();
    terminal.write("shell");
    const screen = terminal.alternateScreen();
    assertEquals([terminal.backend, await inner.screen()], ["virtual", []]);
    assertEquals(await terminal.handOver(() => inner.screen()), ["shell"]);
    screen.release();
    assertThrows(
      () => terminal.raw(),
      UnsupportedPlatformError,
      "TestTerminal",
    );
  }
  outer.press("k");
  assertEquals((await readKey()).name, "k");
});

Deno.test("it goes on while a test's fake timers stand still", async () => {
  const { default: timers } = await import("npm:@sinonjs/fake-timers@14.0.0");
  const toFake =
    "setTimeout clearTimeout setInterval Date performance queueMicrotask";
  const clock = timers.install({ toFake: toFake.split(" ") });
  try {
    using tty = new TestTerminal();
    const validate = () =>
      new Promise((resolve) => setTimeout(resolve, 60_000));
    const answers = Promise.all([text("One", { validate }), text("Two")]);
    tty.type("a\n");
    await tty.waitFor("esc stop");
    clock.tick(60_000);
    await tty.waitFor("Two");
    tty.type("\x1b");
    assertEquals(await answers, ["a", null]);
    await assertRejects(
      () => tty.waitFor("Three", { timeout: 5 }),
      Error,
      "in vain",
    );
  } finally {
    clock.uninstall();
  }
});

Deno.test("with console: true, what is logged shows, above any prompt", async () => {
  const { log } = console;
  {
    using tty = new TestTerminal({ console: true });
    console.log({ a: "b" });
    const line = readLine("> ");
    tty.type("x");
    await tty.waitFor("> x");
    console.error("%s%d", "n", 1);
    assertEquals(await tty.screen(), ['{ a: "b" }', "n1", "> x"]);
    tty.press("enter");
    await line;
  }
  assertEquals(console.log, log);
});
