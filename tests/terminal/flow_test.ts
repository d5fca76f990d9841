// A suspension of output or input must not outlive the program's use of the terminal.

import { assert, assertEquals } from "@std/assert";
import { commandOf, MOD, pause, Tty } from "../support/tty.ts";

/** Suspends output under a screen guard, whose release has to write. */
const suspending = (ending, guard = "terminal.hideCursor()") =>
  commandOf(
    `async ({ Terminal }, report) => {
    const terminal = Terminal.open();
    const guard = ${guard};
    terminal.flow("suspend-output");
    report(Deno.pid);
    const wait = () => new Promise(() => setInterval(() => {}, 1000));
    ${ending}
  }`,
    { flags: "--allow-ffi --allow-run" },
  );

const WAYS_OUT = [
  [""],
  ["Deno.exit(3)"],
  ['throw new Error("boom")'],
  ['guard?.release(); terminal.close(); Deno.kill(Deno.pid, "SIGKILL")'],
  ['terminal.close(); Deno.kill(Deno.pid, "SIGKILL")'],
  ["await wait()", (tty) => tty.type("\x03")],
  ["await wait()", (_, pid) => Deno.kill(pid, "SIGTERM")],
];

Deno.test("suspended output is resumed on every way out", async () => {
  for (const guard of [undefined, "undefined"]) {
    await Promise.all(WAYS_OUT.map(async ([ending, act]) => {
      await using tty = new Tty().shell(
        `trap : INT; ${suspending(ending, guard)}; echo free >&2`,
      );
      const pid = Number(await tty.line());
      act?.(tty, pid);
      await tty.sees("free");
      tty.assertRestored();
    }));
  }
});

Deno.test("and for a child, and for the shell after Ctrl-Z", async () => {
  const child = 'new Deno.Command("sh", { args: ["-c", "echo child >&2"] })';
  await using first = new Tty().shell(suspending(
    `await terminal.handOver(() => ${child}.spawn().status); await wait()`,
    "undefined",
  ));
  await first.sees("child");

  await using tty = new Tty().shell(
    `set -m; ${
      suspending("await wait()", "undefined")
    }; echo free >&2; kill -9 %1`,
  );
  await tty.line();
  tty.type("\x1a");
  await tty.sees("free");
});

Deno.test("and before ttykit itself writes", async () => {
  const calls = [
    'task("Work", () => {}, { plain: true })',
    'task("Work", () => {})',
    'note("Work")',
    'text("Work")',
  ];
  for (const call of calls) {
    await using tty = new Tty().shell(suspending(
      `const { note, task, text } = await import("${MOD}"); ${call}; await wait()`,
      "undefined",
    ));
    await tty.sees("Work");
  }
});

Deno.test("until then it lasts, through guards that write nothing", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  terminal.flow("suspend-output");
  const written = terminal.writeAsync("held");
  terminal.raw().release();
  await pause(50);
  await tty.pump();
  assert(!tty.output);
  terminal.flow("resume-output");
  await tty.settle(written);
  await tty.sees("held");
});

Deno.test("the other end is told to go on, once", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  terminal.flow("suspend-input");
  terminal.flow("resume-input");
  terminal.flow("suspend-input");
  terminal.close();
  await tty.until(() => assertEquals(tty.output, "\x13\x11\x13\x11"));
});
