// Matching keys, however the terminal encoded them.

import { invalid } from "../check.ts";
import {
  changeCase,
  characterOf,
  chordOf,
  isOneCharacter,
} from "./key_event.ts";
import { isKeyName } from "./key_sequences.ts";
import type { KeyEvent } from "./types.ts";

/** Keys that kitty encodes while Caps Lock or Num Lock is on, and their legacy bytes. */
const BYTES: ReadonlyMap<string, number> = new Map([
  ["tab", 0x09],
  ["enter", 0x0d],
  ["escape", 0x1b],
  ["backspace", 0x7f],
]);

/** Whether a key's name is a letter that has a capital. */
export function hasCapital(name: string): boolean {
  return isOneCharacter(name) && name.toUpperCase() !== name;
}

/** The name and Shift of the character that a key gives, such as "?" or "G". */
function asTyped(key: KeyEvent): Pick<KeyEvent, "name" | "shift"> {
  if (!isOneCharacter(key.name)) return key;
  const character = !key.alt && key.text ||
    characterOf(key, key.shift, key.capsLock ?? false);
  const name = changeCase(character, false);
  // Ctrl with a letter is one byte in either case, so Caps Lock cannot count.
  const shift = key.ctrl || key.super
    ? key.shift && hasCapital(name)
    : name !== character;
  return { name: name === " " ? "space" : name, shift };
}

/** The chord by the character that the key gives: "?", and never "shift+/". */
export function typedChord(key: KeyEvent): string {
  if (key.sequence.length === 1) return key.chord;
  const { name, shift } = asTyped(key);
  return chordOf({ ...key, name, shift });
}

/** The chord that a legacy terminal would have reported: "alt+<", "ctrl+c". */
export function legacyChord(key: KeyEvent): string {
  const { baseKey } = key;
  if (!baseKey || !(key.ctrl || key.alt || key.super)) return typedChord(key);
  const { name, shift } = asTyped(key);
  // On a Cyrillic layout, Ctrl-C is the key where a US keyboard has C.
  if (name > "\x7f" && hasCapital(baseKey)) {
    return chordOf({ ...key, name: baseKey, shift });
  }
  return name > "\x7f" && !key.shift
    ? chordOf({ ...key, name: baseKey })
    : typedChord(key);
}

/** For a capital letter, the same key in lower case. Otherwise undefined. */
export function smallLetterOf(key: KeyEvent): KeyEvent | undefined {
  const { name, shift } = asTyped(key);
  if (!shift || !hasCapital(name) || key.ctrl || key.super) return undefined;
  const small = { ...key, name, shift: false, capsLock: undefined };
  return { ...small, chord: chordOf(small), text: key.text && name };
}

/** The one byte that a legacy terminal sends for a key, if there is such a byte. */
export function legacyByte(key: KeyEvent): number | undefined {
  if (key.action === "release") return undefined;
  const single = key.sequence.length === 1 ? key.sequence : key.text;
  if (single.length === 1 && single < "\x80") return single.charCodeAt(0);
  const chord = legacyChord(key);
  const control = /^ctrl\+([@[-_a-z])$/.exec(chord);
  return control ? control[1].charCodeAt(0) & 0x1f : BYTES.get(chord);
}

/** Checks a chord that a program wrote, and spells it as events do. */
export function parseChord(chord: string): string {
  const parts = /^((?:(?:ctrl|alt|shift|super)\+)*)(.+)$/iu.exec(chord);
  const given = parts?.[2] ?? "";
  const lower = given === " " ? "space" : given.toLowerCase();
  const isCharacter = isOneCharacter(given) && !/\p{Cc}/u.test(given);
  if (!parts || !isCharacter && !isKeyName(lower)) {
    throw invalid("a key", chord, 'a chord such as "q", "f5" or "ctrl+alt+up"');
  }
  const has = (name: string): boolean => parts[1].toLowerCase().includes(name);
  return chordOf({
    name: lower,
    ctrl: has("ctrl"),
    alt: has("alt"),
    // "Ctrl+A" is how people write ctrl+a.
    shift: has("shift") ||
      !parts[1] && given.toLowerCase() !== given && isCharacter,
    super: has("super"),
  });
}
