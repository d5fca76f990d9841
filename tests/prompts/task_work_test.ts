// What a task shows of real work, and how that work is stopped.

import { assert, assertEquals } from "@std/assert";
import { form, task, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { onDrivenClock } from "../support/clock.ts";
import { begin, bytes, expectRows, shows, start } from "../support/tasks.ts";
import {
  commandOf,
  onBothBackends,
  pause,
  runDetached,
  Tty,
} from "../support/tty.ts";

Deno.test("the last lines of a log show beneath, and go with success", async () => {
  using tty = new TestTerminal({ columns: 20 });
  const { log, resolve, name } = await begin("Work");
  log("one\ntwo");
  log("\x1b[31mred\x1b[0m\x1b[2J");
  await log(bytes("10%\r20", "%\r", "\n\xc3", "\xa9\n\n", "x".repeat(30)));
  await expectRows(tty, [
    "* Work",
    "│ two",
    "│ red",
    "│ 20%",
    "│ é",
    `│ ${"x".repeat(16)}…`,
  ]);
  resolve();
  await name;
  assertEquals(await tty.screen(), ["✓ Work"]);
});

Deno.test("a line with nothing to see takes no row", async () => {
  using tty = new TestTerminal({ rows: 4 });
  const [a, b] = [await begin("A"), await begin("B")];
  for (const line of ["one", "   ", "two", "\t", "", " \r"]) a.log(line);
  b.log("  ");
  await expectRows(tty, ["* A", "│ one", "│ two", "* B"]);
  for (const { resolve } of [a, b]) resolve();
  await Promise.all([a.name, b.name]);
});

Deno.test("a log drops all sequences but colours, wherever they are cut", async () => {
  const output =
    "\x1b[01m\x1b[Ka.c:\x1b[m\x1b[K \x1b[31m\x1b[Kerror\x1b(B\x1b[m " +
    "\x1b]8;;https://gcc.example\x07see\x1b]8;;\x1b\\\x1b[2J\x1b[3A\x1b7\x1bc" +
    "\x1b]0;title\x07\r\x1b[?25h\n\x1b[3";
  for (let at = 0; at <= output.length; at++) {
    using tty = new TestTerminal();
    const { log, reject, name } = await begin("Work");
    await log(bytes(output.slice(0, at), output.slice(at)));
    reject(new Error());
    await name;
    assertEquals(await tty.screen(), ["✗ Work", "│ a.c: error see", "│ ^[[3"]);
  }
});

Deno.test("a sequence that never ends does not hold a log back", async () => {
  using tty = new TestTerminal({ columns: 12 });
  const { log, resolve, name } = await begin("Work");
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  log(readable);
  await writer.write(`\x1b]${"x".repeat(5000)}`);
  await expectRows(tty, ["* Work", "│ ^[]xxxxx…", "│ xxxxxxxx…"]);
  await writer.close();
  resolve();
  await name;
});

Deno.test("blank lines at the end of logs do not hide them from the rows' budget", async () => {
  for (const blank of ["\n", "\x1b[0m\x1b[K\n"]) {
    for (const count of [4, 50]) {
      using tty = new TestTerminal({ rows: 7 });
      const tasks = [await begin("A"), await begin("B"), await begin("C")];
      for (const { log } of tasks) log(`1\n2\n3\n${blank.repeat(count)}`);
      await expectRows(tty, ["* A", "│ 3", "* B", "│ 3", "* C", "│ 3"]);
      for (const { resolve } of tasks) resolve();
      await Promise.all(tasks.map(({ name }) => name));
    }
  }
});

Deno.test("logs share the rows that are left, and never push a task off the top", async () => {
  const linesEach = { 2: 0, 3: 0, 4: 1, 5: 1, 7: 2, 12: 5, 20: 5 };
  for (const [rows, count] of Object.entries(linesEach)) {
    using tty = new TestTerminal({ rows: Number(rows) });
    const tasks = [await begin("A"), await begin("B")];
    for (const { log } of tasks) log("1\n2\n3\n4\n5\n6");
    tasks[1].update("Logged");
    const lines = [..."123456"].slice(6 - count).map((line) => `│ ${line}`);
    await expectRows(tty, ["* A", ...lines, "* Logged", ...lines]);
    for (const { resolve } of tasks) resolve();
    await Promise.all(tasks.map(({ name }) => name));
  }
});

Deno.test("a window of one row shows the first task, and 100% only when it is done", async () => {
  using tty = new TestTerminal({ rows: 1, columns: 10 });
  const tasks = [await begin("A"), await begin("B")];
  tasks[0].update("A", 0.999);
  await expectRows(tty, ["* A 99%"]);
  for (const { resolve } of tasks) resolve();
  await Promise.all(tasks.map(({ name }) => name));
});

Deno.test("a failure keeps an unfinished line, and half a character", async () => {
  using tty = new TestTerminal();
  const { log, reject, name } = await begin("Work");
  await log(bytes("\xc3"));
  log("50%\r");
  reject(new Error());
  await name;
  assertEquals(await tty.screen(), ["✗ Work", "│ \ufffd", "│ 50%"]);
});

Deno.test("after a failure they stay, up to 1,000", async () => {
  using tty = new TestTerminal({ rows: 1010 });
  const { log, reject, name } = await begin("Work");
  for (let line = 1; line <= 3500; line++) log(`line ${line}`);
  reject(new Error());
  await name;
  const screen = await tty.screen();
  assertEquals([screen.length, ...screen.slice(0, 3), screen.at(-1)], [
    1002,
    "✗ Work",
    "│ … +2500",
    "│ line 2501",
    "│ line 3500",
  ]);
});

Deno.test("a flood of output costs bounded memory", async () => {
  const { stdout } = await runDetached(
    `async (_, report) => {
    const { TestTerminal } = await import("${
      import.meta.resolve("../../testing.ts")
    }");
    using tty = new TestTerminal();
    const used = () => (gc(), Deno.memoryUsage().heapUsed);
    await _.task("Work", async ({ log }) => {
      const before = used();
      for (const end of ["\\n", ""]) {
        const chunk = new TextEncoder().encode(("y".repeat(99) + end).repeat(1000));
        await log(ReadableStream.from(Array(200).fill(chunk)));
      }
      report(used() - before < 15e6);
    });
  }`,
    "",
    { flags: "-A --v8-flags=--expose-gc" },
  );
  assertEquals(stdout, "true\n");
});

Deno.test("tasks have a row each, in order, with a count of those that do not fit", async () => {
  using tty = new TestTerminal({ rows: 4 });
  const tasks = [];
  for (const name of "ABCDE") tasks.push(await begin(name));
  tasks[2].log("of C");
  await expectRows(tty, ["* A", "* B", "* C", "… +2"]);
  for (const at of [0, 1, 3]) tasks[at].resolve();
  await expectRows(tty, ["✓ D", "* C", "│ of C", "* E"]);
  tty.press("ctrl+c");
  assertEquals(await Promise.all(tasks.map(({ name }) => name)), [
    "done",
    "done",
    "InterruptError",
    "done",
    "InterruptError",
  ]);
});

onBothBackends("Ctrl-C aborts them all, even if it only throws", async () => {
  await using tty = start(async ({ task }, step) => {
    const results = await Promise.allSettled(
      [..."AB"].map((name) => task(name, step, { onInterrupt: "throw" })),
    );
    console.log(results.map(({ reason }) => reason.name).join());
  });
  await shows(tty, ["earlier", "* A", "* B"]);
  tty.type("\x03");
  await tty.sees("InterruptError,InterruptError");
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

/** Its work is aborted, and cleans up once it is sent SIGUSR2. */
const cleaning = (run) =>
  `async ({ task, text }, step) => {
  const work = async ({ signal }, wait) => {
    try {
      console.error("begun");
      await (wait?.() ?? new Promise((_, reject) => signal.onabort = reject));
    } finally {
      console.error("cleaning");
      await step();
      console.error("clean");
    }
  };
  const [grace, never] = [60_000, () => new Promise(() => {})];
  setInterval(() => {}, 1000);
  await ${run};
}`;

onBothBackends(
  "with grace, the process ends only once the work has",
  async () => {
    const runs = [
      'task("A", work, { grace })',
      'task("A", work, { grace, plain: true })',
      'Promise.all([task("B", never), task("A", work, { grace })])',
      'task("B", () => task("A", work, { grace }))',
      'task("B", () => task("A", work), { grace })',
      'task("B", () => Promise.all([task("C", never, { grace: 0 }), task("A", work)]), { grace })',
      'task("A", (context) => work(context, () => task("B", never, { grace: 0 })), { grace })',
      'task("A", (context) => work(context, () => text("Name")), { grace })',
      'text("Name", { validate: () => task("A", work, { grace }) })',
    ];
    await Promise.all(runs.map(async (run) => {
      await using tty = start(cleaning(run));
      if (run.startsWith("text")) {
        await tty.sees("Name");
        tty.type("\r");
      }
      await tty.sees("begun");
      if (run.includes("=> text")) await tty.sees("Name");
      if (run.includes('"B"')) await tty.sees(" B");
      tty.type("\x03");
      await tty.sees("cleaning");
      tty.child.kill("SIGUSR2");
      assertEquals([run, await tty.exit()], [run, "SIGINT"]);
      assert(tty.lines.includes("clean"), run);
      assert(tty.lines.some((line) => /^ *✗ (B: )?A$/.test(line)), run);
      tty.assertRestored();
    }));
  },
);

onBothBackends(
  "a second Ctrl-C does not wait, nor does one for longer than the grace",
  async () => {
    await Promise.all([60_000, 50].map(async (grace) => {
      await using tty = start(cleaning(`task("A", work, { grace: ${grace} })`));
      await tty.sees("begun");
      tty.type("\x03");
      await tty.sees("cleaning");
      if (grace > 50) tty.type("\x03");
      assertEquals(await tty.exit(), "SIGINT");
      assert(!tty.lines.includes("clean"));
      tty.assertRestored();
    }));
  },
);

onBothBackends(
  "work that fails just ahead of its SIGINT counts as interrupted",
  async () => {
    await using tty = start(async ({ task }) => {
      await task("A", () => {
        setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), 5);
        throw new Error("The child was killed");
      }).catch(() => console.log("caught"));
    });
    assertEquals(await tty.exit(), "SIGINT");
    assert(!tty.lines.includes("caught"));
  },
);

onBothBackends("grace needs no terminal", async () => {
  const { stderr } = await runDetached(
    ({ task }) =>
      task("A", async ({ signal }) => {
        const alive = setInterval(() => {}, 1000);
        Deno.kill(Deno.pid, "SIGINT");
        await new Promise((resolve) =>
          signal.onabort = () => setTimeout(resolve, 50)
        );
        console.error("clean", clearInterval(alive));
      }, { grace: 60_000 }),
    "",
    { after: "; echo $? >&2" },
  );
  assertEquals(stderr, "A…\nclean undefined\n✗ A\n130\n");
});

Deno.test("after an abort it waits for the work too, and rejects with the reason", async () => {
  using _ = new TestTerminal();
  const stop = new AbortController();
  const { signal, resolve, name } = await begin("A", {
    signal: stop.signal,
    grace: 60_000,
  });
  stop.abort();
  assertEquals([signal.aborted, await Promise.race([name, pause(30)])], [
    true,
    undefined,
  ]);
  resolve();
  assertEquals(await name, "AbortError");
});

onBothBackends("Ctrl-C during work that blocks still interrupts", async () => {
  await using tty = new Tty().shell(
    `exec ${
      commandOf(({ task }) =>
        task("A", () =>
          new Deno.Command("sh", {
            args: ["-c", "sleep 0.1; echo begun >/dev/tty; exec sleep 20"],
          }).outputSync()), { flags: "--allow-ffi --allow-run" })
    } >&2`,
  );
  await tty.sees("begun");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
});

onBothBackends(
  "in validate, it leaves a bound Ctrl-C to its binding",
  async () => {
    await using tty = start(({ task, text }, step) =>
      text("Name", {
        validate: (typed) => typed === "C" || task("Look", step),
        bindings: { "ctrl+c": (line) => line.insert("C") },
      })
    );
    await tty.sees("Name");
    tty.type("\r");
    await tty.sees("Look");
    tty.type("\x03\r");
    await tty.sees("✓ Name C");
  },
);

Deno.test("as lines, progress is written once a second, even by work that never awaits", async () => {
  for (const awaits of [true, false]) {
    await onDrivenClock(async (clock) => {
      using tty = new TestTerminal();
      await task("Go", async ({ update }) => {
        for (let step = 0; step < 140; step++) {
          update(`Step ${Math.floor(step / 30)}`, 0.5);
          if (awaits) await clock.pause(10);
          else clock.block(10);
        }
        for (let count = 0; count < 99; count++) update(`File ${count}`);
      }, { plain: true });
      assertEquals(await tty.screen(), ["Go…", "Step 3… 50%", "✓ File 98"]);
    });
  }
});

Deno.test("the lines of several tasks say whose they are", async () => {
  using tty = new TestTerminal();
  const [a, b] = [
    await begin("A", { plain: true }),
    await begin("B", { plain: true }),
  ];
  b.log("one");
  a.log("two");
  b.reject(new Error());
  await b.name;
  a.resolve();
  await a.name;
  assertEquals(await tty.screen(), [
    "A…",
    "B…",
    "  B: one",
    "  A: two",
    "✗ B",
    "✓ A",
  ]);
});

Deno.test("a rounding error is no bad share, and a theme's controls stay text", async () => {
  using tty = new TestTerminal({ columns: 40 });
  const { update, resolve, name } = await begin("A", {
    theme: { filled: "\x1b[6n" },
  });
  update("A", 1.0000000000000002);
  await expectRows(tty, [`* A ${"^[[6n".repeat(4)} 100%`]);
  update("A", 0.29);
  await tty.waitFor("29%");
  resolve();
  assertEquals(await name, "done");
});

Deno.test("a task that has ended no longer follows its signal", async () => {
  using _ = new TestTerminal();
  const stop = new AbortController();
  const signal = await task("A", ({ signal }) => signal, {
    signal: stop.signal,
  });
  stop.abort();
  assert(!signal.aborted);
});

Deno.test("Esc erases a task that was not awaited, and ended during a later step", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  let work;
  form()
    .step("a", (ask) => text("A", ask))
    .step("b", (ask) => void (work = task("Work", () => gate.promise, ask)))
    .step("c", (ask) => text("C", ask))
    .run();
  await checkScreen(tty, "a<cr>", ["✓ A a", "? C", "  esc back"]);
  gate.resolve();
  await work;
  await checkScreen(tty, "<esc>", ["? A a"]);
});

onBothBackends("thousands of tasks do not each redraw the rows", async () => {
  await using tty = new Tty().shell(`exec ${
    commandOf(async ({ task }) => {
      const gate = Promise.withResolvers();
      const work = (at) => (at === 1999 && gate.resolve(), gate.promise);
      const tasks = Array.from({ length: 2000 }, (_, at) =>
        task(`T${at}.`, () => work(at)));
      await Promise.all(tasks);
    })
  } >&2`);
  assertEquals(await tty.exit(), 0);
  assertEquals(tty.output.split("✓").length - 1, 2000);
  // The first row is in every frame, until the tasks begin to end.
  assert(tty.output.split(" T0.").length < 500);
});
