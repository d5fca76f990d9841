// Ctrl-C and Ctrl-\, typed at a terminal that is held.

import { assert, assertEquals } from "@std/assert";
import { HOLDERS, holding } from "../support/holding.ts";
import { backend, commandOf, onBothBackends, Tty } from "../support/tty.ts";

for (
  const [typed, signal] of [["\x03", "SIGINT"], ["\x1b[99;5u", "SIGINT"], [
    "\x1c",
    "SIGQUIT",
  ]]
) {
  onBothBackends(
    `${Deno.inspect(typed)} restores, then sends ${signal}`,
    async () => {
      for (
        const holder of [
          HOLDERS.menu,
          `(guard("noEcho"), ${HOLDERS.stream})`,
        ]
      ) {
        await using tty = await holding(holder);
        tty.type(typed);
        assertEquals(await tty.exit(), signal);
        tty.assertRestored();
        assert(!tty.output.includes("InterruptError"));
      }
    },
  );
}

Deno.test("Ctrl-C stops the script around the program too", async () => {
  await using tty = new Tty().shell(
    `${commandOf(({ password }) => password("Key:"))}; echo next`,
  );
  await tty.sees("Key:");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
  await tty.until(() => tty.assertRestored());
});

onBothBackends("Ctrl-C ends a loop whose body is slow", async () => {
  await using tty = new Tty().run(async ({ keys }) => {
    for await (const _ of keys()) {
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    }
  });
  await tty.until(() => tty.has("-isig"));
  tty.type("a");
  await tty.until(() => tty.has("isig") || backend === "portable");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
  tty.assertRestored();
});

onBothBackends(
  "after a prompt, a busy program dies of a signal as usual",
  async () => {
    await using tty = new Tty().run(async ({ readKey }, report) => {
      report(await readKey({ timeout: 0 }));
      while (true);
    });
    await tty.reports(null);
    tty.type("\x03");
    assertEquals(await tty.exit(), "SIGINT");
  },
);

onBothBackends(
  "Ctrl-C reaches the application's listener once, then rejects",
  async () => {
    await using tty = await holding(
      HOLDERS.menu,
      "",
      'Deno.addSignalListener("SIGINT", () => report("heard"))',
    );
    tty.type("\x03");
    await tty.reports("heard");
    await tty.reports("InterruptError");
    assertEquals(await tty.exit(), 0);
    assertEquals(await tty.line().catch(() => "no more"), "no more");
    tty.assertRestored();
  },
);

onBothBackends('onInterrupt: "throw" sends no signal', async () => {
  await using tty = await holding(
    'ttykit.password("", { onInterrupt: "throw" })',
  );
  tty.type("\x03");
  await tty.reports("InterruptError");
  assertEquals(await tty.exit(), 0);
});

Deno.test("a signal key that ends a hand-over does not end the process", async () => {
  await using tty = new Tty().run(async ({ Terminal }, report) => {
    using terminal = Terminal.open();
    // The action is over before Deno can deliver the signal.
    const endBy = (signal) =>
      terminal.handOver(() => Deno.kill(Deno.pid, signal));
    await endBy("SIGINT");
    using _ = terminal.raw();
    await endBy("SIGINT");
    await endBy("SIGQUIT");
    await terminal.poll(100);
    report("alive");
    await terminal.poll(60_000);
  });
  await tty.reports("alive");
  tty.child.kill("SIGINT");
  assertEquals(await tty.exit(), "SIGINT");
  tty.assertRestored();
});

onBothBackends(
  "Ctrl-C takes along the keys typed at a slow loop or binding",
  async () => {
    for (const isLoop of [true, false]) {
      await using tty = new Tty().run(
        async ({ keys, readLine }, report, isLoop) => {
          const heard = Promise.withResolvers();
          Deno.addSignalListener("SIGINT", heard.resolve);
          const slow = async () => {
            await new Promise((resolve) => setTimeout(resolve, 100));
            report("slow");
            await heard.promise;
            await new Promise((resolve) => setTimeout(resolve, 100));
          };
          try {
            if (!isLoop) await readLine("", { bindings: { a: slow } });
            else for await (const _ of keys()) await slow();
          } catch (error) {
            report(error.name);
          }
          report(await readLine("> "));
        },
        { argument: isLoop },
      );
      await tty.until(() => tty.has("-isig"));
      tty.type("a");
      await tty.reports("slow");
      await tty.until(() => tty.has("isig") || backend === "portable");
      tty.type("before\x03after\r");
      await tty.reports("InterruptError");
      await tty.reports("after");
    }
  },
);
