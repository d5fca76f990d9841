// What must be the same on both back ends. Other folders have more of the kind.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { paste } from "../support/editing.ts";
import {
  backend,
  commandOf,
  onBothBackends,
  pause,
  Tty,
} from "../support/tty.ts";
import { fileWith } from "../support/witnesses.ts";

onBothBackends(
  "echo is off before a prompt shows, and Deno asks for nothing",
  async () => {
    await using tty = new Tty().run(async (ttykit, report) => {
      report(ttykit.Terminal.open({ termios: "optional" }).backend);
      report(await ttykit.password("Key:"));
      report(
        await ttykit.readLine("> ", {
          inputrc: true,
          complete: ttykit.completePaths(),
        }),
      );
    });
    await tty.reports(backend);
    await tty.sees("Key:");
    assert(tty.has("-echo"));
    tty.type("pä😀\r");
    await tty.reports("pä😀");
    tty.type("a\t\x18\x05");
    await tty.sees("without --allow-env");
    tty.type("\r");
    await tty.reports("a");
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
    assert(!/pä|Deno requests/.test(tty.output));
  },
);

onBothBackends(
  "Esc, sequences, slow links and pastes are told apart",
  async () => {
    await using tty = new Tty().run(async ({ events, readKey }, report) => {
      for await (const event of events()) {
        report(event.chord ?? event.text.length);
        // So patient that no stall of the machine is too long for it.
        if (event.chord === "a") {
          report((await readKey({ escapeTimeout: 40_000 })).chord);
        }
      }
    });
    await tty.until(() => tty.has("-echo"));
    const cases = [
      ["\x1b", ["escape"]],
      ["\x1b[A\x1bbx", ["up", "alt+b", "x"]],
      [`${paste("x".repeat(100_000))}y`, [100_000, "y"]],
      ["\r\na", ["enter", "a"]],
    ];
    for (const [typed, expected] of cases) {
      tty.type(typed);
      for (const each of expected) await tty.reports(each);
    }
    tty.type("\x1b[1;");
    await pause(250);
    tty.type("5A");
    await tty.reports("ctrl+up");
  },
);

onBothBackends("a busy program does not take a sequence for Esc", async () => {
  await using tty = new Tty();
  const gate = fileWith("");
  tty.type("\x1b");
  await tty.sees("^[");
  tty.run(async ({ readKey }, report, gate) => {
    const key = readKey({ escapeTimeout: 450 });
    // ESC has been read by then. It is busy beyond the limit, and until the rest is sent.
    setTimeout(() => {
      report("busy");
      const cell = new Int32Array(new SharedArrayBuffer(4));
      Atomics.wait(cell, 0, 0, 700);
      while (!Deno.readTextFileSync(gate)) Atomics.wait(cell, 0, 0, 20);
    }, 30);
    report((await key).chord);
  }, { flags: "--allow-ffi --allow-read", argument: gate });
  await tty.reports("busy");
  tty.type("[A");
  Deno.writeTextFileSync(gate, "sent");
  await tty.reports("up");
});

onBothBackends("no key is lost to time-outs and aborts", async () => {
  await using tty = new Tty().run(async ({ keys, readKey }, report) => {
    // So that no pause between the bytes of a sequence makes it Esc.
    const escapeTimeout = 60_000;
    const held = keys({ escapeTimeout });
    report("ready");
    await held.next();
    let typed = "";
    for (let round = 0; !typed.endsWith("."); round++) {
      const limit = round % 2
        ? { timeout: 0 }
        : { signal: AbortSignal.timeout(1) };
      const key = await readKey({ escapeTimeout, ...limit }).catch(
        () => null,
      );
      typed += key ? key.text || key.name : "";
    }
    report(typed);
    await held.return();
  });
  await tty.reports("ready");
  await tty.until(() => tty.has("-echo"));
  for (const byte of new TextEncoder().encode(`-${"é\x1b[Aa".repeat(20)}.`)) {
    tty.type([byte]);
    await pause(1);
  }
  await tty.reports(`${"éupa".repeat(20)}.`);
  assertEquals(await tty.exit(), 0);
});

onBothBackends(
  "what was typed ahead is there at once, Ctrl-D included",
  async () => {
    await using tty = new Tty();
    tty.type("ka\r\rb\r\x04");
    tty.run(async ({ readKey, readLine }, report) => {
      const answers = [(await readKey({ timeout: 0 })).name];
      for (let i = 0; i < 4; i++) answers.push(await readLine("> "));
      report(answers);
    });
    await tty.reports(["k", "a", "", "b", null]);
  },
);

onBothBackends(
  "CR LF is one Enter across prompts, and a later LF is another",
  async () => {
    await using tty = new Tty().run(async ({ readLine }, report) => {
      for (const prompt of ["1>", "2>", "3>"]) report(await readLine(prompt));
    });
    await tty.sees("1>");
    tty.type("a\r\nb\r");
    await tty.sees("3>");
    tty.type("\n");
    for (const line of ["a", "b", ""]) await tty.reports(line);
  },
);

onBothBackends(
  "queries are answered, and keep the keys typed meanwhile",
  async () => {
    await using tty = new Tty({ answers: false }).run(
      async (ttykit, report) => {
        report(await ttykit.cursorPosition({ timeout: 20_000 }));
        report(await ttykit.keyboardSupport({ timeout: 10 }));
        report((await ttykit.readKey()).name);
      },
    );
    await tty.until(() => tty.output.includes("[6n"));
    tty.type("k\x1b[3;5R");
    for (const each of [{ row: 3, column: 5 }, null, "k"]) {
      await tty.reports(
        each,
      );
    }
  },
);

onBothBackends(
  "a burst of input is drawn once or twice, not for each key",
  async () => {
    await using tty = new Tty().run(async ({ readLine }, report) => {
      let draws = 0;
      await readLine("> ", { hint: () => void draws++ });
      report(draws <= 3);
    });
    await tty.sees(">");
    tty.type(`${"x".repeat(1000)}!`);
    await tty.sees("!");
    tty.type("\r");
    await tty.reports(true);
  },
);

onBothBackends(
  "Ctrl-C ends a slow validate, and keys typed meanwhile are kept",
  async () => {
    await using tty = new Tty().run(async ({ password }, report) => {
      const slowly = (ms) => () => {
        report("checking");
        return new Promise((resolve) => setTimeout(resolve, ms));
      };
      await password("One:", { validate: slowly(300) });
      report(await password("Two:"));
      await password("Three:", { validate: slowly(60_000) });
    });
    await tty.sees("One:");
    tty.type("a\r");
    await tty.reports("checking");
    tty.type("kept\rb\r");
    await tty.reports("kept");
    await tty.reports("checking");
    await pause(150);
    tty.type("\x03");
    assertEquals(await tty.exit(), "SIGINT");
    tty.assertRestored();
  },
);

onBothBackends(
  "a stream that is never finished lets the process end",
  async () => {
    await using tty = new Tty().run(({ keys }) => keys().next());
    await tty.until(() => tty.has("-echo"));
    tty.type("a");
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  },
);

onBothBackends(
  "a prompt shows with stdout and stderr both redirected",
  async () => {
    const command = commandOf(async ({ select }, report) =>
      report(await select("Pick", ["a"]))
    );
    await using tty = new Tty().shell(`${command} 2>/dev/null`);
    await tty.sees("Pick");
    tty.type("\r");
    await tty.reports("a");
    await tty.exit();
    tty.assertRestored();
  },
);

onBothBackends("a cancelled wait on a pipe lets the process end", async () => {
  const command = commandOf(({ readLine }) =>
    readLine("", { signal: AbortSignal.timeout(20) }).catch(() => {})
  );
  await using tty = new Tty().shell(`sleep 60 | { ${command}; echo ended; }`);
  assertEquals(await tty.line(), "ended");
});

onBothBackends("writeAsync and size need no termios", async () => {
  await using tty = new Tty({ columns: 33, rows: 7 }).run(
    async ({ Terminal }) => {
      using terminal = Terminal.open({ termios: "optional" });
      await terminal.writeAsync(JSON.stringify(terminal.size()));
    },
  );
  await tty.shows(['{"columns":33,"rows":7}']);
});

Deno.test(
  "with FFI, after Ctrl-Z and bg, the shell's own settings are not taken for the person's",
  async () => {
    await using tty = new Tty({ rows: 60 }).shell("exec bash --norc -i -b");
    const command = commandOf(async ({ readLine }, report) => {
      await readLine("line> ");
      report("done");
      setTimeout(() => {}, 60_000);
    });
    tty.type(`${command}\r`);
    await tty.sees("line>");
    for (const [typed, stops] of [["\x1a", 1], ["bg\r", 2]]) {
      tty.type(typed);
      await tty.until(() => tty.output.split("Stopped").length > stops);
    }
    tty.type("fg\r");
    await tty.until(() => tty.lines.at(-1) === "line>");
    tty.type("\r");
    while (await tty.line() !== '"done"');
    assertEquals(tty.stty("-g"), tty.before);
  },
);

Deno.test("without FFI, what needs termios says what to grant", async () => {
  await using tty = new Tty().run(async ({ Terminal }, report) => {
    using terminal = Terminal.open({ termios: "optional" });
    const buffer = new Uint8Array(1);
    const calls = [
      () => terminal.raw(),
      () => terminal.getAttributes(),
      () => terminal.read(buffer),
      () => terminal.flush("input"),
      () => Terminal.open({ termios: "optional", path: "/dev/tty" }),
    ];
    for (const call of calls) report(await Promise.try(call).catch(String));
  }, { flags: "" });
  for (const method of ["raw", "getAttributes", "read", "flush", "open"]) {
    assertStringIncludes(
      await tty.line(),
      `FfiPermissionError: Cannot call ${method}() without termios: run again with --allow-ffi`,
    );
  }
});

onBothBackends(
  "a call that is cancelled at once reads nothing afterwards",
  async () => {
    await using tty = new Tty().run(async ({ password, readKey }, report) => {
      for (const call of [readKey, (options) => password("", options)]) {
        const controller = new AbortController();
        const pending = call({ signal: controller.signal });
        controller.abort();
        await pending.catch(() => {});
      }
      report("cancelled");
      await new Promise((resolve) => setTimeout(resolve, 200));
      await new Deno.Command("head", { args: ["-n1"] }).spawn().status;
    }, { flags: "-A" });
    await tty.reports("cancelled");
    tty.type("for the child\r");
    assertEquals([await tty.line(), await tty.exit()], ["for the child", 0]);
  },
);

onBothBackends("and lets the process end", async () => {
  await using tty = new Tty().run(({ keys }) => {
    const stream = keys();
    return Promise.all([stream.next(), stream.return()]);
  });
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});
