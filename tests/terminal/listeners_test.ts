// Signals and errors that the application handles or ignores.

import { assert, assertEquals } from "@std/assert";
import { HOLDERS, holding } from "../support/holding.ts";
import {
  backend,
  commandOf,
  DENO,
  MOD,
  onBothBackends,
  pause,
  scratch,
  Tty,
} from "../support/tty.ts";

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

onBothBackends(
  "under deno serve, Ctrl-C rejects the prompt and ends the server",
  async () => {
    const file = `${scratch()}.js`;
    Deno.writeTextFileSync(
      file,
      `import { text } from "${MOD}";
    export default {
      fetch: () => new Response(),
      onListen: () => text("Name").catch((error) => console.log(error.name)),
    };`,
    );
    const flags = backend === "posix" ? "--allow-ffi" : "";
    await using tty = new Tty().shell(
      `exec ${DENO} serve --no-config --host 127.0.0.1 --port 0 ${flags} ${file}`,
    );
    await tty.sees("? Name");
    tty.type("\x03");
    assertEquals([await tty.line(), await tty.exit()], ["InterruptError", 0]);
    tty.assertRestored();
  },
);
