// Unusual ways of being run.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { targetOf } from "../../lib/backend/posix/signals.ts";
import { output } from "../support/command.ts";
import {
  backend,
  commandOf,
  DENO,
  MOD,
  onBothBackends,
  ROOT,
  scratch,
  Tty,
} from "../support/tty.ts";

const ASK = async ({ password }, report) => report(await password("Key:"));

Deno.test("a signal for the job goes to group 0, never to a negated id", () => {
  assertEquals([targetOf(true), targetOf(false)], [0, Deno.pid]);
});

onBothBackends(
  "as the first process of a container, Ctrl-C ends it with 130",
  async () => {
    // Deno.pid alone is changed, and the kernel would let this process be killed.
    await using tty = new Tty().run(`async (ttykit) => {
    Object.defineProperty(Deno, "pid", { value: 1 });
    Deno.kill = () => Deno.exit(99);
    await ttykit.password("Key:");
  }`);
    await tty.sees("Key:");
    tty.type("\x03");
    assertEquals(await tty.exit(), 130);
    tty.assertRestored();
  },
);

onBothBackends(
  "under --watch, saving restarts a prompt, and Ctrl-C still ends it",
  async () => {
    const command = commandOf(ASK, {
      flags: "--allow-ffi --watch --no-clear-screen",
    });
    const path = /'([^']*\.js)'/.exec(command)[1];
    await using tty = new Tty().shell(`exec ${command}`);
    for (
      const [before, after] of [["Key:", "Second:"], ["Second:", "Third:"]]
    ) {
      await tty.sees(`? ${before}`);
      const edited = Deno.readTextFileSync(path).replace(before, after);
      const seen = tty.output.length;
      // Deno does not say when it begins to watch, and misses a save before then.
      let saveAt = performance.now() + 300;
      await tty.until(() => {
        if (tty.output.includes("Restarting", seen)) return true;
        if (performance.now() < saveAt) return false;
        Deno.writeTextFileSync(path, edited);
        saveAt = performance.now() + 3000;
        return false;
      });
    }
    await tty.sees("? Third:");
    assert(tty.has("-echo"));
    if (backend === "posix") tty.child.kill("SIGTERM");
    else tty.type("\x03");
    assertEquals(await tty.exit(), backend === "posix" ? "SIGTERM" : "SIGINT");
    tty.assertRestored();
  },
);

onBothBackends(
  "on a terminal that does not control it, Ctrl-C ends it by SIGINT",
  async () => {
    await using tty = new Tty().shell(`setsid -w ${commandOf(ASK)}; echo $?`);
    await tty.sees("Key:");
    tty.type("\x03");
    assertEquals(await tty.line(), "130");
    await tty.pump();
    tty.assertRestored();
    assert(!tty.output.includes("InterruptError"));
  },
);

onBothBackends("with no job-control shell, Ctrl-Z stops nothing", async () => {
  await using tty = new Tty().run(async ({ readLine }, report) => {
    report(await readLine("> "));
    await new Promise((resolve) => setTimeout(resolve, 400));
    report("alive");
  });
  await tty.sees(">");
  tty.type("a\x1ab\r");
  await tty.reports("ab");
  tty.type("\x1a");
  await tty.reports("alive");
});

const COPY = scratch();
Deno.mkdirSync(COPY);
output("sh", ["-c", `cp -r *.ts ffi lib ${COPY}`], { cwd: ROOT });

onBothBackends(
  "two copies of the library share turns, holds and listeners",
  async () => {
    await using tty = new Tty().run(`async (one, report) => {
    const two = await import("${COPY}/mod.ts");
    const terminal = two.Terminal.open({ termios: "optional" });
    terminal.hideCursor();
    report(await Promise.all([one.confirm("A"), two.password("B"), one.readLine("C", { terminal })]));
    await Promise.all([one.readKey(), two.password("D")]);
  }`);
    await tty.sees("A");
    tty.type("y\rsecret\rline\r");
    await tty.reports([true, "secret", "line"]);
    await tty.sees("D");
    assert(!tty.output.includes("secret"));
    tty.child.kill("SIGTERM");
    assertEquals(await tty.exit(), backend === "posix" ? "SIGTERM" : 143);
    tty.assertRestored();
  },
);

Deno.test("an error from the other copy is an instance of this one's class", async () => {
  const [one, two] = [await import(MOD), await import(`${COPY}/mod.ts`)];
  await using tty = new Tty();
  using _ = tty.terminal.noEcho();
  using terminal = two.Terminal.open({ path: tty.pty.path });
  const refuse = () =>
    Promise.try(() => terminal.apply({ flags: { PARENB: true } }));
  const error = await assertRejects(refuse, two.SettingsRefusedError);
  assertEquals(
    [one.TerminalError, two.TerminalError, two.SystemCallError].map((type) =>
      error instanceof type
    ),
    [true, true, false],
  );
});

Deno.test("version 1 of the protocol, as a later release would use it", async () => {
  await using tty = new Tty();
  const { backend } = tty.terminal[Symbol.for("ttykit.client.v1")].device;
  const device = globalThis[Symbol.for("ttykit.devices.v1")].acquire(backend);
  const hold = { settings: { keys: 100 }, handleSignals: false };
  const claim = {
    isPrompt: true,
    depth: device.turns.depth,
    state: "waiting",
    wake() {},
  };
  device.holds.add(hold);
  device.turns.add(claim);
  assert(tty.has("-echo") && device.turns.current() === claim);
  const [byte, waiter] = [new Uint8Array(1), backend.waiter()];
  tty.type("a");
  assertEquals(
    [await waiter.wait(5000, true), backend.read(byte, 1), byte[0]],
    [true, 1, 97],
  );
  waiter[Symbol.dispose]();
  device.turns.remove(claim);
  device.holds.remove(hold);
  device.release();
  tty.assertRestored();
});

Deno.test("a guard on the main thread restores what a Worker's prompt leaves", async () => {
  const worker = `${scratch()}.js`;
  Deno.writeTextFileSync(
    worker,
    `import { select } from "${MOD}"; select("Pick", ["a"]);`,
  );
  await using tty = new Tty().run(({ Terminal }, _, worker) => {
    // As docs/reference/signals.md has it.
    Terminal.open().mode({ on: "", off: "\x1b[?2004l\x1b[?25h" });
    new Worker(`file://${worker}`, { type: "module" });
    Deno.addSignalListener("SIGUSR2", () => Deno.exit());
  }, { flags: "-A", argument: worker });
  await tty.sees("Pick");
  tty.child.kill("SIGUSR2");
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

for (const flags of ["--allow-ffi", ""]) {
  Deno.test(`a user's test with ${flags || "no flags"} passes Deno's sanitizers`, async () => {
    const path = `${scratch()}_test.js`;
    Deno.writeTextFileSync(
      path,
      `import { password, readKey, readLine } from "${MOD}";
      import { TestTerminal } from "${ROOT}/testing.ts";
      const strict = { sanitizeResources: true, sanitizeOps: true };
      Deno.test("real", strict, () => password("Key:"));
      Deno.test("again", strict, () => readKey({ timeout: 1 }));
      Deno.test("virtual", strict, async () => {
        using tty = new TestTerminal();
        const line = readLine("> ");
        tty.type("a\\n");
        await line;
        readKey({ timeout: 60_000 });
      });`,
    );
    await using tty = new Tty().shell(
      `${DENO} test --no-config --no-check ${flags} ${path} >&0`,
    );
    await tty.sees("Key:");
    tty.type("x\r");
    await tty.sees("3 passed");
  });
}
