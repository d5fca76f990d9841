import { assert, assertEquals } from "@std/assert";
import {
  backend,
  commandOf,
  onBothBackends,
  pause,
  Tty,
} from "../support/tty.ts";

/** Between them, these change termios and every mode. */
const HOLDERS = {
  menu: 'ttykit.select("Ready", ["a"])',
  stream:
    'ttykit.events({ mouse: "move", focus: true, keyboard: "full", paste: true }).next()',
  guard:
    `(guard("raw"), new Promise((resolve) => setTimeout(resolve, 60_000)))`,
};

/** Each runs on SIGUSR2, and gives how the process ends. */
const ENDINGS = {
  "Deno.exit(3)": 3,
  'throw new Error("first\\nsecond")': 1,
  'Promise.reject(new Error("first\\nsecond"))': 1,
};

async function holding(holder, ending = "", setup = "") {
  const tty = new Tty().run(`async (ttykit, report) => {
    Deno.addSignalListener("SIGUSR2", () => setTimeout(() => { ${ending} }));
    const guard = (method) => {
      const terminal = ttykit.Terminal.open({ termios: "optional" });
      if (terminal.backend === "posix") terminal[method]();
      terminal.hideCursor();
      terminal.mode({ on: "\\x1b[?2027h", off: "\\x1b[?2027l" });
    };
    ${setup};
    const held = ${holder};
    report("held");
    report(await held.catch((error) => error.name));
  }`);
  await tty.reports("held");
  await tty.until(() => tty.modes.length > 0);
  assert(
    tty.has("-echo") || backend === "portable" && holder === HOLDERS.guard,
  );
  return tty;
}

for (const [name, holder] of Object.entries(HOLDERS)) {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) {
    onBothBackends(`${name}: ${signal} restores, then kills`, async () => {
      await using tty = await holding(holder);
      tty.child.kill(signal);
      const isImitated = signal === "SIGTERM" && backend === "portable";
      assertEquals(await tty.exit(), isImitated ? 143 : signal);
      tty.assertRestored();
    });
  }
  for (const [ending, code] of Object.entries(ENDINGS)) {
    onBothBackends(`${name}: ${ending} restores first`, async () => {
      await using tty = await holding(holder, ending);
      tty.child.kill("SIGUSR2");
      assertEquals(await tty.exit(), code);
      tty.assertRestored();
      if (code === 1) {
        assert(
          tty.lines.includes("second") &&
            tty.lines.some((line) => line.startsWith("error:")),
        );
      }
    });
  }
}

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

Deno.test("a guard that is never released ends with the process", async () => {
  await using tty = new Tty().run(({ Terminal }) => Terminal.open().raw());
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

Deno.test("what was released is not restored again", async () => {
  await using tty = new Tty().run(({ Terminal }) => {
    Terminal.open().raw().release();
    new Deno.Command("stty", { args: ["-echo"], stdin: "inherit" })
      .outputSync();
  }, { flags: "-A" });
  await tty.exit();
  assert(tty.has("-echo"));
});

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

const KEEP = '(event) => { event.preventDefault(); report("heard"); }';
const SURVIVALS = [
  [
    'Deno.addSignalListener("SIGTERM", () => report("heard"))',
    'Deno.kill(Deno.pid, "SIGTERM")',
  ],
  [
    'process.once("SIGTERM", () => report("heard"))',
    'Deno.kill(Deno.pid, "SIGTERM")',
  ],
  [
    'Deno.addSignalListener("SIGTSTP", () => report("heard"))',
    'Deno.kill(Deno.pid, "SIGTSTP")',
  ],
  [`addEventListener("error", ${KEEP})`, "throw 1"],
  [`addEventListener("unhandledrejection", ${KEEP})`, "Promise.reject(1)"],
  [
    'process.on("unhandledRejection", () => report("heard"))',
    "Promise.reject(1)",
  ],
  ['process.on("uncaughtException", () => report("heard"))', "throw 1"],
];

for (const [listen, cause] of SURVIVALS) {
  onBothBackends(
    `echo stays off when ${listen.split(",")[0]}) keeps the process alive`,
    async () => {
      for (const [before, after] of [[listen, ""], ["", listen]]) {
        await using tty = await holding(
          'ttykit.password("Key:")',
          `${after}; ${cause}`,
          before,
        );
        tty.child.kill("SIGUSR2");
        await tty.reports("heard");
        tty.type("hunter2\r");
        await tty.reports("hunter2");
        assertEquals(await tty.exit(), 0);
        assert(!tty.output.includes("hunter"));
        tty.assertRestored();
      }
    },
  );
}

Deno.test("a listener that cannot be seen still keeps its process and its modes", async () => {
  const setup = `const { core } = Deno[Deno.internal];
    Deno[Deno.internal].core = { ...core, resources: undefined };
    Deno.addSignalListener("SIGTERM", () => report("heard"))`;
  await using tty = await holding('ttykit.password("Key:")', "", setup);
  tty.child.kill("SIGTERM");
  await tty.reports("heard");
  await tty.reports("heard");
  assert(tty.has("-echo"));
  tty.type("x\r");
  await tty.reports("x");
});

Deno.test("an ignored signal stays ignored, during a prompt and after", async () => {
  const command = commandOf(async ({ password }, report) => {
    report(await password("Key:"));
    Deno.kill(Deno.pid, "SIGHUP");
    await new Promise((resolve) => setTimeout(resolve, 200));
  });
  await using tty = new Tty().shell(`trap '' HUP; exec ${command}`);
  await tty.sees("Key:");
  tty.child.kill("SIGHUP");
  await pause(50);
  tty.type("x\r");
  await tty.reports("x");
  assertEquals(await tty.exit(), 0);
});

onBothBackends("handleSignals: false leaves signals alone", async () => {
  await using tty = await holding(
    'ttykit.password("", { terminal: ttykit.Terminal.open({ handleSignals: false, termios: "optional" }) })',
  );
  tty.child.kill("SIGTERM");
  assertEquals(await tty.exit(), "SIGTERM");
  assert(tty.has("-echo"));
});

for (
  const call of [
    'password("")',
    'readLine("")',
    'confirm("")',
    'select("", ["a"])',
    "readKey()",
    "keys().next().then((next) => next.value)",
  ]
) {
  onBothBackends(`${call} settles when the terminal goes away`, async () => {
    await using tty = new Tty().shell(
      `trap '' HUP; exec ${
        commandOf(`async (ttykit, report) => {
          // Without FFI, it cannot be told that the signal was ignored.
          if (${
          backend === "portable"
        }) Deno.addSignalListener("SIGHUP", () => {});
          report(await ttykit.${call});
        }`)
      }`,
    );
    await tty.until(() => tty.has("-echo"));
    tty.pty.hangUp();
    await tty.reports(null);
    assertEquals(await tty.exit(), 0);
  });
}

onBothBackends("closing the window ends a prompt by SIGHUP", async () => {
  await using tty = await holding(HOLDERS.menu);
  tty.pty.hangUp();
  assertEquals(await tty.exit(), "SIGHUP");
});

onBothBackends("1,000 prompts leak no descriptor or listener", async () => {
  await using tty = new Tty().run(async (ttykit, report) => {
    const { signal } = new AbortController();
    let listeners = 0;
    const count = (target, name, change) => {
      const original = target[name];
      target[name] = (
        ...args
      ) => (listeners += change, original.apply(target, args));
    };
    for (
      const [target, kind] of [[Deno, "Signal"], [globalThis, "Event"], [
        signal,
        "Event",
      ]]
    ) {
      count(target, `add${kind}Listener`, 1);
      count(target, `remove${kind}Listener`, -1);
    }
    const descriptors = () => [...Deno.readDirSync("/proc/self/fd")].length;
    const prompts = [
      () => ttykit.password("", { signal }),
      () => ttykit.readLine("", { signal }),
      () => ttykit.select("", ["a"], { signal }),
      () => ttykit.readKey({ signal }),
    ];
    await ttykit.readKey({ timeout: 1 });
    const before = descriptors();
    report("ready");
    for (let i = 0; i < 1000; i++) {
      await ttykit.readKey({ timeout: 0, signal: AbortSignal.abort() }).catch(
        () => {},
      );
      await prompts[i % 4]();
    }
    report([descriptors() - before, listeners]);
  }, { flags: "-A" });
  await tty.reports("ready");
  // In small bursts, so that most prompts have to wait.
  for (let sent = 0; sent < 1000; sent += 2) {
    tty.type("\n\n");
    await tty.pump();
  }
  await tty.reports([0, 0]);
  await tty.exit();
  tty.assertRestored();
});

onBothBackends(
  "a listener that cleans up and raises again still ends the process",
  async () => {
    const listen = `Deno.addSignalListener("SIGINT", function again() {
    Deno.removeSignalListener("SIGINT", again);
    Deno.kill(Deno.pid, "SIGINT");
    for (const end = Date.now() + 20; Date.now() < end;);
  })`;
    const holder = `(guard("noEcho"), ${HOLDERS.menu})`;
    const later =
      `(() => { const held = ${holder}; ${listen}; return held; })()`;
    for (
      const interrupt of [
        (tty) => tty.child.kill("SIGINT"),
        (tty) => tty.type("\x03"),
      ]
    ) {
      for (const args of [[holder, "", listen], [later]]) {
        await using tty = await holding(...args);
        interrupt(tty);
        assertEquals(await tty.exit(), "SIGINT");
        tty.assertRestored();
      }
    }
  },
);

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

Deno.test("a second SIGTERM, before the first is heard, does not skip the restore", async () => {
  const busy = `for (let count = 0; count < 2; count++) {
    Deno.kill(Deno.pid, "SIGTERM");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  }`;
  await using tty = await holding(HOLDERS.menu, busy);
  tty.child.kill("SIGUSR2");
  assertEquals(await tty.exit(), "SIGTERM");
  tty.assertRestored();
});
