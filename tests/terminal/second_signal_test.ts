// A second signal may come at any moment while the first is being acted on.

import { assert, assertEquals } from "@std/assert";
import { backend, onBothBackends, Tty } from "../support/tty.ts";

/** Sends the second signal at the worst moment: as each listener is removed. */
async function signalledAgain({ Terminal, password }, report, options) {
  const { signal, hasGuard, listens, takesOnlyStrings } = options;
  const { addSignalListener: add, removeSignalListener: remove } = Deno;
  let isArmed = !listens;
  if (takesOnlyStrings) {
    Deno.addSignalListener = (name, listener) => {
      if (typeof name !== "string") throw new TypeError("Not a string");
      add(name, listener);
    };
  }
  Deno.removeSignalListener = (name, listener) => {
    remove(name, listener);
    if (name !== signal || !isArmed) return;
    Deno.kill(Deno.pid, signal);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  };
  if (hasGuard) Terminal.open({ termios: "optional" }).hideCursor();
  if (listens === "once") {
    add(signal, function once() {
      remove(signal, once);
      isArmed = true;
      report("heard");
    });
  }
  const answer = password("Key:");
  if (listens === "late") add(signal, () => report("heard"));
  report(await answer);
  // Deno acts on the signal from another thread, which a normal exit may outrun.
  if (isArmed) setInterval(() => {}, 1000);
}

async function asking(argument) {
  const tty = new Tty().run(signalledAgain, { argument });
  await tty.sees("Key:");
  return tty;
}

async function assertDiesRestored(tty, signal) {
  const isImitated = signal === "SIGTERM" && backend === "portable";
  const status = await tty.exit();
  assert(status === signal || isImitated && status === 143, `${status}`);
  tty.assertRestored();
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) {
  onBothBackends(`${signal} twice restores`, async () => {
    await using tty = await asking({ signal });
    tty.child.kill(signal);
    await assertDiesRestored(tty, signal);
  });
}

for (
  const [name, typed, argument] of [
    ["Ctrl-C", "\x03", { signal: "SIGINT", hasGuard: true }],
    ["Ctrl-\\", "\x1c", { signal: "SIGQUIT" }],
    ["the end of the last hold", "\r", { signal: "SIGHUP" }],
  ]
) {
  onBothBackends(`a signal right after ${name} finds it restored`, async () => {
    await using tty = await asking(argument);
    tty.type(typed);
    await assertDiesRestored(tty, argument.signal);
  });
}

onBothBackends("a listener that has gone is no shield", async () => {
  await using tty = await asking({ signal: "SIGHUP", listens: "once" });
  tty.child.kill("SIGHUP");
  await tty.reports("heard");
  tty.child.kill("SIGHUP");
  await assertDiesRestored(tty, "SIGHUP");
});

onBothBackends("a listener hears each signal with no mode let go", async () => {
  await using tty = await asking({ signal: "SIGHUP", listens: "late" });
  for (let count = 0; count < 3; count++) {
    tty.child.kill("SIGHUP");
    await tty.reports("heard");
  }
  tty.type("hunter2\r");
  await tty.reports("hunter2");
  await tty.exit();
  assertEquals(tty.output.split("\x1b[?2004l").length - 1, 1);
});

Deno.test("where Deno gives no spare binding, it restores first", async () => {
  const argument = { signal: "SIGHUP", takesOnlyStrings: true };
  await using dying = await asking(argument);
  dying.child.kill("SIGHUP");
  await assertDiesRestored(dying, "SIGHUP");

  await using living = await asking({ ...argument, listens: "late" });
  living.child.kill("SIGHUP");
  await living.reports("heard");
  living.type("hunter2\r");
  await living.reports("hunter2");
  assert(!living.output.includes("hunter"));
});
