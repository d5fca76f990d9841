// Signals that are on their way while a busy machine holds the process up.

import { assertEquals } from "@std/assert";
import { commandOf, onBothBackends, runDetached, Tty } from "../support/tty.ts";

/** Runs a program whose short timers are all due before its event loop turns. */
function startStalling(main, argument?) {
  const program = `(ttykit, report, argument) => {
    const set = setTimeout;
    globalThis.setTimeout = (action, ms) => {
      const timer = set(action, ms);
      const never = new Int32Array(new SharedArrayBuffer(4));
      if (ms <= 50) Atomics.wait(never, 0, 0, ms + 10);
      return timer;
    };
    const runChild = () => new Deno.Command("sh", {
      args: ["-c", "sleep 0.1; trap exit INT; echo begun >/dev/tty; while sleep 0.1; do :; done"],
    }).outputSync();
    return (${main})(ttykit, runChild, argument);
  }`;
  const flags = "--allow-ffi --allow-run";
  return new Tty().shell(`exec ${commandOf(program, { flags, argument })} >&0`);
}

onBothBackends(
  "a task hears a Ctrl-C from while its work blocked",
  async () => {
    for (const fails of [false, true]) {
      await using tty = startStalling(
        ({ task }, runChild, fails) =>
          task("Work", () => {
            runChild();
            if (fails) throw new Error("The child failed");
          }),
        fails,
      );
      await tty.sees("begun");
      tty.type("\x03");
      assertEquals(await tty.exit(), "SIGINT", `fails: ${fails}`);
    }
  },
);

Deno.test("a Ctrl-C for a child stays the child's", async () => {
  await using tty = startStalling(async ({ Terminal, confirm }, runChild) => {
    using terminal = Terminal.open();
    using _raw = terminal.raw();
    await terminal.handOver(runChild);
    await confirm("Go on?");
  });
  await tty.sees("begun");
  tty.type("\x03");
  await tty.sees("Go on?");
  tty.type("y");
  assertEquals(await tty.exit(), 0);
});

Deno.test("the wait for signals keeps the process alive until it ends", async () => {
  const { stdout, code } = await runDetached(
    async (_, report, path) => {
      const { letSignalsIn } = await import(path);
      for (let count = 0; count < 200; count++) await letSignalsIn(0);
      report("done");
    },
    "",
    {
      flags: "--allow-read",
      argument: import.meta.resolve("../../lib/let_signals_in.ts"),
    },
  );
  assertEquals([stdout, code], ['"done"\n', 0]);
});
