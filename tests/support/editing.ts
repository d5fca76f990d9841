import { assertEquals } from "@std/assert";
import { readLine } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";

const NAMED = {
  del: "\x1b[3~",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  pgup: "\x1b[5~",
  pgdn: "\x1b[6~",
  home: "\x1b[H",
  end: "\x1b[F",
  btab: "\x1b[Z",
  bs: "\x7f",
  tab: "\t",
  cr: "\r",
  // The encoded form, which needs no time-out.
  esc: "\x1b[27u",
};

/** Bytes for keys written as in vim: "ab<C-a><M-f><up>". */
export function keys(notation) {
  return notation.replace(/<(M-)?(C-)?(\w+|[^\w\s])>/g, (_, alt, ctrl, key) => {
    const plain = ctrl
      ? String.fromCharCode(key.charCodeAt(0) & 0x1f)
      : NAMED[key] ?? key;
    return (alt ? "\x1b" : "") + plain;
  });
}

export const paste = (text) => `\x1b[200~${text}\x1b[201~`;

export function lineFrom(tty, notation, options = {}) {
  const line = readLine("> ", { terminal: tty.terminal, ...options });
  tty.type(keys(`${notation}<cr>`));
  return tty.settle(line);
}

/** The line that keys and then Enter give, on a TestTerminal that is open. */
export function lineOf(tty, notation, options = {}) {
  tty.type(keys(`${notation}<cr>`));
  return readLine("> ", options);
}

/** Cases of keys, and the line that Enter then gives. */
export async function checkLines(options, cases) {
  for (const [notation, expected] of cases) {
    using tty = new TestTerminal();
    assertEquals([notation, await lineOf(tty, notation, options)], [
      notation,
      expected,
    ]);
  }
}
