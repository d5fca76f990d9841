import fc from "npm:fast-check@4.11.0";
import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { platform } from "../ffi/platform.ts";
import {
  InvalidValueError,
  NotATerminalError,
  SystemCallError,
  Terminal,
  TerminalError,
} from "../mod.ts";
import { commandOf, pause, runDetached, Window } from "./support/window.ts";

async function read(window, size = 16, options = {}) {
  const buffer = new Uint8Array(size);
  const count = await window.terminal.read(buffer, options);
  return count && new TextDecoder().decode(buffer.subarray(0, count));
}

const isPending = (promise) =>
  Promise.race([promise.then(() => false), pause(150).then(() => true)]);

Deno.test("raw, cbreak and noEcho set what they say", async () => {
  await using window = new Window();
  const cases = {
    raw: "-echo -icanon -isig -iexten -opost -icrnl -ixon",
    cbreak: "-echo -icanon isig opost icrnl",
    noEcho: "-echo icanon isig",
  };
  for (const [method, words] of Object.entries(cases)) {
    using _ = window.terminal[method]();
    for (const word of words.split(" ")) {
      assert(window.has(word), `${method}: ${word}`);
    }
  }
  window.assertRestored();
});

Deno.test("guards on two Terminals may be released in any order", async () => {
  await using window = new Window();
  using second = Terminal.open({ fd: window.pty.slave });
  const first = window.terminal.getAttributes();
  const change = fc.record({
    flags: fc.dictionary(
      fc.constantFrom("ECHO", "ICANON", "ISIG", "OPOST"),
      fc.boolean(),
    ),
    min: fc.nat(255),
    chars: fc.constantFrom({}, { EOF: "^B" }, { EOF: null }),
  }, { requiredKeys: [] });
  fc.assert(
    fc.property(fc.array(fc.tuple(change, fc.boolean(), fc.nat())), (steps) => {
      const held = steps.map(([changes, onSecond, order]) => (
        {
          changes,
          order,
          guard: (onSecond ? second : window.terminal).apply(changes),
        }
      ));
      for (const step of held.toSorted((a, b) => a.order - b.order)) {
        step.guard.release();
        step.guard.release();
        held.splice(held.indexOf(step), 1);
        const expected = held.reduce(
          (termios, { changes }) => termios.with(changes),
          first,
        );
        assertEquals(second.getAttributes().toSaved(), expected.toSaved());
      }
    }),
    { seed: 1 },
  );
  window.assertRestored();
});

Deno.test("/dev/tty and stdin are one device", async () => {
  await using window = new Window().run(({ Terminal }, report) => {
    const [a, b] = [Terminal.open(), Terminal.open({ path: "/dev/tty" })];
    const [outer, inner] = [a.raw(), b.noEcho()];
    outer.release();
    const { ECHO, ICANON } = a.getAttributes().flags;
    report([ECHO, ICANON]);
    inner.release();
  });
  await window.reports([false, true]);
  await window.exit();
  window.assertRestored();
});

Deno.test("setAttributes outlasts guards and the process", async () => {
  await using window = new Window().run(({ Terminal }) => {
    const terminal = Terminal.open();
    terminal.raw();
    terminal.setAttributes(
      terminal.getAttributes().with({ chars: { EOF: "^G" }, min: 4 }),
    );
  });
  assertEquals(await window.exit(), 0);
  const after = window.stty("-g");
  window.stty(window.before, "eof", "^G", "min", "4");
  assertEquals(after, window.stty("-g"));
});

Deno.test("MIN 0, TIME 0: returns at once", async () => {
  await using window = new Window();
  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 0,
  });
  assertEquals([
    await read(window),
    window.terminal.readSync(new Uint8Array(4)),
  ], [0, 0]);
  window.type("ab");
  assert(await window.terminal.poll(5000));
  assertEquals(await read(window), "ab");
});

Deno.test("MIN 0, TIME > 0: a byte or the timer", async () => {
  await using window = new Window();
  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 3,
  });
  const timed = read(window);
  assert(await isPending(timed));
  assertEquals([await timed, window.terminal.readSync(new Uint8Array(4))], [
    0,
    0,
  ]);
  const served = read(window);
  window.type("x");
  assertEquals(await served, "x");
});

Deno.test("MIN > 0, TIME 0: MIN bytes, or a full buffer", async () => {
  await using window = new Window();
  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 3,
    time: 0,
  });
  const whole = read(window);
  window.type("ab");
  assert(await isPending(whole));
  window.type("c");
  assertEquals(await whole, "abc");
  window.type("de");
  assertEquals(await read(window, 2), "de");
  window.type("fgh");
  assertEquals(window.terminal.readSync(new Uint8Array(8)), 3);
  assertStringIncludes(window.stty("-a"), "min = 3;");
});

Deno.test("MIN > 0, TIME > 0: the timer runs only between bytes", async () => {
  await using window = new Window();
  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 3,
    time: 1,
  });
  const short = read(window);
  assert(await isPending(short));
  window.type("a");
  assertEquals(await short, "a");
  window.type("z");
  assertEquals(window.terminal.readSync(new Uint8Array(8)), 1);

  using _slow = window.terminal.apply({ time: 200 });
  const whole = read(window);
  window.type("b");
  assert(await isPending(whole));
  window.type("cd");
  assertEquals(await whole, "bcd");
});

Deno.test("a cancelled read loses nothing", async () => {
  await using window = new Window();
  for (const time of [0, 200]) {
    using _ = window.terminal.apply({ flags: { ICANON: false }, min: 3, time });
    window.type("ab");
    await assertRejects(
      () => read(window, 8, { signal: AbortSignal.timeout(50) }),
      DOMException,
    );
    window.type("c");
    assertEquals(await read(window), "abc");
  }
});

Deno.test("a read gives lines, then null for EOF, a hang-up and a close", async () => {
  await using window = new Window();
  window.type("one\rtwo\r\x04");
  assertEquals([await read(window), await read(window), await read(window)], [
    "one\n",
    "two\n",
    null,
  ]);
  const other = Terminal.open({ path: window.pty.path });
  const closed = other.read(new Uint8Array(1));
  other.close();
  assertEquals(await closed, null);
  assertThrows(() => other.size(), TerminalError, "closed");

  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 200,
  });
  const pending = read(window);
  window.pty.hangUp();
  assertEquals([await pending, window.terminal.readSync(new Uint8Array(1))], [
    null,
    null,
  ]);
  assertEquals(
    assertThrows(
      () => window.terminal.write("x"),
      SystemCallError,
      window.pty.path,
    ).code,
    "EIO",
  );
});

Deno.test("size, flush, flow, drain and sendBreak", async () => {
  await using window = new Window({ columns: 0, rows: 0 });
  const { terminal } = window;
  assertEquals(terminal.size(), { columns: 80, rows: 24 });
  window.resize(100, 7);
  assertEquals(terminal.size(), { columns: 100, rows: 7 });

  using _ = terminal.raw();
  const discards = [
    () => terminal.flush("input"),
    () => terminal.setAttributes(terminal.getAttributes(), { when: "flush" }),
  ];
  for (const discard of discards) {
    window.type("x");
    assert(await terminal.poll(5000));
    terminal.setAttributes(terminal.getAttributes(), { when: "drain" });
    assert(await terminal.poll(0));
    discard();
    assert(!await terminal.poll(20));
  }
  terminal.flow("suspend-input");
  terminal.flow("resume-input");
  terminal.sendBreak();
  terminal.write("ok");
  terminal.drain();
  await window.until(() => assertEquals(window.output, "\x13\x11ok"));
  assertThrows(
    () => terminal.flush("in"),
    InvalidValueError,
    "input, output, both",
  );
});

Deno.test("select serves where poll does not", async () => {
  await using window = new Window();
  using _ = window.terminal.raw();
  platform().waitWith = "select";
  try {
    assert(!await window.terminal.poll(20));
    await assertRejects(
      () => read(window, 1, { signal: AbortSignal.timeout(20) }),
      DOMException,
    );
    const pending = read(window);
    window.type("s");
    assertEquals(await pending, "s");
  } finally {
    platform().waitWith = "poll";
  }
});

Deno.test("what cannot be opened says why", () => {
  assertThrows(
    () => Terminal.open({ path: "/dev/null" }),
    NotATerminalError,
    "/dev/null",
  );
  const missing = assertThrows(
    () => Terminal.open({ path: "/dev/none" }),
    SystemCallError,
    "Check the path",
  );
  assertEquals([missing.call, missing.device, missing.code], [
    "open",
    "/dev/none",
    "ENOENT",
  ]);
  assertEquals(
    assertThrows(() => Terminal.open({ fd: 9999 }), SystemCallError).code,
    "EBADF",
  );
  assertThrows(() => Terminal.open("/dev/tty"), InvalidValueError, "{ path }");
});

Deno.test("importing needs no permission, and using names the one it needs", async () => {
  const { stdout } = await runDetached(
    async ({ KeyDecoder, password }, report) => {
      report(new KeyDecoder().push(Uint8Array.of(3))[0].chord);
      report(await password("").catch(String));
    },
    "",
    { flags: "" },
  );
  assertStringIncludes(stdout, '"ctrl+c"\n"FfiPermissionError');
  assertStringIncludes(stdout, "--allow-ffi");
});

Deno.test("a grant for libc alone is enough, errno included", async () => {
  await using window = new Window().run(
    async ({ readKey, Terminal }, report) => {
      try {
        Terminal.open({ path: "/dev/none" });
      } catch (error) {
        report(error.code);
      }
      report(await readKey({ timeout: 0 }));
    },
    { flags: `--allow-ffi=${platform().libcPaths.join(",")}` },
  );
  await window.reports("ENOENT");
  await window.reports(null);
});

Deno.test("a read-only stdin still shows the prompt", async () => {
  await using window = new Window();
  window.shell(
    `${
      commandOf(async ({ password }, report) => report(await password("Key:")))
    } </dev/tty`,
  );
  await window.sees("Key:");
  window.type("s\r");
  await window.reports("s");
});

Deno.test("a loop of empty reads or polls lets timers run", async () => {
  await using window = new Window();
  using _ = window.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 0,
  });
  for (const look of [() => read(window), () => window.terminal.poll(0)]) {
    let hasRun = false;
    setTimeout(() => hasRun = true);
    for (let tries = 0; !hasRun && tries < 100_000; tries++) await look();
    assert(hasRun);
  }
});
