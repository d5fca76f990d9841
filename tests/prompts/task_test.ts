import { assert, assertEquals, assertRejects } from "@std/assert";
import { confirm, form, InterruptError, note, task, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { shows, start, stilled } from "../support/tasks.ts";
import { onBothBackends, pause, runDetached, Tty } from "../support/tty.ts";

Deno.test("a task has a message, a bar, output above it, and ends in a mark", async () => {
  using tty = new TestTerminal({ columns: 24, console: true });
  const gate = Promise.withResolvers();
  let context;
  const result = task("Looking", (given) => (context = given, gate.promise));
  await tty.waitFor("Looking");
  context.update("Page 2", 0.5);
  console.log("log");
  assertEquals(stilled(await tty.screen()), ["log", "* Page 2 ━━━━───── 50%"]);
  gate.resolve(7);
  assertEquals(await result, 7);
  await assertRejects(
    () => task("Parsing", () => JSON.parse("{")),
    SyntaxError,
  );
  const controller = new AbortController();
  const waiting = task(
    "Waiting",
    (given) => (context = given, new Promise(() => {})),
    { signal: controller.signal },
  );
  await tty.waitFor("Waiting");
  controller.abort();
  await assertRejects(() => waiting, DOMException);
  assert(context.signal.aborted);
  assertEquals(await tty.screen(), [
    "log",
    "✓ Page 2",
    "✗ Parsing",
    "✗ Waiting",
  ]);
});

Deno.test("tasks may nest and overlap, and a prompt need not wait for one", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  const all = Promise.all([
    task("Slow", () => gate.promise),
    task("Outer", () => task("Inner", () => pause(5))),
  ]);
  await tty.waitFor("✓ Outer");
  const sure = confirm("Sure?");
  await checkScreen(tty, "", ["✓ Outer", "  ✓ Inner", "? Sure? (y/n)"]);
  gate.resolve();
  await all;
  await checkScreen(tty, "y", [
    "✓ Outer",
    "  ✓ Inner",
    "✓ Slow",
    "✓ Sure? yes",
  ]);
  assertEquals(await sure, true);
});

Deno.test("in a form, Esc passes over it, and its rows go too", async () => {
  using tty = new TestTerminal();
  let runs = 0;
  const answers = form()
    .step("a", (ask) => text("A", ask))
    .step("runs", (ask) => task("Work", () => (note("hello"), ++runs), ask))
    .step("b", (ask) => text("B", ask))
    .step("c", (ask) => task("More", () => text("C", ask), ask))
    .run();
  tty.type("a\nb\n");
  await tty.waitFor("? C");
  await checkScreen(tty, "<esc>", [
    "✓ A a",
    "• hello",
    "✓ Work",
    "? B b",
    "  esc back",
  ]);
  await checkScreen(tty, "<esc>", ["? A a"]);
  tty.type("\n\nc\n");
  assertEquals(await answers, { a: "a", runs: 2, b: "b", c: "c" });
});

onBothBackends(
  "a bare Enter leaves no row and answers nothing, and text is kept",
  async () => {
    await using tty = start(async ({ task, confirm, text }, step) => {
      await task("One", step);
      await confirm("Sure?", { default: true });
      await task("Two", step);
      await text("Name");
    }, { rows: 4 });
    await shows(tty, ["earlier", "* One"]);
    const [home] = tty.cursor;
    const echoes = (text) => {
      const seen = tty.output.length;
      tty.type(text);
      return tty.until(() =>
        tty.output.slice(seen).split("\n").length >= text.split("\r").length
      );
    };
    for (const typed of ["\r", "\r\r"]) {
      await echoes(typed);
      await tty.until(() => tty.cursor[0] === home);
      await shows(tty, ["earlier", "* One"]);
    }
    tty.child.kill("SIGUSR2");
    await tty.sees("Sure?");
    tty.type("n");
    await tty.sees("Two");
    await echoes("abc\r");
    tty.child.kill("SIGUSR2");
    assertEquals(await tty.exit(), 0);
    assertEquals(tty.history, [
      "earlier",
      "✓ One",
      "✓ Sure? no",
      "✓ Two",
      "✓ Name abc",
    ]);
    tty.assertRestored();
  },
);

onBothBackends(
  "keys typed before it all count, and Ctrl-D during it ends nothing",
  async () => {
    await using tty = start(async ({ task, text }, step) => {
      await text("A");
      await task("Work", step);
      await text("B", { default: "b" });
      await text("C");
    });
    await tty.sees("A");
    tty.type("a\r\r");
    await tty.sees("Work");
    tty.type("\x04");
    await pause(100);
    tty.child.kill("SIGUSR2");
    await tty.sees("? C");
    tty.type("c\r");
    await shows(tty, ["earlier", "✓ A a", "✓ Work", "✓ B b", "✓ C c"]);
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  },
);

onBothBackends("Deno can ask for a permission during a task", async () => {
  await using tty = start(async ({ task, confirm }, step) => {
    await confirm("Go?");
    await task("Reading", async ({ update }) => {
      await step();
      update(Deno.env.get("LC_ALL"));
      await step();
    });
  }, { columns: 120 }); // Deno cannot erase a row of its own that has wrapped.
  await tty.sees("Go?");
  tty.type("y");
  await tty.sees("Reading");
  tty.child.kill("SIGUSR2");
  await tty.allow("Allow?");
  await tty.sees("C.UTF-8");
  tty.child.kill("SIGUSR2");
  assertEquals(await tty.exit(), 0);
  assertEquals(tty.lines.map((row) => row.replace(/.*Granted.*/, "granted")), [
    "earlier",
    "✓ Go? yes",
    "granted",
    "✓ C.UTF-8",
  ]);
});

onBothBackends(
  "Ctrl-C aborts its signal, and acts as at any prompt",
  async () => {
    const cases = [
      ["", {}, "SIGINT", []],
      ["", { onInterrupt: "throw" }, 0, ["InterruptError"]],
      ['Deno.addSignalListener("SIGINT", () => {});', {}, 0, [
        "InterruptError",
      ]],
    ];
    await Promise.all(cases.map(async ([before, options, ending, rows]) => {
      await using tty = start(`async ({ task }, step) => {
      ${before}
      await task("Work", ({ signal }) => {
        signal.onabort = () => console.log("aborted");
        return step();
      }, ${JSON.stringify(options)}).catch(({ name }) => console.log(name));
    }`);
      await tty.sees("Work");
      tty.type("\x03");
      assertEquals(await tty.exit(), ending);
      assertEquals(tty.lines, ["earlier", "aborted", "✗ Work", ...rows]);
      tty.assertRestored();
    }));
  },
);

Deno.test("so it does on a terminal that sends no signal", async () => {
  await using tty = new Tty();
  const result = task("Work", () => new Promise(() => {}), {
    terminal: tty.terminal,
  });
  await tty.sees("Work");
  tty.type("a\x03");
  await assertRejects(() => tty.settle(result), InterruptError);
  tty.assertRestored();
});

onBothBackends("a password and a hand-over work inside it", async () => {
  await using tty = start(({ task, password, Terminal }, step) =>
    task("Work", async ({ update }) => {
      const { length } = await password("Key");
      using terminal = Terminal.open({ termios: "optional" });
      await terminal.handOver(() => (terminal.write("child\n"), step()));
      update(`Took ${length}`);
    })
  );
  await tty.sees("Key");
  tty.type("hunter2\r");
  await shows(tty, ["earlier", "✓ Key", "child"]);
  tty.assertRestored();
  tty.child.kill("SIGUSR2");
  await shows(tty, ["earlier", "✓ Key", "child", "✓ Took 7"]);
  assert(!tty.output.includes("hunter2"));
});

onBothBackends(
  "with no terminal, or plain, it writes lines to stderr and reads nothing",
  async () => {
    const main = (plain) =>
      `({ task }) => task("One", ({ update }) => {
    for (const share of [0, 1]) update("Two", share);
  }, { plain: ${plain} })`;
    assertEquals(await runDetached(main(false), "left\n", { after: "; cat" }), {
      code: 0,
      stdout: "left\n",
      stderr: "One…\n✓ Two\n",
    });
    await using tty = new Tty().run(main(true));
    await tty.exit();
    assertEquals(tty.output, "One…\r\n✓ Two\r\n");
  },
);

onBothBackends("an Enter typed after Ctrl-C has ended it counts", async () => {
  await using tty = start(async ({ task, confirm }, step) => {
    await task("Work", step, { onInterrupt: "throw" }).catch(() => {});
    const alive = setInterval(() => {}, 1000);
    console.log("stopped");
    await step();
    console.log(`got ${await confirm("Again?", { default: true })}`);
    clearInterval(alive);
  });
  await tty.sees("Work");
  tty.type("\x03");
  await tty.sees("stopped");
  tty.type("\rn");
  await tty.until(() => tty.lines.at(-1) === "n");
  tty.child.kill("SIGUSR2");
  await tty.sees("got ");
  assertEquals(tty.lines.at(-1), "got true");
});

onBothBackends("so it does if SIGINT came as the task began", async () => {
  for (const grace of [0, 10]) {
    await using tty = start(`async ({ task, confirm }, step) => {
      const alive = setInterval(() => {}, 1000);
      const work = () => (Deno.kill(Deno.pid, "SIGINT"), step());
      await task("Work", work, { onInterrupt: "throw", grace: ${grace} })
        .catch(() => {});
      console.log("stopped");
      await step();
      console.log("got", String(await confirm("Again?", { default: true })));
      clearInterval(alive);
    }`);
    await tty.sees("stopped");
    await pause(200);
    tty.type("\rn");
    await tty.until(() => tty.lines.at(-1) === "n");
    tty.child.kill("SIGUSR2");
    await tty.sees("got ");
    assertEquals(tty.lines.at(-1), "got true");
  }
});

onBothBackends(
  "Ctrl-C throws away the lines that were typed before it",
  async () => {
    for (const onInterrupt of ["signal", "throw"]) {
      await using tty = start(`async ({ task, text }, step) => {
      Deno.addSignalListener("SIGINT", () => {});
      await task("Work", step, { onInterrupt: "${onInterrupt}" }).catch(() => {});
      await text("Next");
    }`);
      const turns = () => tty.output.split("Work").length;
      await tty.sees("Work");
      tty.type("yes\r");
      // By then a task that reads has taken the line.
      const before = turns();
      await tty.until(() => turns() > before + 2);
      tty.type("\x03");
      await tty.sees("Next");
      tty.type("no\r");
      await tty.sees("✓ Next no");
    }
  },
);
