// Deno cannot ask while keys are read. docs/reference/backends.md has the remedies.

import { onBothBackends, Tty } from "../support/tty.ts";

onBothBackends(
  "a callback gets a permission beforehand, or inside a hand-over",
  async () => {
    await using tty = new Tty().run(async ({ text, Terminal }, report) => {
      const ask = (variable) =>
        Deno.permissions.requestSync({ name: "env", variable }).state;
      using terminal = Terminal.open({ termios: "optional" });
      ask("BEFORE");
      await text("Name", {
        async validate() {
          const lent = await terminal.handOver(() => ask("LENT"));
          report([ask("BEFORE"), lent, ask("OTHER")]);
        },
      });
    });
    await tty.allow('"BEFORE"');
    await tty.sees("? Name");
    tty.type("\r");
    await tty.allow('"LENT"');
    await tty.reports(["granted", "granted", "denied"]);
  },
);
