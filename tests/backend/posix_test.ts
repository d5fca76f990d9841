import { assert, assertEquals, assertRejects } from "@std/assert";
import { platform } from "../../ffi/platform.ts";
import { Descriptor } from "../../lib/backend/posix/descriptor.ts";
import { readLine, Terminal } from "../../mod.ts";
import { commandOf, pause, scratch, Tty } from "../support/tty.ts";

Deno.test("writeAsync waits for a stalled line, in order, and can be cancelled", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  terminal.flow("suspend-output");
  const signal = AbortSignal.timeout(30);
  const lost = terminal.writeAsync("lost", { signal });
  const long = "x".repeat(100_000);
  const writes = Promise.all([
    terminal.writeAsync(long),
    terminal.writeAsync(Uint8Array.of(33)),
  ]);
  await assertRejects(() => lost, DOMException);
  terminal.flow("resume-output");
  await tty.settle(writes);
  await tty.until(() => assertEquals(tty.output, `${long}!`));

  terminal.flow("suspend-output");
  const closed = terminal.writeAsync("never");
  await pause(5);
  terminal.close();
  await assertRejects(() => closed, DOMException, "closed");
});

Deno.test("a signal ends a program whose writeAsync is stalled", async () => {
  await using line = new Tty();
  await using tty = new Tty().run(async ({ Terminal }, report, path) => {
    const terminal = Terminal.open({ path });
    terminal.raw();
    const written = terminal.writeAsync(new Uint8Array(1 << 20));
    setTimeout(() => report("stalled"), 50);
    await written;
  }, { argument: line.pty.path });
  await tty.reports("stalled");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
  line.assertRestored();
});

Deno.test("beyond Linux, a prompt never looks at the queue while echo is on", async () => {
  await using tty = new Tty();
  const { isReadable, bytesWaiting } = Descriptor.prototype;
  const echoes = [];
  for (const real of [isReadable, bytesWaiting]) {
    Descriptor.prototype[real.name] = function () {
      echoes.push(this.getAttributes().get("ECHO"));
      return real.call(this);
    };
  }
  platform().name = "macOS";
  try {
    tty.type("one\rtwo\r");
    for (const line of ["one", "two"]) {
      assertEquals(
        await tty.settle(readLine("", { terminal: tty.terminal })),
        line,
      );
    }
  } finally {
    platform().name = "Linux";
    Object.assign(Descriptor.prototype, { isReadable, bytesWaiting });
  }
  assertEquals([...new Set(echoes)], [0]);
});

Deno.test("the master side of a pseudo-terminal is nobody's terminal", async () => {
  await using tty = new Tty().shell("exec sleep 60");
  assertEquals(new Descriptor(tty.pty.master, "").path(), undefined);
  using master = Terminal.open({ fd: tty.pty.master });
  master.write("typed\r");
  const buffer = new Uint8Array(16);
  assertEquals(await tty.terminal.read(buffer), 6);
});

const LOADED = ({ Terminal }, report) => {
  const paths = [];
  const { dlopen } = Deno;
  Deno.dlopen = (path, symbols) => (paths.push(path), dlopen(path, symbols));
  report([
    Terminal.open({ termios: "optional" }).backend,
    paths.every((path) => path[0] === "/"),
  ]);
};

Deno.test("under a narrowed grant, libc comes from the system and by any real path", async () => {
  const cwd = scratch();
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/libc.so.6`, "");
  const exists = (path) => Deno.stat(path).then(() => true, () => false);
  const grants = ["--allow-ffi --deny-ffi=/x"];
  for (const path of platform().libcPaths) {
    if (await exists(path)) {
      grants.push(`--allow-ffi=${Deno.realPathSync(path)}`);
    }
  }
  assert(grants.length > 1);
  for (const flags of grants) {
    await using tty = new Tty().shell(
      `cd ${cwd}; ${commandOf(LOADED, { flags })}`,
    );
    await tty.reports(["posix", true]);
  }
});

Deno.test("a program may give up --allow-ffi once it has a terminal", async () => {
  await using tty = new Tty().run(async ({ Terminal, password }, report) => {
    const terminal = Terminal.open();
    Deno.permissions.revokeSync({ name: "ffi" });
    terminal.drain();
    report(await password("First"));
    await password("Second");
  });
  await tty.sees("First");
  tty.type("secret\r");
  await tty.reports("secret");
  await tty.sees("Second");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
  tty.assertRestored();
});

Deno.test("a slave is known for one where ptsname answers for it, as in gVisor", async () => {
  await using tty = new Tty().run(async ({ confirm, task }, report) => {
    const { dlopen } = Deno;
    Deno.dlopen = (...args) => {
      const library = dlopen(...args);
      const symbols = { ...library.symbols, ptsname: () => 1n };
      return { symbols, close: () => library.close() };
    };
    await task("Building", () => new Promise((done) => setTimeout(done, 500)));
    report(await confirm("Deploy?", { default: true }));
  });
  await tty.sees("Building");
  tty.type("\r");
  await tty.sees("Deploy?");
  tty.type("n");
  await tty.reports(false);
});
