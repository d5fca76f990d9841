// Ctrl-C is never swallowed, whoever happens to be reading.

import { assert, assertEquals } from "@std/assert";
import { cursorPosition, listen } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { commandOf, onBothBackends, scratch, Tty } from "../support/tty.ts";

onBothBackends("Ctrl-C ends a query that gets no reply", async () => {
  await Promise.all(["cursorPosition", "backgroundColor"].map(async (query) => {
    await using tty = new Tty({ answers: false }).run(
      `(ttykit) => ttykit.${query}({ timeout: 60_000 })`,
    );
    await tty.until(() => tty.output !== "");
    tty.type("\x03");
    assertEquals(await tty.exit(), "SIGINT");
    tty.assertRestored();
  }));
});

onBothBackends(
  "a reply behind that Ctrl-C does not reach the shell",
  async () => {
    const command = commandOf(({ cursorPosition }) =>
      cursorPosition({ timeout: 60_000 })
    );
    await using tty = new Tty({ answers: false }).shell(
      `trap : INT; ${command}; echo $?; read line; echo "$line"`,
    );
    await tty.until(() => tty.output.includes("[6n"));
    tty.type("\x03\x1b[1;1R");
    assertEquals(await tty.line(), "130");
    tty.type("ls\r");
    assertEquals(await tty.line(), "ls");
  },
);

onBothBackends("in a task, it follows the task's onInterrupt", async () => {
  await using tty = new Tty({ answers: false }).run(
    async ({ task, cursorPosition }, report) => {
      const work = () => cursorPosition({ timeout: 60_000 });
      report(
        await task("Work", work, { onInterrupt: "throw" }).catch(({ name }) =>
          name
        ),
      );
    },
  );
  await tty.until(() => tty.output.includes("[6n"));
  tty.type("\x03");
  await tty.reports("InterruptError");
  assertEquals(await tty.exit(), 0);
});

Deno.test("inside a listener without signals, it stays a key", async () => {
  using tty = new TestTerminal();
  using input = listen({ signals: false });
  tty.press("ctrl+c");
  assert(await cursorPosition());
  assertEquals((await input.read()).chord, "ctrl+c");
});

/** Runs `code`, in which `block()` holds the event loop up until `typed` is queued. */
async function typedWhileBlocked(code, typed) {
  const gate = scratch();
  const tty = new Tty().run(
    `async ({ listen, keys, task, readKey }, report) => {
    const block = () => {
      report("blocking");
      const script = "sleep 0.06; until [ -e ${gate} ]; do sleep 0.02; done";
      new Deno.Command("sh", { args: ["-c", script], stdin: "null" }).outputSync();
    };
    report("begun");
    ${code}
  }`,
    { flags: "--allow-ffi --allow-run" },
  );
  await tty.reports("begun");
  if (code.includes("keys(")) tty.type("k");
  await tty.reports("blocking");
  tty.type(typed);
  Deno.writeTextFileSync(gate, "");
  return tty;
}

onBothBackends(
  "Ctrl-C during blocking work acts, if the release comes next",
  async () => {
    const programs = [
      "using _ = listen(); block()",
      "using _ = listen(); await new Promise((next) => setTimeout(next, 100)); block()",
      "const input = listen(); input.read(); block(); input.release()",
      'using _ = listen(); await task("Work", block)',
      "for await (const _ of keys()) { block(); break }",
    ];
    await Promise.all(programs.map(async (code) => {
      await using tty = await typedWhileBlocked(code, "abc\x03");
      assertEquals([code, await tty.exit()], [code, "SIGINT"]);
      tty.assertRestored();
    }));
  },
);

onBothBackends(
  'with "throw", it rejects the loop, or else the next reader',
  async () => {
    const options = '{ onInterrupt: "throw" }';
    const programs = [
      `for await (const _ of keys(${options})) { block(); break }`,
      `{ using _ = listen(${options}); block() } await readKey(${options})`,
    ];
    await Promise.all(programs.map(async (code) => {
      await using tty = await typedWhileBlocked(
        `try { ${code} } catch ({ name }) { report(name) }`,
        "\x03",
      );
      await tty.reports("InterruptError");
      assertEquals(await tty.exit(), 0);
    }));
  },
);

onBothBackends("other keys of that time go to the next reader", async () => {
  await using tty = await typedWhileBlocked(
    `{ using _ = listen(); block() }
    await new Promise((next) => setTimeout(next, 100));
    report([(await readKey()).name, (await readKey()).name])`,
    "ab",
  );
  await tty.reports(["a", "b"]);
});
