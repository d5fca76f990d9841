import { assertEquals } from "@std/assert";
import { commandOf, Tty } from "./tty.ts";

/** The rows, with any spinner as a star. */
export const stilled = (rows) =>
  rows.map((row) => row.replace(/^[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/, "*"));

export const shows = (tty, rows) =>
  tty.until(() => assertEquals(stilled(tty.lines), rows));

/** The command for a program whose `step()` waits for SIGUSR2. */
export function stepping(main, options?) {
  return commandOf(
    `(ttykit) => {
    let next;
    Deno.addSignalListener("SIGUSR2", () => next());
    console.log("earlier");
    return (${main})(ttykit, () => new Promise((resolve) => next = resolve));
  }`,
    options,
  );
}

/** Runs such a program with stdout on the terminal. */
export function start(main, size?, env?) {
  return new Tty(size).shell(`exec ${stepping(main)} >&0`, env);
}

/** Waits until a task's row has been drawn anew, after all that was typed. */
export async function redrawn(tty, message) {
  const count = () => tty.output.split(message).length;
  await tty.pump();
  const before = count();
  await tty.until(() => count() > before + 1);
}
