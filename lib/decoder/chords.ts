// Matching keys, however the terminal encoded them.

import { invalid } from "../check.ts";
import { chordOf, isOneCharacter } from "./key_event.ts";
import { isKeyName } from "./key_sequences.ts";
import type { KeyEvent } from "./types.ts";

/** The chord that a plain terminal would have reported: "alt+<", "ctrl+c". */
export function plainChord(key: KeyEvent): string {
  if (key.sequence.length === 1 || !isOneCharacter(key.name)) return key.chord;
  const isCommand = key.ctrl || key.alt;
  // On a Cyrillic layout, Ctrl-C is the key where a US keyboard has C.
  const name = isCommand && key.name > "\x7f" && key.baseKey || key.name;
  const isLetter = name.toUpperCase() !== name;
  return key.shift && !isLetter
    ? chordOf({ ...key, name: key.shiftedKey ?? name, shift: false })
    : chordOf({ ...key, name });
}

/** The one byte that a plain terminal sends for a key, if there is one. */
export function plainByte(key: KeyEvent): number | undefined {
  if (key.action === "release") return undefined;
  const single = key.sequence.length === 1 ? key.sequence : key.text;
  if (single.length === 1 && single < "\x80") return single.charCodeAt(0);
  const control = /^ctrl\+([@[-_a-z])$/.exec(plainChord(key));
  return control ? control[1].charCodeAt(0) & 0x1f : undefined;
}

/** Checks a chord that a program wrote, and spells it as events do. */
export function parseChord(chord: string): string {
  const parts = /^((?:(?:ctrl|alt|shift|super)\+)*)(.+)$/iu.exec(chord);
  const given = parts?.[2] ?? "";
  const lower = given === " " ? "space" : given.toLowerCase();
  const isCharacter = isOneCharacter(given) && !/[^ -~\xa0-\uffff]/.test(given);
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
