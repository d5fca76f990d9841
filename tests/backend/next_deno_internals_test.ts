// Imitations of a later Deno, whose internals keep their names or lose them, and
// mean something else. Each runs in a child, before its first use of ttykit.

import { assert, assertEquals } from "@std/assert";
import { holding } from "../support/holding.ts";
import {
  backend,
  commandOf,
  onBothBackends,
  pause,
  Tty,
} from "../support/tty.ts";

/** Code that replaces members of Deno's `core`. They may use the real `core`. */
const withCore = (members) => `
  const { core } = Deno[Deno.internal];
  Deno[Deno.internal].core = { ...core, ${members} };`;

const THROWS = '() { throw new TypeError("Changed"); }';

const RENAMED = withCore(`resources: () => Object.fromEntries(
  Object.keys(core.resources()).map((id) => [id, "renamed"]))`);

const SIGNALS = {
  "the signal's resource has another name": RENAMED,
  "all signals share one resource": withCore(
    'resources: () => ({ 3: "signal" })',
  ),
  "a signal's resource stays open": "const seen = {};" +
    withCore("resources: () => ({ ...Object.assign(seen, core.resources()) })"),
  "resources() gives a Map": withCore(
    "resources: () => new Map(Object.entries(core.resources()))",
  ),
  "resources() throws": withCore(`resources${THROWS}`),
  "a signal's name is read once": `
    const add = Deno.addSignalListener;
    Deno.addSignalListener = (name, listener) => add(String(name), listener);`,
  "the spare listener cannot be removed": `
    const remove = Deno.removeSignalListener;
    Deno.removeSignalListener = (name, listener) => {
      name = String(name);
      if (name.startsWith("SIG")) remove(name, listener);
    };`,
};

for (const [change, setup] of Object.entries(SIGNALS)) {
  onBothBackends(`signals end a prompt when ${change}`, async () => {
    const ways = [
      [(tty) => tty.type("\x03"), "SIGINT"],
      [(tty) => tty.child.kill("SIGINT"), "SIGINT"],
      [
        (tty) => tty.child.kill("SIGTERM"),
        backend === "posix" ? "SIGTERM" : 143,
      ],
    ];
    for (const [send, status] of ways) {
      await using tty = await holding('ttykit.password("Key:")', "", setup);
      send(tty);
      assertEquals(await tty.exit(), status);
      tty.assertRestored();
    }
  });
}

onBothBackends(
  "the application's listener is found under any name of the resource",
  async () => {
    const setup = `${RENAMED}
      Deno.addSignalListener("SIGTERM", () => report("heard"))`;
    await using tty = await holding('ttykit.password("Key:")', "", setup);
    tty.child.kill("SIGTERM");
    await tty.reports("heard");
    tty.type("hunter2\r");
    await tty.reports("hunter2");
    assert(!tty.output.includes("hunter"));
  },
);

const ASYNC_CONTEXT = {
  "enter() takes a callback": withCore(`AsyncVariable: class {
    get() {}
    enter(value, code) { return code(); }
  }`),
  "get() gives a wrapper": withCore(
    `AsyncVariable: class extends core.AsyncVariable {
    get() { return { value: super.get() }; }
  }`,
  ),
};

for (const [change, setup] of Object.entries(ASYNC_CONTEXT)) {
  Deno.test(`only a prompt's own callback goes ahead of it when ${change}`, async () => {
    await using tty = new Tty().run(`async ({ text, confirm }, report) => {
      ${setup}
      const validate = async () => {
        await new Promise((resolve) => setTimeout(resolve));
        if (!await confirm("Sure?")) return "No";
      };
      report(await Promise.all([text("Name:", { validate }), text("Town:")]));
    }`);
    await tty.sees("Name:");
    tty.type("bob\r");
    await tty.sees("Sure?");
    tty.type("y\r");
    await tty.sees("Town:");
    tty.type("Ely\r");
    await tty.reports(["bob", "Ely"]);
  });
}

Deno.test("a value ends with its run when setAsyncContext() restores nothing", async () => {
  const internals = import.meta.resolve("../../lib/backend/deno_internals.ts");
  await using tty = new Tty().run(`async (_, report) => {
    ${withCore("setAsyncContext() {}")}
    const variable = new (await import("${internals}")).AsyncVariable();
    report([variable.run(1, () => variable.get()), variable.get()]);
  }`);
  await tty.reports([1, null]);
});

const CONSOLES = {
  "takes options": "class { constructor({ stdout }) { stdout.write; } }",
  "ignores its argument": "class { log() {} }",
};

for (const [change, Console] of Object.entries(CONSOLES)) {
  Deno.test(`a TestTerminal shows console.log when Console ${change}`, async () => {
    const testing = import.meta.resolve("../../testing.ts");
    await using tty = new Tty().run(
      `async (_, report) => {
      Deno[Deno.internal].Console = ${Console};
      const { TestTerminal } = await import("${testing}");
      let screen;
      {
        using terminal = new TestTerminal({ console: true });
        console.log("hello");
        screen = await terminal.screen();
      }
      report(screen);
    }`,
      { flags: "-A" },
    );
    await tty.reports(["hello"]);
  });
}

// The programs below have no top-level `await`, which would keep them alive itself.

const STDIN = `
  const stdin = Object.getPrototypeOf(Deno.stdin);
  const REF = Object.getOwnPropertySymbols(stdin)
    .find(({ description }) => description === "REF");`;

const STDIN_REFS = {
  "is gone": `${STDIN} delete stdin[REF];`,
  "throws": `${STDIN} stdin[REF] = function ${THROWS};`,
};

for (const [change, setup] of Object.entries(STDIN_REFS)) {
  Deno.test(`a piped line outlasts a cancelled wait when stdin's REF ${change}`, async () => {
    const command = commandOf(
      `({ text }, report) => void (async () => {
      ${setup}
      const signal = AbortSignal.timeout(50);
      report(await text("A", { signal }).catch((error) => error.name));
      report(await text("B"));
    })()`,
      { flags: "" },
    );
    await using tty = new Tty().shell(`head -n 1 | ${command}`);
    await tty.reports("TimeoutError");
    // For the first half second, a timer keeps the process alive anyway.
    await pause(800);
    tty.type("bob\r");
    await tty.reports("bob");
  });
}

const CALL_REFS = {
  "refOpPromise is gone": withCore("refOpPromise: undefined"),
  "refOpPromise throws": withCore(`refOpPromise${THROWS}`),
  "unrefOpPromise throws": withCore(`unrefOpPromise${THROWS}`),
};

for (const [change, setup] of Object.entries(CALL_REFS)) {
  Deno.test(`a listener reads and lets go when ${change}`, async () => {
    await using tty = new Tty().run(
      `({ listen, text }, report) => void (async () => {
      ${setup}
      {
        using listener = listen();
        await new Promise((resolve) => setTimeout(resolve, 100));
        report("listening");
        report((await listener.read()).text);
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
      report(await text("Name:"));
    })()`,
    );
    await tty.reports("listening");
    await pause(100);
    tty.type("a");
    await tty.reports("a");
    await tty.sees("Name:");
    tty.type("bob\r");
    await tty.reports("bob");
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  });
}
