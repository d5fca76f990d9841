import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  cursorPosition,
  events,
  InterruptError,
  InvalidValueError,
  keyboardSupport,
  keys,
  password,
  readKey,
  readLine,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { onDrivenClock, stopClock } from "../support/clock.ts";
import { onBothBackends, pause, Tty } from "../support/tty.ts";

const chordOf = async (pending) => (await pending).value.chord;

Deno.test("a lone ESC is timed by MIN 0 and TIME 1", async () => {
  await using tty = new Tty();
  const stream = keys({ terminal: tty.terminal });
  const first = stream.next();
  assertStringIncludes(tty.stty("-a"), "min = 0; time = 1;");
  assert(tty.has("opost"));
  tty.type("\x1b");
  assertEquals(await chordOf(first), "escape");
  tty.type("[\x1b\x1b");
  assertEquals([
    await chordOf(stream.next()),
    await chordOf(stream.next()),
    await chordOf(stream.next()),
  ], ["[", "escape", "escape"]);
  await stream.return();
  tty.assertRestored();
});

Deno.test("the driver's TIME times a lone Esc, with no clock of ours", async () => {
  using _clock = stopClock();
  await using tty = new Tty();
  const { terminal } = tty;
  for (const [escapeTimeout, atLeastMs] of [[undefined, 80], [300, 280]]) {
    const key = readKey({ terminal, escapeTimeout });
    const start = performance.now();
    tty.type("\x1b");
    assertEquals((await tty.settle(key)).chord, "escape");
    assert(performance.now() - start > atLeastMs);
  }
  const answer = readLine("> ", { terminal, mode: "vi" });
  await tty.sees(">");
  tty.type("ab\x1b");
  // In vi, Esc moves the cursor back onto the last character.
  await tty.shows(["> ab"], [0, 3]);
  tty.type("x\r");
  assertEquals(await tty.settle(answer), "a");
});

Deno.test("escapeTimeout takes any number of milliseconds", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  for (const [escapeTimeout, time] of [[0, 0], [25, 0], [200, 2], [400, 4]]) {
    const key = readKey({ terminal, escapeTimeout });
    assertStringIncludes(tty.stty("-a"), `time = ${time};`);
    tty.type("\x1b");
    assertEquals((await key).chord, "escape");
  }
  const slow = readKey({ terminal, escapeTimeout: 30_050 });
  tty.type("\x1b");
  await pause(250);
  tty.type("[A");
  assertEquals((await slow).chord, "up");
  await assertRejects(
    () => readKey({ terminal, escapeTimeout: -1 }),
    InvalidValueError,
    "escapeTimeout",
  );
});

Deno.test("a plainly unfinished tail waits for a slow link, but not for ever", async () => {
  const cases = [
    ["\x1b[1;", 1100, "5A", "chord", "ctrl+up"],
    ["\x1b[1;", 1300, "5A", "type", "unknown"],
    ["\x1b[200~a\x1b[2", 1900, "01~", "text", "a"],
    ["\x1b[200~b", 2100, "\x1b[201~", "incomplete", true],
  ];
  for (const [head, gapMs, tail, field, expected] of cases) {
    await onDrivenClock(async (clock) => {
      using tty = new TestTerminal();
      const stream = events();
      const next = stream.next();
      tty.type(head);
      await clock.pause(gapMs);
      tty.type(tail);
      assertEquals((await next).value[field], expected);
      await stream.return();
    });
  }
});

Deno.test("half a character waits for the rest longer than ESC would", async () => {
  using _clock = stopClock();
  await using tty = new Tty();
  const key = readKey({ terminal: tty.terminal });
  tty.type([0xc3]);
  await pause(250);
  tty.type([0xa9]);
  assertEquals((await key).text, "é");
});

Deno.test("no key is lost to a time-out, an abort or a return", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  using _ = terminal.raw();
  const stream = keys({ terminal });
  const cancellers = [
    async () => assertEquals(await readKey({ terminal, timeout: 20 }), null),
    () =>
      assertRejects(
        () => readKey({ terminal, signal: AbortSignal.timeout(20) }),
        DOMException,
      ),
    () =>
      assertRejects(
        () => keys({ terminal, signal: AbortSignal.timeout(20) }).next(),
        DOMException,
      ),
    async () =>
      assertEquals(
        (await Promise.all([stream.next(), stream.return()]))[0].done,
        true,
      ),
  ];
  for (const cancel of cancellers) {
    tty.type("\x1b[1;");
    await cancel();
    tty.type("5A");
    assertEquals((await readKey({ terminal })).chord, "ctrl+up");
  }
});

Deno.test("Esc reaches a loop of short time-outs, and outlives an abort", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  using _ = terminal.raw();
  tty.type("\x1b");
  let key;
  for (let tries = 0; !key && tries < 1000; tries++) {
    key = await readKey({ terminal, timeout: 10 });
  }
  assertEquals(key.chord, "escape");

  tty.type("\x1b");
  await terminal.poll(5000);
  await assertRejects(
    () => readKey({ terminal, signal: AbortSignal.timeout(1) }),
    DOMException,
  );
  await pause(120);
  tty.type("a");
  assertEquals([
    (await readKey({ terminal })).chord,
    (await readKey({ terminal })).chord,
  ], ["escape", "a"]);
});

onBothBackends(
  "a cancelled wait lets the process end, and leaves stdin blocking",
  async () => {
    await using tty = new Tty().run(async ({ keys, readKey }, report) => {
      await readKey({ timeout: 10 });
      await readKey({ signal: AbortSignal.timeout(10) }).catch(() => {});
      const stream = keys();
      const first = stream.next();
      report(
        parseInt(
          /flags:\s*(\d+)/.exec(
            Deno.readTextFileSync("/proc/self/fdinfo/0"),
          )[1],
          8,
        ) & 0o4000,
      );
      await first;
      await stream.return();
    }, { flags: "-A" });
    await tty.reports(0);
    tty.type("q");
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  },
);

for (
  const [call, typed] of Object.entries({
    "readKey()": "\x1b[A",
    "password('')": "one\r",
    "readLine('')": "\x1b[200~one\x1b[201~\r",
    "confirm('')": "y",
    "select('', ['a'])": "\r",
    "multiSelect('', ['a'])": " \r",
  })
) {
  onBothBackends(`${call} leaves what follows to a child`, async () => {
    await using tty = new Tty().run(
      `async (ttykit) => {
      await ttykit.${call};
      await new Deno.Command("sh", { args: ["-c", "head -c5; echo"], stdin: "inherit" }).spawn().status;
    }`,
      { flags: "-A" },
    );
    await tty.until(() => tty.has("-icanon"));
    tty.type(`${typed}hello`);
    assertEquals(await tty.line(), "hello");
  });
}

Deno.test("CR LF in one burst is one Enter, also across prompts", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const answers = Promise.all(
    [1, 2, 3].map(() => readLine("> ", { terminal })),
  );
  tty.type("a\r\nb\r");
  await tty.shows(["> a", "> b", ">"]);
  tty.type("\n");
  assertEquals(await answers, ["a", "b", ""]);
});

onBothBackends("events turns its modes on and off", async () => {
  await using tty = new Tty().run(async ({ events }, report) => {
    for await (
      const event of events({ mouse: true, focus: true, keyboard: "enhanced" })
    ) {
      report(event.chord ?? event.text ?? event.columns ?? event.type);
      if (event.chord === "q") break;
    }
  });
  await tty.until(() =>
    assertEquals(tty.modes, ["1000", "1004", "1006", "2004", "4", "kitty 1"])
  );
  tty.type("\x1b[13;2u\x1b[200~\x03\x1b[201~\x1b[<0;1;1M\x1b[I");
  for (const expected of ["shift+enter", "\x03", "mouse", "focus"]) {
    await tty.reports(expected);
  }
  tty.resize(50, 10);
  await tty.reports(50);
  tty.type("q");
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

Deno.test("with signals off, signal keys are keys", async () => {
  await using tty = new Tty();
  const stream = keys({ terminal: tty.terminal, signals: false });
  const first = stream.next();
  tty.type("\x03\x1a\x1c\x13");
  const rest = [stream.next(), stream.next(), stream.next()];
  assertEquals(await Promise.all([first, ...rest].map(chordOf)), [
    "ctrl+c",
    "ctrl+z",
    "ctrl+\\",
    "ctrl+s",
  ]);
  await stream.return();
});

Deno.test("the interrupt key is the person's own, in any encoding", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const interrupts = async (input) => {
    const key = readKey({ terminal });
    tty.type(input);
    await assertRejects(() => key, InterruptError);
  };
  for (
    const input of ["\x03", "\x1b[99;5u", "\x1b[27;5;99~", "\x1b[1089::99;69u"]
  ) await interrupts(input);
  tty.configure("intr", "^X");
  const key = readKey({ terminal });
  tty.type("\x03");
  assertEquals((await key).chord, "ctrl+c");
  await interrupts("\x18");
});

Deno.test("queries keep the keys typed meanwhile", async () => {
  await using tty = new Tty({ answers: false });
  const { terminal } = tty;
  const position = cursorPosition({ terminal, timeout: 20_000 });
  tty.type("a\x1b[Bb\x1b[1;5R");
  assertEquals(await position, { row: 1, column: 5 });
  assertEquals([
    (await readKey({ terminal })).chord,
    (await readKey({ terminal })).chord,
  ], ["a", "down"]);
  const byte = new Uint8Array(1);
  assertEquals([await terminal.read(byte), byte[0]], [1, 98]);

  for (
    const [replies, expected] of [["\x1b[?0u", "kitty"], [
      "\x1b[>4;0m",
      "modifyOtherKeys",
    ], ["", "none"]]
  ) {
    const support = keyboardSupport({ terminal, timeout: 20_000 });
    tty.type(`${replies}\x1b[?62c`);
    assertEquals(await support, expected);
  }
  assertEquals(await cursorPosition({ terminal, timeout: 20 }), null);
  tty.assertRestored();
});

Deno.test("prompts started together take turns, ahead of any stream", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const older = keys({ terminal });
  const olderKey = older.next();
  const answers = Promise.all([
    password("One:", { terminal }),
    readLine("Two: ", { terminal }),
  ]);
  const newerKey = readKey({ terminal });
  await tty.shows(["? One:"]);
  tty.type("secret\rplain\rxy");
  assertEquals(
    [await answers, (await newerKey).chord, await chordOf(olderKey)],
    [["secret", "plain"], "x", "y"],
  );
  await older.return();
  await tty.shows(["✓ One:", "Two: plain"]);
  tty.assertRestored();
});

Deno.test("a prompt inside a keys() loop has the keys until it ends", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  using _ = terminal.raw();
  tty.type("apsecret\rbq");
  const seen = [];
  for await (const { name } of keys({ terminal })) {
    seen.push(name === "p" ? await password("Key:", { terminal }) : name);
    if (name === "q") break;
  }
  assertEquals(seen, ["a", "secret", "b", "q"]);
});

onBothBackends(
  "handOver gives a child a cooked terminal and every key",
  async () => {
    await using tty = new Tty().run(
      async ({ events, Terminal }, report) => {
        using terminal = Terminal.open({ termios: "optional" });
        const args = [
          "-c",
          "trap 'echo caught' INT; head -c2; echo; cat; true",
        ];
        for await (const { name } of events({ keyboard: "enhanced" })) {
          if (name === "e") {
            await terminal.handOver(() =>
              new Deno.Command("sh", { args }).spawn().status
            );
          }
          report(name);
        }
      },
      { flags: "-A" },
    );
    await tty.until(() => tty.has("-icanon"));
    tty.type("ehi");
    assertEquals(await tty.line(), "hi");
    await tty.pump();
    tty.assertRestored();
    tty.type("cat runs\r");
    assertEquals(await tty.line(), "cat runs");
    tty.type("\x03");
    assertEquals(await tty.line(), "caught");
    await tty.reports("e");
    await tty.until(() => assertEquals(tty.modes, ["2004", "4", "kitty 1"]));
    tty.type("z");
    await tty.reports("z");
  },
);
