// The fifth law: a task never harms another program that uses the terminal, and
// its work never waits for the terminal.

import { assert, assertEquals } from "@std/assert";
import { quote } from "../support/pty.ts";
import { redrawn, shows, start, stepping } from "../support/tasks.ts";
import {
  backend,
  commandOf,
  onBothBackends,
  pause,
  scratch,
  Tty,
} from "../support/tty.ts";

/** A program whose task runs until the test calls `finish`. */
function gated(after = "") {
  const gate = scratch();
  const command = commandOf(
    `async (ttykit) => {
    await ttykit.task("Work", async ({ log }) => {
      log("begun");
      console.log("Hello");
      const isOpen = () => Deno.stat("${gate}").then(Boolean, () => false);
      while (!await isOpen()) await new Promise((next) => setTimeout(next, 10));
    });
    ${after}
  }`,
    { flags: "--allow-ffi --allow-read" },
  );
  return { command, finish: () => Deno.writeTextFileSync(gate, "") };
}

/** Asks on the terminal with echo off, and tells the length. */
const ASK = `sh -c ${
  quote(
    'stty -echo; echo Password: >&2; read key; stty echo; echo "got ${#key}" >&2',
  )
} </dev/tty`;

onBothBackends(
  "a neighbour's password stays hidden, before or after it",
  async () => {
    await Promise.all(
      [(app) => `${app} | ${ASK}`, (app) => `${ASK} | ${app} >&2`].map(
        async (pipeline) => {
          const { command, finish } = gated();
          await using tty = new Tty().shell(pipeline(command));
          await tty.sees("Password:");
          await tty.sees("begun");
          tty.type("hun");
          finish();
          await tty.sees("✓ Work");
          tty.type("ter2\r");
          await tty.sees("got 7");
          await tty.exit();
          assert(!/hun|ter2/.test(tty.output));
          tty.assertRestored();
        },
      ),
    );
  },
);

onBothBackends(
  "in a pipeline, a log or CI, it writes whole lines",
  async () => {
    const log = scratch();
    const ways = [
      (app) => `${app} | tee ${log} >&2`,
      (app) => `${app} >${log}.1 2>&1; cat ${log}.1 >&2`,
      (app) => `CI=true ${app.replace(" run ", " run --allow-env ")} >&2`,
    ];
    await Promise.all(ways.map(async (way) => {
      const { command, finish } = gated(
        'ttykit.note("Bad", { kind: "error" })',
      );
      finish();
      await using tty = new Tty().shell(way(command));
      await tty.exit();
      assertEquals(tty.lines.filter((line) => line !== "Hello"), [
        "Work…",
        "  begun",
        "✓ Work",
        "✗ Bad",
      ]);
      assert(tty.lines.includes("Hello") && !tty.output.includes("[J"));
      assertEquals(tty.output.includes("[38;5;167m"), way !== ways[1]);
    }));
  },
);

onBothBackends(
  "it never stops a job in the background, even if a line is typed",
  async () => {
    const { command, finish } = gated();
    await using tty = new Tty().shell(
      `timeout 15 ${command} >&2; read line; echo "$line"`,
    );
    await tty.sees("Hello");
    tty.type("mine\r");
    if (backend === "portable") await redrawn(tty, "Work");
    else await tty.sees("Work…");
    finish();
    await tty.sees("✓ Work");
    assertEquals(await tty.line(), "mine");
    tty.assertRestored();
  },
);

onBothBackends(
  "text typed during it reaches the shell, and leaves no row",
  async () => {
    const { command, finish } = gated();
    await using tty = new Tty().shell(
      `${command} >&2; read a; read b; echo "$a,$b"`,
    );
    await shows(tty, ["Hello", "* Work", "│ begun"]);
    for (const line of ["git status\r", "ls\r"]) {
      tty.type(line);
      await redrawn(tty, "Work");
    }
    finish();
    assertEquals(await tty.line(), "git status,ls");
    await shows(tty, ["Hello", "✓ Work"]);
  },
);

Deno.test("with FFI, neither a bare Enter nor the rest of a yes reaches the shell", async () => {
  const command = stepping(async ({ confirm, task }, step) => {
    await confirm("Go?");
    await task("Work", () => (console.log(Deno.pid), step()));
  });
  await using tty = new Tty().shell(`${command} >&2; read line; echo "$line"`);
  await tty.sees("Go?");
  tty.type("y");
  await tty.sees("Work");
  for (const typed of ["es\r", "\r", "ls\r"]) {
    tty.type(typed);
    await redrawn(tty, "Work");
  }
  Deno.kill(Number(tty.lines[2]), "SIGUSR2");
  assertEquals(await tty.line(), "ls");
});

onBothBackends(
  "Enters typed during it answer nothing, however it shows",
  async () => {
    const tasks = ["{}", "{ plain: true }", '{ onInterrupt: "throw" }'];
    await Promise.all(tasks.map(async (options) => {
      await using tty = start(`async ({ task, confirm }, step) => {
      await task("Work", () => (console.log("begun"), step()), ${options});
      await task("More", () => {}, ${options});
      await confirm("Sure?", { default: false });
      await confirm("Again?", { default: true });
    }`);
      await tty.sees("begun");
      tty.type("\r\r\r\x04");
      await tty.until(() =>
        /\n.*\n.*\n/s.test(tty.output.split("begun")[1].slice(2))
      );
      tty.child.kill("SIGUSR2");
      await tty.sees("? Sure?");
      tty.type("\r\r");
      await tty.sees("✓ Sure? no\n✓ Again? yes");
      assertEquals(await tty.exit(), 0);
    }));
  },
);

onBothBackends(
  "the Ctrl-D that ends a text typed during it is not lost",
  async () => {
    const cases = [["{}", "a\rb\x04"], ["{}", "a\rb\r\x04"], [
      '{ onInterrupt: "throw" }',
      "a\rb\x04",
    ]];
    await Promise.all(cases.map(async ([options, typed]) => {
      await using tty = start(`async ({ task, text, confirm }, step) => {
      await task("Work", step, ${options});
      const body = await text("Body", { multiline: true });
      console.log(JSON.stringify([body.trim(), await confirm("Sure?")]));
    }`);
      await tty.sees("Work");
      tty.type(`${typed}y`);
      await redrawn(tty, "Work");
      tty.child.kill("SIGUSR2");
      await tty.sees('["a\\nb",true]');
    }));
  },
);

onBothBackends(
  "during a hand-over, a task outside it draws nothing",
  async () => {
    await Promise.all([false, true].map(async (plain) => {
      await using tty = start(`async ({ task, Terminal }, step) => {
      const terminal = Terminal.open({ termios: "optional" });
      const lent = terminal.handOver(step);
      const pause = () => new Promise((resolve) => setTimeout(resolve, 200));
      await task("Early", pause, { plain: ${plain} });
      const late = task("Late", () => lent.then(step), { plain: ${plain} });
      await pause();
      terminal.write("vim\\n");
      await late;
    }`);
      await tty.sees("vim");
      assertEquals(tty.output, "earlier\r\nvim\r\n");
      tty.assertRestored();
      tty.child.kill("SIGUSR2");
      await shows(tty, [
        "earlier",
        "vim",
        "✓ Early",
        plain ? "Late…" : "* Late",
      ]);
    }));
  },
);

onBothBackends(
  "Ctrl-Z stops it as any program, and fg brings its row back",
  async () => {
    const { command, finish } = gated();
    await using tty = new Tty({ columns: 300 }).shell(
      "exec bash --norc -i >&2",
    );
    tty.type(`${command}\r`);
    await tty.sees("│ begun");
    tty.type("\x1a");
    await tty.sees("Stopped");
    assert(!tty.modes.includes("25"));
    tty.type('echo "status $?"; fg\r');
    await tty.sees("status 148");
    await redrawn(tty, "Work");
    finish();
    await tty.sees("✓ Work");
  },
);

onBothBackends(
  "a menu over a pipe leaves the terminal alone until a choice comes",
  async () => {
    const pick = commandOf(async ({ select }, report) => {
      const names = Deno.stdin.readable.pipeThrough(new TextDecoderStream());
      const picked = select("Pick", names, { filter: true });
      setTimeout(() => console.error("started"), 100);
      report(await picked);
    });
    await using tty = new Tty().shell(`(${ASK}; printf one) | ${pick}`);
    await tty.sees("Password:");
    await tty.sees("started");
    tty.type("hunter2\r");
    await tty.sees("got 7");
    await tty.sees("❯ one");
    tty.type("\r");
    await tty.reports("one");
    await tty.exit();
    tty.assertRestored();
  },
);

Deno.test("with FFI, it yields to a question that another process asks meanwhile", async () => {
  const { command, finish } = gated();
  const go = scratch();
  const script =
    `${command} <&0 >&2 & until [ -e ${go} ]; do sleep 0.02; done; read -s -p Password: key; echo "\${#key}"`;
  await using tty = new Tty().shell(`bash -c ${quote(script)}`);
  await shows(tty, ["Hello", "* Work", "│ begun"]);
  Deno.writeTextFileSync(go, "");
  await tty.sees("Password:");
  await pause(200);
  finish();
  await tty.sees("✓ Work");
  await pause(100);
  tty.type("hunter2\r");
  assertEquals(await tty.line(), "7");
  await tty.pump();
  assert(!tty.output.includes("hunter2") && tty.lines.includes("Password:"));
});

Deno.test("with FFI, two processes with a task each leave echo on", async () => {
  const [first, second, go] = [gated(), gated(), scratch()];
  const script =
    `${first.command} <&0 >&2 & until [ -e ${go} ]; do sleep 0.02; done; ${second.command} >&2; wait`;
  await using tty = new Tty().shell(`bash -c ${quote(script)}`);
  await tty.sees("│ begun");
  Deno.writeTextFileSync(go, "");
  await tty.until(() => tty.output.split("Hello").length > 2);
  first.finish();
  await tty.until(() => tty.has("echo"));
  second.finish();
  await tty.exit();
  tty.assertRestored();
});

Deno.test("with FFI, its work goes on after Ctrl-S", async () => {
  await using tty = new Tty().run(async ({ task, Terminal }, report) => {
    await task("Work", async () => {
      await new Promise((resolve) => {
        Deno.addSignalListener("SIGUSR2", resolve);
        report("begun");
      });
      await new Promise((resolve) => setTimeout(resolve, 300));
      report("done");
    }, { terminal: Terminal.open() });
  });
  await tty.reports("begun");
  tty.type("\x13");
  tty.child.kill("SIGUSR2");
  await tty.reports("done");
});
