import { assert, assertEquals } from "@std/assert";
import { output } from "../support/command.ts";
import { scratch, Window } from "../support/window.ts";

Deno.test("real arm64 Deno, under qemu, on a pty", async () => {
  const cwd = scratch();
  Deno.mkdirSync(cwd);
  const tarball = output("npm", [
    "pack",
    "--silent",
    `@deno/linux-arm64-glibc@${Deno.version.deno}`,
  ], { cwd });
  output("tar", ["xzf", tarball.trim()], { cwd });
  Deno.chmodSync(`${cwd}/package/deno`, 0o755);

  await using window = new Window({ columns: 91, rows: 17 });
  window.patienceMs = 300_000;
  window.run(async ({ password, readKey, select, Terminal }, report) => {
    using terminal = Terminal.open();
    report([
      Deno.build.arch,
      terminal.size(),
      terminal.getAttributes().toSaved(),
    ]);
    report([await password("Key:"), (await readKey()).chord]);
    await select("Pick", ["a"]);
  }, { deno: `qemu-aarch64 -L /usr/aarch64-linux-gnu ${cwd}/package/deno` });

  await window.reports(["aarch64", { columns: 91, rows: 17 }, window.before]);
  await window.sees("Key:");
  assert(window.has("-echo"));
  window.type("pä😀\x7f\r\x1b");
  await window.reports(["pä", "escape"]);
  await window.sees("Pick");
  window.child.kill("SIGTERM");
  assertEquals(await window.exit(), "SIGTERM");
  window.assertRestored();
});
