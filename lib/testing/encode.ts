// What a terminal sends for a chord.

import { parseChord } from "../decoder/chords.ts";
import { KeyDecoder } from "../decoder/key_decoder.ts";
import { codeOfName } from "../decoder/key_sequences.ts";

const LETTERS: Readonly<Record<string, string>> = {
  up: "A",
  down: "B",
  right: "C",
  left: "D",
  begin: "E",
  end: "F",
  home: "H",
};
const NUMBERS: Readonly<Record<string, number>> = {
  insert: 2,
  delete: 3,
  pageup: 5,
  pagedown: 6,
};
const CHARACTERS: Readonly<Record<string, string>> = {
  enter: "\r",
  tab: "\t",
  backspace: "\x7f",
  space: " ",
  escape: "\x1b",
};
const MODIFIERS = ["shift+", "alt+", "ctrl+", "super+"];

/** Whether these legacy bytes decode to this chord at once, with no wait for more. */
function means(bytes: string, chord: string): boolean {
  const [event, more] = new KeyDecoder().push(new TextEncoder().encode(bytes));
  return !more && event?.type === "key" && event.chord === chord;
}

/** A chord's legacy bytes if they are unambiguous, or else kitty's. */
export function encodeChord(given: string): string {
  const chord = parseChord(given);
  const name = chord.replace(/^((ctrl|alt|shift|super)\+)+/, "");
  const prefix = chord.slice(0, -name.length);
  const bits = MODIFIERS.reduce(
    (sum, modifier, bit) => sum + (Number(prefix.includes(modifier)) << bit),
    0,
  );
  const parameter = bits ? `;${bits + 1}` : "";
  if (name in LETTERS) {
    return `\x1b[${bits ? 1 : ""}${parameter}${LETTERS[name]}`;
  }
  if (name in NUMBERS) return `\x1b[${NUMBERS[name]}${parameter}~`;

  const character = CHARACTERS[name] ?? name;
  const typed = prefix.includes("ctrl")
    ? String.fromCharCode(character.charCodeAt(0) & 0x1f)
    : prefix.includes("shift")
    ? character.toUpperCase()
    : character;
  const plain = (prefix.includes("alt") ? "\x1b" : "") + typed;
  if (means(plain, chord)) return plain;
  const code = [...character].length === 1
    ? character.codePointAt(0)
    : codeOfName(name);
  return `\x1b[${code}${parameter}u`;
}
