// Keys that are typed while a spinner or a task's row shows.

import { assert, assertEquals } from "@std/assert";
import { confirm, keys, listen, readKey, task, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { onDrivenClock } from "../support/clock.ts";
import { output } from "../support/command.ts";
import { redrawn, start, stepping } from "../support/tasks.ts";
import {
  commandOf,
  onBothBackends,
  ROOT,
  scratch,
  Tty,
} from "../support/tty.ts";

const NO_TEXT = [
  "",
  "\x1b[I",
  "\x1b[<0;1;1M",
  "\x1b[97;1:3u",
  "\x1b[57441;2u",
  "\x1b[?62c",
];

/** Runs a test with a terminal, and `busy(typed)`: work during which keys are typed. */
function driven(test) {
  return onDrivenClock(async (clock) => {
    using tty = new TestTerminal();
    const busy = async (typed) => {
      await clock.pause(300);
      tty.type(typed);
      await clock.pause(300);
    };
    /** What a question gives whose default is yes, if the person says no. */
    const sure = async () => {
      const answer = confirm("Sure?", { default: true });
      await clock.pause(10);
      tty.type("n");
      return await answer;
    };
    await test({ tty, clock, busy, sure });
  });
}

Deno.test("what is not text lets no late Enter through", async () => {
  for (const report of NO_TEXT) {
    for (const isListening of [false, true]) {
      await driven(async ({ busy, sure }) => {
        using _ = isListening ? listen({ focus: true }) : undefined;
        await task("Work", () => busy(`${report}\r\x04\r`));
        assertEquals([report, await sure()], [report, false]);
      });
    }
    await driven(async ({ tty, busy, sure }) => {
      tty.type("a\r");
      await text("Name", { validate: () => busy(`${report}\r\r`) });
      assertEquals([report, await sure()], [report, false]);
    });
  }
});

Deno.test("nor does a read during the task, whatever it finds", async () => {
  for (const found of ["", "x", "\r"]) {
    for (const isListener of [false, true]) {
      await driven(async ({ tty, busy, sure }) => {
        using input = isListener ? listen() : undefined;
        await task("Work", async () => {
          tty.type(found);
          const options = { timeout: 0 };
          const key = await (input ? input.read(options) : readKey(options));
          assertEquals(key?.sequence ?? "", found);
          await busy("\r");
        });
        assertEquals(await sure(), false);
      });
    }
  }
});

Deno.test("nor a question inside the task, nor lines from before it", async () => {
  for (const plain of [false, true]) {
    await driven(async ({ tty, busy, sure }) => {
      tty.type("a\rb\r");
      await task("Work", async () => {
        assertEquals(await text("A"), "a");
        await busy("\r");
      }, { plain });
      assertEquals([await text("B"), await sure()], ["b", false]);
    });
  }
});

Deno.test("a late Enter counts after late text, and at the end of a line of text", async () => {
  for (
    const [early, late, expected] of [["", "a\r\r", ""], ["a", "\r\r", "n"]]
  ) {
    await driven(async ({ tty, clock, busy }) => {
      tty.type(early);
      await task("Work", () => busy(late));
      const answers = Promise.all([text("A"), text("B")]);
      await clock.pause(10);
      tty.type("n\r");
      assertEquals(await answers, ["a", expected]);
    });
  }
});

Deno.test("an Enter after the task has ended counts, once nothing late waits", () =>
  driven(async ({ tty, busy, sure }) => {
    using input = listen();
    await task("Work", () => busy("\r"));
    assertEquals((await input.read()).name, "enter");
    assertEquals(await input.read({ timeout: 0 }), null);
    tty.type("\r");
    assertEquals(await sure(), true);
  }));

Deno.test("a stream beside a task gets every key, and one after it no late Enter", () =>
  driven(async ({ tty, busy }) => {
    const stream = keys();
    const first = stream.next();
    await task("Work", () => busy("\r"));
    assertEquals((await first).value.name, "enter");
    await task("More", () => busy("\rk"));
    assertEquals((await stream.next()).value.name, "k");
    tty.type("\r");
    assertEquals((await stream.next()).value.name, "enter");
    await stream.return();
  }));

Deno.test("Esc stops a check even if a report came first", () =>
  driven(async ({ tty, clock }) => {
    let signal;
    const validate = (name, context) =>
      name === "ab" || new Promise(() => signal = context.signal);
    const answer = text("Name", { validate });
    tty.type("a\r");
    await clock.pause(300);
    tty.type("\x1b[O\r\x1b[27u");
    await clock.pause(100);
    assert(signal.aborted);
    tty.type("b\r");
    assertEquals(await answer, "ab");
  }));

onBothBackends("an Enter from before a check that blocks is kept", async () => {
  for (const [typed, expected] of [["\r", ""], ["\x04", null]]) {
    await using tty = new Tty().run(async ({ text }, report) => {
      const validate = async () => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
        await new Promise((resolve) => setTimeout(resolve, 200));
      };
      report([await text("A", { validate }), await text("B")]);
    });
    await tty.sees("A");
    tty.type(`x\r${typed}`);
    await tty.reports(["x", expected]);
  }
});

const COPY = scratch();
Deno.mkdirSync(COPY);
output("sh", ["-c", `cp -r *.ts ffi lib ${COPY}`], { cwd: ROOT });

onBothBackends("two copies agree on which keys were late", async () => {
  await Promise.all(["undefined", "one.listen()"].map(async (listener) => {
    await using tty = start(`async (one, step) => {
      const two = await import("${COPY}/mod.ts");
      using _ = ${listener};
      await one.text("Name");
      await one.task("Work", step);
      await two.confirm("Sure?", { default: true });
    }`);
    await tty.sees("Name");
    tty.type("ann\r");
    await tty.sees("Work");
    tty.type("\r\r");
    await redrawn(tty, "Work");
    tty.child.kill("SIGUSR2");
    await tty.sees("Sure?");
    tty.type("n");
    await tty.sees("✓ Sure? no");
  }));
});

Deno.test("text that a failed task hid reaches a listener, and no prompt", async () => {
  for (const isListening of [false, true]) {
    await driven(async ({ tty, clock, busy }) => {
      using input = isListening ? listen() : undefined;
      tty.type("early\r");
      const fail = () => busy("hunter2\rhalf").then(() => JSON.parse("{"));
      await task("Work", fail).catch(() => {});
      const answers = Promise.all([text("A"), text("B")]);
      await clock.pause(10);
      tty.type("b\r");
      assertEquals(await answers, ["early", "b"]);
      await task("Again", fail).catch(() => {});
      if (input) assertEquals((await input.read()).text, "h");
    });
  }
});

Deno.test("with FFI, the shell never gets it, however the task fails", async () => {
  const endings = [
    "throw new Error()",
    "Deno.exit(1)",
    "stop.abort()",
    "setTimeout(() => { throw new Error(); })",
    'Deno.kill(Deno.pid, "SIGTERM")',
    'Deno.kill(Deno.pid, "SIGINT")',
  ];
  await Promise.all(endings.map(async (ending) => {
    const command = stepping(`async ({ task }, step) => {
      const stop = new AbortController();
      await task("Work", async () => {
        console.log(Deno.pid);
        await step();
        ${ending};
        await step();
      }, { signal: stop.signal });
    }`);
    await using tty = new Tty().shell(
      `trap : INT; ${command} >&2; echo ended; read line; echo "$line"`,
    );
    await tty.until(() => /^\d+$/.test(tty.lines[1]));
    tty.type("hunter2\rhalf");
    await redrawn(tty, "Work");
    Deno.kill(Number(tty.lines[1]), "SIGUSR2");
    assertEquals(await tty.line(), "ended");
    tty.type("ls\r");
    assertEquals([ending, await tty.line()], [ending, "ls"]);
  }));
});

Deno.test("nor a password that was pasted with the name before it", async () => {
  const command = commandOf(async ({ text, task }) => {
    await text("Name");
    await task("Work", () => JSON.parse("{"));
  });
  await using tty = new Tty().shell(
    `${command} >&2; echo ended; read line; echo "$line"`,
  );
  await tty.sees("Name");
  tty.type("bob\rhunter2\r");
  assertEquals(await tty.line(), "ended");
  tty.type("ls\r");
  assertEquals(await tty.line(), "ls");
});

onBothBackends("inside listen, no later prompt shows it either", async () => {
  await using tty = start(async ({ listen, task, text }, step) => {
    using _ = listen();
    await task("Work", () => step().then(() => JSON.parse("{"))).catch(
      () => {},
    );
    await text("Retry");
  });
  await tty.sees("Work");
  tty.type("hunter2\r");
  await redrawn(tty, "Work");
  tty.child.kill("SIGUSR2");
  await tty.sees("Retry");
  tty.type("no\r");
  await tty.sees("✓ Retry no");
  assert(!tty.output.includes("hunter2"));
});
