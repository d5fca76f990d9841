// Terminals that have fewer colours, no known size, or an echo of their own.

import { assertEquals } from "@std/assert";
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

onBothBackends(
  "with no known size, long lines are right in any window that fits them",
  async () => {
    for (const columns of [80, 130]) {
      await using tty = new Tty({ columns: 0, rows: 0 });
      tty.screen.resize(columns, 24);
      const command = commandOf(async ({ form, text }) => {
        await form().step("a", (ask) => text("A", ask)).step(
          "b",
          (ask) => text("B", ask),
        ).run();
      });
      tty.shell(
        `printf 'one\\ntwo' >&2; exec ${command.replace(" run ", " run -q ")}`,
      );
      await tty.shows(["one", "two", "? A"]);
      tty.type("x".repeat(90));
      await tty.shows(["one", "two", `? A ${"x".repeat(76)}`, "x".repeat(14)]);
      tty.type("\x01y");
      const rows = [`? A y${"x".repeat(75)}`, "x".repeat(15)];
      await tty.shows(["one", "two", ...rows], [2, 5]);
      tty.type("\r");
      await tty.sees("? B");
      tty.type("\x1b");
      await tty.shows(["one", "two", ...rows]);
    }
  },
);

onBothBackends(
  "a dumb terminal that shows lines itself gets bare questions and no echo",
  async () => {
    await using tty = new Tty().configure("-echo").run(
      async (ttykit, report) => {
        const validate = (name) => name !== "no" || "Taken.";
        report([
          await ttykit.text("Name", { validate }),
          await ttykit.confirm("Sure?"),
          await ttykit.password("Password:", { confirm: true }),
          await ttykit.text("Ahead"),
        ]);
      },
      {
        flags: "--allow-ffi --allow-env",
        env: { TERM: "dumb", INSIDE_EMACS: "28.2,comint" },
      },
    );
    const turns = [
      ["? Name ", "no\n"],
      ["Taken.\r\n? Name ", "ann\n"],
      ["? Sure? (y/n) ", "yes\n"],
      ["Password: ", "pw\n"],
      ["\r\nAgain:\r\nPassword: ", "pw\nbob\n"],
      ["\r\n? Ahead bob\r\n", ""],
    ];
    let expected = "";
    for (const [question, typed] of turns) {
      expected += question;
      await tty.until(() => assertEquals(tty.output, expected));
      tty.type(typed);
    }
    await tty.reports(["ann", true, "pw", "bob"]);
  },
);
