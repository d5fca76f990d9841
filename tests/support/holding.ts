// A child that holds its terminal, for tests of how it lets go.

import { assert } from "@std/assert";
import { backend, Tty } from "./tty.ts";

/** Between them, these change termios and every mode. */
export const HOLDERS = {
  menu: 'ttykit.select("Ready", ["a"])',
  stream:
    'ttykit.events({ mouse: "move", focus: true, keyboard: "full", paste: true }).next()',
  guard:
    `(guard("raw"), new Promise((resolve) => setTimeout(resolve, 60_000)))`,
};

/** `ending` runs on SIGUSR2, and `setup` before the hold. */
export async function holding(holder, ending = "", setup = "") {
  const tty = new Tty().run(`async (ttykit, report) => {
    Deno.addSignalListener("SIGUSR2", () => setTimeout(() => { ${ending} }));
    const guard = (method) => {
      const terminal = ttykit.Terminal.open({ termios: "optional" });
      if (terminal.backend === "posix") terminal[method]();
      terminal.hideCursor();
      terminal.mode({ on: "\\x1b[?2027h", off: "\\x1b[?2027l" });
    };
    ${setup};
    const held = ${holder};
    report("held");
    report(await held.catch((error) => error.name));
  }`);
  await tty.reports("held");
  await tty.until(() => tty.modes.length > 0);
  assert(
    tty.has("-echo") || backend === "portable" && holder === HOLDERS.guard,
  );
  return tty;
}
