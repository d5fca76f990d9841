import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  InterruptError,
  InvalidValueError,
  keys,
  listen,
  readKey,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { onDrivenClock } from "../support/clock.ts";
import { redrawn, start } from "../support/tasks.ts";
import { commandOf, onBothBackends, pause, Tty } from "../support/tty.ts";

onBothBackends(
  "a loop that polls gets every key unechoed, and lets timers run",
  async () => {
    for (const frameMs of [0, 70]) {
      await using tty = new Tty().run(async ({ listen }, report, frameMs) => {
        using input = listen();
        setTimeout(() => report("timer"), 10);
        const seen = [];
        while (seen.at(-1) !== "q") {
          const event = await input.read({ timeout: 0 });
          if (event) seen.push(event.chord);
          else if (frameMs) {
            await new Promise((next) => setTimeout(next, frameMs));
          }
        }
        report(seen);
      }, { argument: frameMs });
      await tty.reports("timer");
      for (const key of ["\x1b[A", "\x7f", "c", "\x7f", "\r", "q"]) {
        tty.type(key);
        await pause(25);
      }
      await tty.reports(["up", "backspace", "c", "backspace", "enter", "q"]);
      await tty.exit();
      assertEquals(tty.lines, []);
      tty.assertRestored();
    }
  },
);

onBothBackends(
  "a password typed during work between prompts is not echoed",
  async () => {
    await using tty = new Tty().run(
      async ({ listen, text, password }, report) => {
        using _ = listen();
        const name = await text("Name");
        report("working");
        await new Promise((resolve) => setTimeout(resolve, 300));
        report([name, await password("Key")]);
      },
    );
    await tty.sees("Name");
    tty.type("ann\r");
    await tty.reports("working");
    tty.type("hunter");
    await pause(100);
    tty.type("X\x7f2\r");
    await tty.reports(["ann", "hunter2"]);
    await tty.exit();
    assert(!tty.output.includes("hunter"));
    tty.assertRestored();
  },
);

onBothBackends("Ctrl-C acts while nobody reads, in any encoding", async () => {
  await Promise.all(["\x03", "\x1b[99;5u"].map(async (key) => {
    await using tty = new Tty().run(async ({ listen }, report) => {
      using _ = listen({ keyboard: "enhanced" });
      report("held");
      await new Promise((resolve) => setTimeout(resolve, 40_000));
    });
    await tty.reports("held");
    tty.type(`abc${key}`);
    assertEquals(await tty.exit(), "SIGINT");
    tty.assertRestored();
  }));
});

onBothBackends("while a task runs, that Ctrl-C is the task's", async () => {
  await using tty = new Tty().run(async ({ listen, task }, report) => {
    using input = listen();
    const work = () => (report("working"),
      new Promise((resolve) => setTimeout(resolve, 40_000)));
    await task("Work", work, { onInterrupt: "throw" }).catch(({ name }) =>
      report(name)
    );
    report((await input.read()).chord);
  });
  await tty.reports("working");
  tty.type("\x03");
  await tty.reports("InterruptError");
  tty.type("k");
  await tty.reports("k");
});

onBothBackends("one that is never released lets the process end", async () => {
  await using tty = new Tty().run(async ({ listen }) => {
    listen({ mouse: true });
    await new Promise((resolve) => setTimeout(resolve, 150));
  });
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

Deno.test("a read that waits behind another obeys its own time-out and signal", () =>
  onDrivenClock(async (clock) => {
    using tty = new TestTerminal();
    using input = listen();
    const controller = new AbortController();
    const { signal } = controller;
    const first = input.read();
    assertEquals([await input.read({ timeout: 30 }), clock.now()], [null, 30]);
    const aborted = [
      input.read({ signal }),
      input.read({ signal, timeout: 99 }),
    ];
    const later = [input.read(), input.read()];
    controller.abort(new RangeError("Enough"));
    await Promise.all(
      [...aborted, input.read({ signal })].map((read) =>
        assertRejects(() => read, RangeError, "Enough")
      ),
    );
    assertEquals(clock.now(), 30);
    for (const key of "abc") {
      tty.type(key);
      await clock.pause(10);
    }
    const events = await Promise.all([first, ...later]);
    assertEquals(events.map(({ name }) => name), ["a", "b", "c"]);
  }));

Deno.test("a read may time out or be aborted, and the listener goes on", async () => {
  using tty = new TestTerminal();
  using input = listen();
  assertEquals(await input.read({ timeout: 5 }), null);
  await assertRejects(
    () => input.read({ signal: AbortSignal.timeout(5) }),
    DOMException,
  );
  await assertRejects(() => input.read({ timeout: -1 }), InvalidValueError);
  const [first, second] = [input.read(), input.read()];
  assertEquals(await input.read({ timeout: 0 }), null);
  tty.type("abc");
  tty.paste("text");
  assertEquals([(await first).name, (await second).name], ["a", "b"]);
  for await (const _ of input) break;
  assertEquals([input.hasEnded, (await input.read()).text], [false, "text"]);
  const last = input.read();
  input.release();
  assertEquals([await last, await input.read(), input.hasEnded], [
    null,
    null,
    true,
  ]);
});

Deno.test("it ends with the terminal, its signal, or a Ctrl-C that is reported", async () => {
  const tty = new TestTerminal();
  const stop = new AbortController();
  using aborted = listen({ signal: stop.signal });
  stop.abort();
  assert(aborted.hasEnded);
  await assertRejects(() => aborted.read(), DOMException);

  using interrupted = listen();
  tty.press("a", "ctrl+c");
  await pause(100);
  assert(!interrupted.hasEnded);
  await assertRejects(() => interrupted.read(), InterruptError);
  assert(interrupted.hasEnded);

  using input = listen();
  tty[Symbol.dispose]();
  assertEquals([await input.read(), input.hasEnded], [null, true]);
});

Deno.test("Esc stays a key of its own while nobody reads", async () => {
  using tty = new TestTerminal();
  using input = listen({ escapeTimeout: 10 });
  tty.type("\x1b");
  await pause(250);
  tty.type("a");
  assertEquals([(await input.read()).chord, (await input.read()).chord], [
    "escape",
    "a",
  ]);
});

Deno.test("readKey waits for a press of a key that is no modifier", async () => {
  using tty = new TestTerminal();
  tty.type("\x1b[13;1:2u\x1b[13;1:3u\x1b[57441;2u\x1b[57358u\x1b[97;2;65u");
  assertEquals((await readKey({ keyboard: "full" })).text, "A");
});

onBothBackends(
  "a release that is on its way never reaches the shell",
  async () => {
    const full = '{ keyboard: "full" }';
    const [q, qUp] = ["\x1b[113;;113u", "\x1b[113;1:3u"];
    const cases = [
      [`await readKey(${full})`, q, qUp],
      [`for await (const _ of keys(${full})) break`, q, qUp],
      [`using input = listen(${full}); await input.read()`, q, qUp],
      [`for await (const _ of keys(${full}));`, "\x1b[99;5u", "\x1b[99;5:3u"],
      [
        `listen(${full}); await new Promise((next) => setTimeout(next, 40_000))`,
        "\x1b[99;5u",
        "\x1b[99;5:3u",
      ],
      [
        `for await (const { name } of keys(${full})) if (name === "up") break`,
        `${q}\x1b[A`,
        `${qUp}\x1b[1;1:3A`,
      ],
      [
        "for await (const _ of events({ mouse: true })) break",
        "\x1b[<0;1;1M",
        "\x1b[<0;1;1m",
      ],
    ];
    for (const some of [cases.slice(0, 3), cases.slice(3)]) {
      await Promise.all(some.map(async ([code, press, release]) => {
        const command = commandOf(
          `async ({ readKey, keys, listen, events }) => { ${code} }`,
        );
        await using tty = new Tty({ answers: false }).shell(
          `trap : INT; ${command}; echo ended; read line; echo "$line"`,
        );
        await tty.until(() => tty.modes.length > 0);
        tty.type(press);
        await tty.until(() => tty.output.includes("\x1b[c"));
        assertEquals(tty.modes, []);
        await pause(50);
        tty.type(`${release}\x1b[?62c`);
        assertEquals(await tty.line(), "ended");
        tty.type("ls\r");
        assertEquals([code, await tty.line()], [code, "ls"]);
        tty.assertRestored();
      }));
    }
  },
);

onBothBackends(
  "a read after a long pause keeps the process alive",
  async () => {
    await using tty = new Tty().run(async ({ listen }, report) => {
      using input = listen();
      for (let round = 0; round < 5; round++) {
        await new Promise((resolve) => setTimeout(resolve, 70));
        await input.read({ timeout: 0 });
      }
      report("done");
    });
    await tty.reports("done");
  },
);

onBothBackends(
  "keys typed during a task all reach read, and an Enter no prompt",
  async () => {
    await using tty = start(async ({ listen, task, confirm }, step) => {
      using input = listen({ signals: false, escapeTimeout: 20 });
      await task("One", step);
      const chords = [];
      while (chords.length < 4) chords.push((await input.read()).chord);
      await task("Two", step);
      console.log(chords.join(), await confirm("Sure?", { default: true }));
    });
    for (
      const [name, typed] of [["One", ["\r", "\x1b", "b", "\x03"]], ["Two", [
        "\r",
      ]]]
    ) {
      await tty.sees(name);
      for (const key of typed) {
        tty.type(key);
        await redrawn(tty, name);
      }
      tty.child.kill("SIGUSR2");
    }
    await tty.sees("Sure?");
    tty.type("n");
    await tty.sees("enter,escape,b,ctrl+c false");
  },
);

Deno.test("an inner stream without signals keeps Ctrl-C from an outer listener", async () => {
  using tty = new TestTerminal();
  using _ = listen();
  const chords = [];
  await pause(70);
  tty.press("a");
  for await (const { chord } of keys({ signals: false })) {
    if (chords.push(chord) === 2) break;
    tty.press("ctrl+c");
    await pause(100);
  }
  assertEquals(chords, ["a", "ctrl+c"]);
});

Deno.test("with FFI, fg after bg gives a resize even if nobody was reading", async () => {
  const command = commandOf(async ({ listen }) => {
    using input = listen();
    const alive = setInterval(() => {}, 1000);
    await new Promise((resolve) => {
      Deno.addSignalListener("SIGUSR2", resolve);
      console.log(`pid ${Deno.pid}`);
    });
    console.log(`got ${(await input.read()).type}`, clearInterval(alive));
  });
  await using tty = new Tty({ columns: 300 }).shell("exec bash --norc -i >&2");
  tty.type(`${command}\r`);
  await tty.sees("pid ");
  tty.type("\x1a");
  await tty.sees("Stopped");
  tty.type("bg; sleep 0.2; fg\r");
  await tty.until(() =>
    tty.output.includes("fg\r\n") && tty.has("-icanon") &&
    tty.output.split(".js").length > 4 && tty.modes.length > 0
  );
  Deno.kill(Number(/pid (\d+)/.exec(tty.output)[1]), "SIGUSR2");
  await tty.sees("got resize");
});
