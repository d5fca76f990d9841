// The rows that a task leaves: by its `ending`, and when the process ends during it.

import { assertEquals, assertRejects } from "@std/assert";
import { InvalidValueError, task } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { begin, expectRows, finish, shows, start } from "../support/tasks.ts";
import { backend, onBothBackends, runDetached } from "../support/tty.ts";

const ENDINGS = [
  ["3 passed", ["✓ 3 passed"]],
  ["one\ntwo", ["✓ one", "  two"]],
  ["\x1b[2J", ["✓ ^[[2J"]],
  ["", []],
  [undefined, ["✓ Test"]],
  [{ kind: "warning", text: "No tests" }, ["! No tests"]],
  [{ kind: "info" }, ["• Test"]],
  [{ kind: "error", text: "" }, []],
  [{ text: "Done" }, ["✓ Done"]],
];

Deno.test("an ending gives the last row, and the result stays", async () => {
  for (const [given, rows] of ENDINGS) {
    for (const ending of [given, (result) => result === 3 ? given : "wrong"]) {
      for (const plain of [false, true]) {
        using tty = new TestTerminal();
        assertEquals(await task("Test", () => 3, { ending, plain }), 3);
        assertEquals(await tty.screen(), [...plain ? ["Test…"] : [], ...rows]);
      }
    }
  }
});

Deno.test("a failure does not use it", async () => {
  using tty = new TestTerminal();
  const fail = () => Promise.reject(new RangeError());
  await assertRejects(() => task("Test", fail, { ending: "" }), RangeError);
  assertEquals(await tty.screen(), ["✗ Test"]);
});

Deno.test("a bad ending is refused: before the work, unless a function gives it", async () => {
  const bad = [
    [3, "Cannot use 3 as a task's ending"],
    [null, "Cannot use null as a task's ending"],
    [Promise.resolve(""), "as a task's ending"],
    [{ kind: "skipped" }, "one of info, success, warning, error"],
    [{ text: 3 }, "Cannot use 3 as text"],
  ];
  for (const [given, message] of bad) {
    using tty = new TestTerminal();
    let runs = 0;
    for (const ending of [given, () => given]) {
      const run = () => task("Test", () => runs++, { ending });
      await assertRejects(run, InvalidValueError, message);
    }
    assertEquals([runs, await tty.screen()], [1, ["✗ Test"]]);
  }
});

Deno.test("in a tree, the tasks within one that leaves no row take its place", async () => {
  using tty = new TestTerminal();
  const all = await begin("All");
  const tasks = [
    await all.begin("a", { ending: { kind: "warning", text: "a skipped" } }),
    await all.begin("b", { ending: "" }),
    await all.begin("c", { ending: "" }),
  ];
  tasks.unshift(await tasks[2].begin("within c"));
  await finish(...tasks);
  const rows = ["  ! a skipped", "  ✓ within c"];
  await expectRows(tty, ["* All", ...rows]);
  await finish(all);
  assertEquals(await tty.screen(), ["✓ All", ...rows]);
});

onBothBackends("a line goes on after a task that leaves no row", async () => {
  await using tty = start(async ({ task }, step) => {
    await task("Thinking", async () => {
      process.stdout.write("Hello");
      await step();
    }, { ending: "" });
    process.stdout.write(", world\n");
  });
  await shows(tty, ["earlier", "Hello", "* Thinking"]);
  tty.child.kill("SIGUSR2");
  await tty.exit();
  assertEquals(tty.lines, ["earlier", "Hello, world"]);
});

Deno.test("with captureConsole: false, a task leaves console alone", async () => {
  using _ = new TestTerminal();
  const { log } = console;
  for (const captureConsole of [false, true]) {
    const isWrapped = () => console.log !== log;
    assertEquals(
      await task("Test", isWrapped, { captureConsole }),
      captureConsole,
    );
  }
});

const endingBy = (code) =>
  `({ task }, step) => {
    const never = () => new Promise(() => setInterval(() => {}, 1000));
    task("Sibling", ({ log }) => (log("half\\r"), never()));
    return task("All", async () => {
      await task("done", ({ log }) => log("gone"));
      await task("build", async ({ log }) => {
        log("the reason");
        ${code};
        await never();
      });
    });
  }`;

const WAYS_OUT = {
  "Deno.exit(1)": 1,
  "process.exit(0)": 0,
  'setTimeout(() => { throw new Error("boom"); })': 1,
  'Promise.reject(new Error("boom"))': 1,
  'addEventListener("error", () => Deno.exit(3)); setTimeout(() => boom())': 3,
};

onBothBackends(
  "the end of the process leaves rows and logs, as a failure does",
  async () => {
    const rows = [
      ...["earlier", "✗ Sibling", "│ half"],
      ...["✗ All", "  ✓ done", "  ✗ build", "  │ the reason"],
    ];
    const ways = Object.entries({
      ...WAYS_OUT,
      "": backend === "posix" ? "SIGTERM" : 143,
    });
    await Promise.all(ways.map(async ([code, status]) => {
      await using tty = start(endingBy(code));
      if (!code) {
        await tty.sees("the reason");
        tty.child.kill("SIGTERM");
      }
      assertEquals(await tty.exit(), status);
      const [shown] = tty.lines.join("\n").split("\nerror: Uncaught");
      assertEquals([code, shown.split("\n")], [code, rows]);
      tty.assertRestored();
    }));
  },
);

Deno.test("so it does with no terminal", async () => {
  for (const code of Object.keys(WAYS_OUT)) {
    const { stderr } = await runDetached(endingBy(code), "");
    assertEquals(
      stderr.split("\n").filter((line) => /^✗|half$/.test(line)).sort(),
      ["  Sibling: half", "✗ All", "✗ All: build", "✗ Sibling"],
    );
  }
});

Deno.test("an error that the program handles leaves no cross", async () => {
  const { stderr } = await runDetached(({ task }) => {
    const handled = Promise.withResolvers();
    addEventListener("unhandledrejection", (event) => {
      event.preventDefault();
      handled.resolve();
    });
    return task("Work", () => (Promise.reject(new Error()), handled.promise));
  }, "");
  assertEquals(stderr, "Work…\n✓ Work\n");
});
