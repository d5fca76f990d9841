import { assert, assertEquals } from "@std/assert";
import { onBothBackends, scratch, Tty } from "../support/tty.ts";

const EDIT = async ({ readLine }, report, mode) =>
  report(await readLine("> ", { mode, initial: "one" }));

onBothBackends(
  "the line is edited in a private file, which is then removed",
  async () => {
    const TMPDIR = scratch();
    Deno.mkdirSync(TMPDIR);
    const VISUAL =
      `f() { ls -l "$1" | cut -c1-10; read more; printf '%s\\r\\n' "$more" >> "$1"; }; f`;
    for (const [argument, typed] of [["emacs", "\x18\x05"], ["vi", "\x1bv"]]) {
      await using tty = new Tty().run(EDIT, {
        flags: "-A",
        argument,
        env: { TMPDIR, VISUAL },
      });
      await tty.sees("> one");
      tty.type(typed);
      await tty.sees("-rw-------");
      tty.assertRestored();
      tty.type("two\r");
      await tty.reports("one\ntwo");
      assertEquals([...Deno.readDirSync(TMPDIR)], []);
    }
  },
);

Deno.test("with an editor that fails, or no permission, the line is kept", async () => {
  const cases = [
    ["-A", "ended with status 1"],
    ["--allow-env", "--allow-run"],
    ["--allow-env --allow-run=false --allow-read", "--allow-write"],
  ];
  for (const [flags, reason] of cases) {
    await using tty = new Tty().run(EDIT, {
      flags,
      env: { VISUAL: "", EDITOR: "false" },
    });
    await tty.sees("> one");
    tty.type("\x18\x05");
    await tty.sees(`${reason}\n> one`);
    tty.type("!\r");
    await tty.reports("one!");
    assert(!tty.output.includes("Deno requests"));
  }
});
