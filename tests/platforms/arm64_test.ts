import { assert, assertEquals } from "@std/assert";
import { denoFromNpm } from "../support/command.ts";
import { Tty } from "../support/tty.ts";

Deno.test("real arm64 Deno, under qemu, on a pty", async () => {
  const folder = denoFromNpm("linux-arm64-glibc", Deno.version.deno);
  await using tty = new Tty({ columns: 91, rows: 17 });
  tty.patienceMs = 300_000;
  tty.run(async ({ password, readKey, select, Terminal }, report) => {
    using terminal = Terminal.open();
    report([
      Deno.build.arch,
      terminal.size(),
      terminal.getAttributes().toSaved(),
    ]);
    report([await password("Key:"), (await readKey()).chord]);
    await select("Pick", ["a"]);
  }, { deno: `qemu-aarch64 -L /usr/aarch64-linux-gnu ${folder}/deno` });

  await tty.reports(["aarch64", { columns: 91, rows: 17 }, tty.before]);
  await tty.sees("Key:");
  assert(tty.has("-echo"));
  tty.type("pä😀\x7f\r\x1b");
  await tty.reports(["pä", "escape"]);
  await tty.sees("Pick");
  tty.child.kill("SIGTERM");
  assertEquals(await tty.exit(), "SIGTERM");
  tty.assertRestored();
});
