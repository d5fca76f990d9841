import fc from "npm:fast-check@4.11.0";
import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { platform } from "../../ffi/platform.ts";
import {
  InvalidValueError,
  NotATerminalError,
  SystemCallError,
  Terminal,
  TerminalError,
} from "../../mod.ts";
import {
  commandOf,
  onBothBackends,
  pause,
  runDetached,
  Tty,
} from "../support/tty.ts";

async function read(tty, size = 16, options = {}) {
  const buffer = new Uint8Array(size);
  const count = await tty.terminal.read(buffer, options);
  return count && new TextDecoder().decode(buffer.subarray(0, count));
}

const isPending = (promise) =>
  Promise.race([promise.then(() => false), pause(150).then(() => true)]);

Deno.test("raw, cbreak and noEcho set what they say", async () => {
  await using tty = new Tty();
  const cases = {
    raw: "-echo -icanon -isig -iexten -opost -icrnl -ixon",
    cbreak: "-echo -icanon isig opost icrnl",
    noEcho: "-echo icanon isig",
  };
  for (const [method, words] of Object.entries(cases)) {
    using _ = tty.terminal[method]();
    for (const word of words.split(" ")) {
      assert(tty.has(word), `${method}: ${word}`);
    }
  }
  tty.assertRestored();
});

Deno.test("guards on two Terminals may be released in any order", async () => {
  await using tty = new Tty();
  using second = Terminal.open({ fd: tty.pty.slave });
  const first = tty.terminal.getAttributes();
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
          guard: (onSecond ? second : tty.terminal).apply(changes),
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
  tty.assertRestored();
});

Deno.test("/dev/tty and stdin are one device", async () => {
  await using tty = new Tty().run(({ Terminal }, report) => {
    const [a, b] = [Terminal.open(), Terminal.open({ path: "/dev/tty" })];
    const [outer, inner] = [a.raw(), b.noEcho()];
    outer.release();
    const { ECHO, ICANON } = a.getAttributes().flags;
    report([ECHO, ICANON]);
    inner.release();
  });
  await tty.reports([false, true]);
  await tty.exit();
  tty.assertRestored();
});

Deno.test("setAttributes outlasts guards and the process", async () => {
  await using tty = new Tty().run(({ Terminal }) => {
    const terminal = Terminal.open();
    terminal.raw();
    terminal.setAttributes(
      terminal.getAttributes().with({ chars: { EOF: "^G" }, min: 4 }),
    );
  });
  assertEquals(await tty.exit(), 0);
  const after = tty.stty("-g");
  tty.stty(tty.before, "eof", "^G", "min", "4");
  assertEquals(after, tty.stty("-g"));
});

Deno.test("MIN 0, TIME 0: returns at once", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 0,
  });
  assertEquals([
    await read(tty),
    tty.terminal.readSync(new Uint8Array(4)),
  ], [0, 0]);
  tty.type("ab");
  assert(await tty.terminal.poll(5000));
  assertEquals(await read(tty), "ab");
});

Deno.test("MIN 0, TIME > 0: a byte or the timer", async () => {
  await using tty = new Tty();
  const timedBy = (time) =>
    tty.terminal.apply({ flags: { ICANON: false }, min: 0, time });
  using _short = timedBy(3);
  const start = performance.now();
  assertEquals(await read(tty), 0);
  assert(performance.now() - start > 250);
  assertEquals(tty.terminal.readSync(new Uint8Array(4)), 0);

  using _long = timedBy(255);
  const served = read(tty);
  assert(await isPending(served));
  tty.type("x");
  assertEquals(await served, "x");
});

Deno.test("MIN > 0, TIME 0: MIN bytes, or a full buffer", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.apply({
    flags: { ICANON: false },
    min: 3,
    time: 0,
  });
  const whole = read(tty);
  tty.type("ab");
  assert(await isPending(whole));
  tty.type("c");
  assertEquals(await whole, "abc");
  tty.type("de");
  assertEquals(await read(tty, 2), "de");
  tty.type("fgh");
  assertEquals(tty.terminal.readSync(new Uint8Array(8)), 3);
  assertStringIncludes(tty.stty("-a"), "min = 3;");
});

Deno.test("MIN > 0, TIME > 0: the timer runs only between bytes", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.apply({
    flags: { ICANON: false },
    min: 3,
    time: 1,
  });
  const short = read(tty);
  assert(await isPending(short));
  tty.type("a");
  assertEquals(await short, "a");
  tty.type("z");
  assertEquals(tty.terminal.readSync(new Uint8Array(8)), 1);

  using _slow = tty.terminal.apply({ time: 200 });
  const whole = read(tty);
  tty.type("b");
  assert(await isPending(whole));
  tty.type("cd");
  assertEquals(await whole, "bcd");
});

Deno.test("a cancelled read loses nothing", async () => {
  await using tty = new Tty();
  for (const time of [0, 200]) {
    using _ = tty.terminal.apply({ flags: { ICANON: false }, min: 3, time });
    tty.type("ab");
    await assertRejects(
      () => read(tty, 8, { signal: AbortSignal.timeout(50) }),
      DOMException,
    );
    tty.type("c");
    assertEquals(await read(tty), "abc");
  }
});

Deno.test("a read gives lines, then null for EOF, a hang-up and a close", async () => {
  await using tty = new Tty();
  tty.type("one\rtwo\r\x04");
  assertEquals([await read(tty), await read(tty), await read(tty)], [
    "one\n",
    "two\n",
    null,
  ]);
  const other = Terminal.open({ path: tty.pty.path });
  const closed = other.read(new Uint8Array(1));
  other.close();
  assertEquals(await closed, null);
  assertThrows(() => other.size(), TerminalError, "closed");

  using _ = tty.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 200,
  });
  const pending = read(tty);
  tty.pty.hangUp();
  assertEquals([await pending, tty.terminal.readSync(new Uint8Array(1))], [
    null,
    null,
  ]);
  assertEquals(
    assertThrows(
      () => tty.terminal.write("x"),
      SystemCallError,
      tty.pty.path,
    ).code,
    "EIO",
  );
});

Deno.test("size, flush, flow, drain and sendBreak", async () => {
  await using tty = new Tty({ columns: 0, rows: 0 });
  const { terminal } = tty;
  assertEquals(terminal.size(), { columns: 80, rows: 24 });
  tty.resize(100, 7);
  assertEquals(terminal.size(), { columns: 100, rows: 7 });

  using _ = terminal.raw();
  const discards = [
    () => terminal.flush("input"),
    () => terminal.setAttributes(terminal.getAttributes(), { when: "flush" }),
  ];
  for (const discard of discards) {
    tty.type("x");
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
  await tty.until(() => assertEquals(tty.output, "\x13\x11ok"));
  assertThrows(
    () => terminal.flush("in"),
    InvalidValueError,
    "input, output, both",
  );
});

Deno.test("setSize tells the driver, for good, and keeps a side that is left out", async () => {
  await using tty = new Tty({ columns: 0, rows: 0 });
  const { terminal } = tty;
  terminal.setSize({ rows: 40 });
  assertEquals(tty.stty("size"), "40 0");
  terminal.setSize({ columns: 65535 });
  assertEquals(tty.stty("size"), "40 65535");
  terminal.setSize({ rows: 0, columns: 120 });
  const bad = [
    [{ rows: 1, columns: 65536 }, "65536 as columns"],
    [{ rows: -1 }, "-1 as rows"],
    [{ rows: "40" }, '"40" as rows'],
    [{ rows: Infinity }, "Infinity as rows"],
    [{ cols: 80 }, "{ rows, columns }"],
    [undefined, "{ rows, columns }"],
  ];
  for (const [size, named] of bad) {
    assertThrows(() => terminal.setSize(size), InvalidValueError, named);
  }
  terminal.close();
  assertEquals(tty.stty("size"), "0 120");
});

Deno.test("select serves where poll does not", async () => {
  await using tty = new Tty();
  platform().waitWith = "select";
  try {
    using _ = tty.terminal.raw();
    assert(!await tty.terminal.poll(20));
    await assertRejects(
      () => read(tty, 1, { signal: AbortSignal.timeout(20) }),
      DOMException,
    );
    const pending = read(tty);
    tty.type("s");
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

Deno.test("importing needs no permission, and termios names the one it needs", async () => {
  const { stdout } = await runDetached(
    ({ KeyDecoder, Terminal }, report) => {
      report(new KeyDecoder().push(Uint8Array.of(3))[0].chord);
      try {
        Terminal.open();
      } catch (error) {
        report(String(error));
      }
    },
    "",
    { flags: "" },
  );
  assertStringIncludes(stdout, '"ctrl+c"\n"FfiPermissionError');
  assertStringIncludes(stdout, "--allow-ffi");
  for (const path of platform().libcPaths) assertStringIncludes(stdout, path);
});

Deno.test("a grant for libc alone is enough, errno included", async () => {
  await using tty = new Tty().run(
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
  await tty.reports("ENOENT");
  await tty.reports(null);
});

onBothBackends("a read-only stdin still shows the prompt", async () => {
  await using tty = new Tty();
  tty.shell(
    `${
      commandOf(async ({ password }, report) => report(await password("Key:")))
    } </dev/tty`,
  );
  await tty.sees("Key:");
  tty.type("s\r");
  await tty.reports("s");
});

Deno.test("a loop of empty reads or polls lets timers run", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.apply({
    flags: { ICANON: false },
    min: 0,
    time: 0,
  });
  for (const look of [() => read(tty), () => tty.terminal.poll(0)]) {
    let hasRun = false;
    setTimeout(() => hasRun = true);
    for (let tries = 0; !hasRun && tries < 100_000; tries++) await look();
    assert(hasRun);
  }
});
