import { assertEquals } from "@std/assert";
import { task } from "../../mod.ts";
import { commandOf, pause, Tty } from "./tty.ts";

/** The rows, with any spinner as a star. */
export const stilled = (rows) =>
  rows.map((row) => row.replace(/(?<=^ *)[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/, "*"));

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

/**
 * A task that the test drives, and ends with `resolve` or `reject`. Its `begin` starts
 * another within its work.
 */
export async function begin(message, options?) {
  const begun = Promise.withResolvers();
  const end = Promise.withResolvers();
  const result = task(message, (context) => {
    const { readable, writable } = new TransformStream();
    const requests = writable.getWriter();
    (async () => {
      for await (const request of readable) request();
    })();
    const beginWithin = (...args) =>
      new Promise((resolve) => requests.write(() => resolve(begin(...args))));
    begun.resolve({ ...context, begin: beginWithin });
    return end.promise;
  }, options);
  const name = result.then(() => "done", (error) => error.name);
  return { ...await begun.promise, ...end, name };
}

/** Ends such tasks as done, one after another. */
export async function finish(...tasks) {
  for (const { resolve, name } of tasks) {
    resolve();
    await name;
  }
}

export const bytes = (...chunks) =>
  ReadableStream.from(
    chunks.map((chunk) => Uint8Array.from(chunk, (c) => c.charCodeAt(0))),
  );

/** As `shows`, for a TestTerminal. */
export async function expectRows(tty, rows) {
  for (let tries = 0; tries < 500; tries++) {
    if (`${stilled(await tty.screen())}` === `${rows}`) break;
    await pause(10);
  }
  assertEquals(stilled(await tty.screen()), rows);
}
