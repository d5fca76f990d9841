// readline's ways of writing keys, and the keys that they stand for.

import { KeyDecoder } from "../../decoder/key_decoder.ts";
import type { Stroke } from "../state.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  d: "\x7f",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

const NAMES = new Map(Object.entries({
  del: "\x7f",
  rubout: "\x7f",
  esc: "\x1b",
  escape: "\x1b",
  lfd: "\n",
  newline: "\n",
  ret: "\r",
  return: "\r",
  spc: " ",
  space: " ",
  tab: "\t",
}));

/** Modifiers, then a number, an escape or a character. */
const PIECE =
  /((?:\\[CM]-)*)(?:\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.)|(.))/gsu;

function modified(character: string, ctrl: boolean, meta: boolean): string {
  const code = character === "?" ? 0x7f : character.charCodeAt(0) & 0x1f;
  return (meta ? "\x1b" : "") + (ctrl ? String.fromCharCode(code) : character);
}

/** The bytes that the inside of a quoted string stands for. */
export function unescape(quoted: string): Uint8Array {
  const encoder = new TextEncoder();
  return Uint8Array.from(
    [...quoted.matchAll(PIECE)].flatMap(
      ([, modifiers, octal, hex, escaped, plain]) => {
        const byte = (octal ? parseInt(octal, 8) : parseInt(hex, 16)) & 0xff;
        if (byte >= 0x80) return byte;
        const character = plain ?? (escaped && (ESCAPES[escaped] ?? escaped)) ??
          String.fromCharCode(byte);
        const ctrl = modifiers.includes("C");
        const meta = modifiers.includes("M");
        return [...encoder.encode(modified(character, ctrl, meta))];
      },
    ),
  );
}

/** The bytes for a key that is named in English, such as `Meta-Rubout`. */
export function bytesOfName(name: string): Uint8Array | undefined {
  const [, modifiers, key] = /^((?:(?:control|ctrl|c|meta|m)-)*)(.*)$/is
    .exec(name)!;
  const character = [...key].length === 1 ? key : NAMES.get(key.toLowerCase());
  if (character === undefined) return undefined;
  const ctrl = /(^|-)c/i.test(modifiers);
  const meta = /(^|-)m/i.test(modifiers);
  return new TextEncoder().encode(modified(character, ctrl, meta));
}

/** Decodes bytes into keys and pastes. Undefined if they contain anything else. */
export function strokesOf(bytes: Uint8Array): Stroke[] | undefined {
  const decoder = new KeyDecoder();
  const events = [...decoder.push(bytes), ...decoder.flush()];
  return events.every((event) => event.type === "key" || event.type === "paste")
    ? events
    : undefined;
}
