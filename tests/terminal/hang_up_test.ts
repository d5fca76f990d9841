import { assertEquals } from "@std/assert";
import { HOLDERS, holding } from "../support/holding.ts";
import { backend, commandOf, onBothBackends, Tty } from "../support/tty.ts";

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
