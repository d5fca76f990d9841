// Terminals that have fewer colours, no known size, or an echo of their own.

import { assert, assertEquals } from "@std/assert";
import { commandOf, onBothBackends, Tty } from "../support/tty.ts";

Deno.test("a terminal gets only the colours that it has", async () => {
  const cases = {
    "vt100": [],
    "vt220": [],
    "ansi": ["basic"],
    "xterm-color": ["basic"],
    "xterm": ["256"],
    "xterm-256color": ["256"],
  };
  await Promise.all(
    Object.entries(cases).map(async ([TERM, expected]) => {
      await using tty = new Tty().run(async ({ text, task, note }) => {
        await text("Name", { placeholder: "ann" });
        await task("Work", () => note("Done", { kind: "warning" }));
      }, { env: { TERM } });
      await tty.sees("Name ann");
      tty.type("bob\r");
      await tty.exit();
      const kinds = { basic: /\[3[0-7]m/, 256: /38;5;/ };
      const used = Object.keys(kinds).filter((kind) =>
        kinds[kind].test(tty.output)
      );
      assertEquals([TERM, used], [TERM, expected]);
    }),
  );
});
