import { assert, assertEquals } from "@std/assert";
import { commandOf, pause, Window } from "./support/window.ts";

/** Between them, these change termios and every mode. */
const HOLDERS = {
  menu: 'ttykit.select("Ready", ["a"])',
  stream:
    'ttykit.events({ mouse: "move", focus: true, keyboard: "full", paste: true }).next()',
  guard:
    "(ttykit.Terminal.open().raw(), new Promise((resolve) => setTimeout(resolve, 60_000)))",
};

/** Each runs on SIGUSR2, and gives how the process ends. */
const ENDINGS = {
  "Deno.exit(3)": 3,
  'throw new Error("first\\nsecond")': 1,
  'Promise.reject(new Error("first\\nsecond"))': 1,
};

async function holding(holder, ending = "", setup = "") {
  const window = new Window().run(`async (ttykit, report) => {
    Deno.addSignalListener("SIGUSR2", () => setTimeout(() => { ${ending} }));
    ${setup};
    const held = ${holder};
    report("held");
    report(await held.catch((error) => error.name));
  }`);
  await window.reports("held");
  assert(window.has("-echo"));
  return window;
}

for (const [name, holder] of Object.entries(HOLDERS)) {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) {
    Deno.test(`${name}: ${signal} restores, then kills`, async () => {
      await using window = await holding(holder);
      window.child.kill(signal);
      assertEquals(await window.exit(), signal);
      window.assertRestored();
    });
  }
  for (const [ending, code] of Object.entries(ENDINGS)) {
    Deno.test(`${name}: ${ending} restores first`, async () => {
      await using window = await holding(holder, ending);
      window.child.kill("SIGUSR2");
      assertEquals(await window.exit(), code);
      window.assertRestored();
      if (code === 1) {
        assert(
          window.lines.includes("second") &&
            window.lines.some((line) => line.startsWith("error:")),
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
  Deno.test(`${Deno.inspect(typed)} restores, then sends ${signal}`, async () => {
    for (
      const holder of [
        HOLDERS.menu,
        `(ttykit.Terminal.open().noEcho(), ${HOLDERS.stream})`,
      ]
    ) {
      await using window = await holding(holder);
      window.type(typed);
      assertEquals(await window.exit(), signal);
      window.assertRestored();
      assert(!window.output.includes("InterruptError"));
    }
  });
}

Deno.test("a guard that is never released ends with the process", async () => {
  await using window = new Window().run(({ Terminal }) =>
    Terminal.open().raw()
  );
  assertEquals(await window.exit(), 0);
  window.assertRestored();
});

Deno.test("what was released is not restored again", async () => {
  await using window = new Window().run(({ Terminal }) => {
    Terminal.open().raw().release();
    new Deno.Command("stty", { args: ["-echo"], stdin: "inherit" })
      .outputSync();
  }, { flags: "-A" });
  await window.exit();
  assert(window.has("-echo"));
});

Deno.test("Ctrl-C stops the script around the program too", async () => {
  await using window = new Window().shell(
    `${commandOf(({ password }) => password("Key:"))}; echo next`,
  );
  await window.sees("Key:");
  window.type("\x03");
  assertEquals(await window.exit(), "SIGINT");
  await window.until(() => window.assertRestored());
});

Deno.test("Ctrl-C ends a loop whose body is slow", async () => {
  await using window = new Window().run(async ({ keys }) => {
    for await (const _ of keys()) {
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    }
  });
  await window.until(() => window.has("-isig"));
  window.type("a");
  await window.until(() => window.has("isig"));
  window.type("\x03");
  assertEquals(await window.exit(), "SIGINT");
  window.assertRestored();
});

Deno.test("after a prompt, a busy program dies of a signal as usual", async () => {
  await using window = new Window().run(async ({ readKey }, report) => {
    report(await readKey({ timeout: 0 }));
    while (true);
  });
  await window.reports(null);
  window.type("\x03");
  assertEquals(await window.exit(), "SIGINT");
});

Deno.test("Ctrl-C reaches the application's listener once, then rejects", async () => {
  await using window = await holding(
    HOLDERS.menu,
    "",
    'Deno.addSignalListener("SIGINT", () => report("heard"))',
  );
  window.type("\x03");
  await window.reports("heard");
  await window.reports("InterruptError");
  assertEquals(await window.exit(), 0);
  assertEquals(await window.line().catch(() => "no more"), "no more");
  window.assertRestored();
});

Deno.test('onInterrupt: "throw" sends no signal', async () => {
  await using window = await holding(
    'ttykit.password("", { onInterrupt: "throw" })',
  );
  window.type("\x03");
  await window.reports("InterruptError");
  assertEquals(await window.exit(), 0);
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
  Deno.test(`echo stays off when ${listen.split(",")[0]}) keeps the process alive`, async () => {
    for (const [before, after] of [[listen, ""], ["", listen]]) {
      await using window = await holding(
        'ttykit.password("Key:")',
        `${after}; ${cause}`,
        before,
      );
      window.child.kill("SIGUSR2");
      await window.reports("heard");
      window.type("hunter2\r");
      await window.reports("hunter2");
      assertEquals(await window.exit(), 0);
      assert(!window.output.includes("hunter"));
      window.assertRestored();
    }
  });
}

Deno.test("a listener that cannot be seen still keeps its process and its modes", async () => {
  const setup = `const { core } = Deno[Deno.internal];
    Deno[Deno.internal].core = { ...core, resources: undefined };
    Deno.addSignalListener("SIGTERM", () => report("heard"))`;
  await using window = await holding('ttykit.password("Key:")', "", setup);
  window.child.kill("SIGTERM");
  await window.reports("heard");
  await window.reports("heard");
  assert(window.has("-echo"));
  window.type("x\r");
  await window.reports("x");
});

Deno.test("an ignored signal stays ignored, during a prompt and after", async () => {
  const command = commandOf(async ({ password }, report) => {
    report(await password("Key:"));
    await new Promise((resolve) => setTimeout(resolve, 200));
  });
  await using window = new Window().shell(`trap '' HUP; exec ${command}`);
  await window.sees("Key:");
  window.child.kill("SIGHUP");
  await pause(50);
  window.type("x\r");
  await window.reports("x");
  window.child.kill("SIGHUP");
  assertEquals(await window.exit(), 0);
});

Deno.test("handleSignals: false leaves signals alone", async () => {
  await using window = await holding(
    'ttykit.password("", { terminal: ttykit.Terminal.open({ handleSignals: false }) })',
  );
  window.child.kill("SIGTERM");
  assertEquals(await window.exit(), "SIGTERM");
  assert(window.has("-echo"));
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
  Deno.test(`${call} settles when the terminal goes away`, async () => {
    await using window = new Window().shell(
      `trap '' HUP; exec ${
        commandOf(`async (ttykit, report) => report(await ttykit.${call})`)
      }`,
    );
    await window.until(() => window.has("-echo"));
    window.pty.hangUp();
    await window.reports(null);
    assertEquals(await window.exit(), 0);
  });
}

Deno.test("closing the window ends a prompt by SIGHUP", async () => {
  await using window = await holding(HOLDERS.menu);
  window.pty.hangUp();
  assertEquals(await window.exit(), "SIGHUP");
});

Deno.test("1,000 prompts leak no descriptor or listener", async () => {
  await using window = new Window().run(async (ttykit, report) => {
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
  await window.reports("ready");
  // In small bursts, so that most prompts have to wait.
  for (let sent = 0; sent < 1000; sent += 2) {
    window.type("\n\n");
    await window.pump();
  }
  await window.reports([0, 0]);
  await window.exit();
  window.assertRestored();
});
