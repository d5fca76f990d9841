import { assert, assertEquals } from "@std/assert";
import { HOLDERS, holding } from "../support/holding.ts";
import { backend, onBothBackends, Tty } from "../support/tty.ts";

/** Each runs on SIGUSR2, and gives how the process ends. */
const ENDINGS = {
  "Deno.exit(3)": 3,
  'throw new Error("first\\nsecond")': 1,
  'Promise.reject(new Error("first\\nsecond"))': 1,
};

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
