import { invalid } from "../check.ts";
import { hasCapital, legacyChord, parseChord, typedChord } from "./chords.ts";
import { isOneCharacter } from "./key_event.ts";
import type { Chord, KeyEvent, TerminalEvent } from "./types.ts";

const NON_LATIN_LETTER = /^(?!\p{Script=Latin})\p{L}$/u;
const MODIFIER_KEY = /^(left|right)(shift|ctrl|alt|super|hyper|meta)$/;

/** A cache from each chord as the program wrote it to the spelling that events use. */
const spellings = new Map<string, string>();
const MOST_SPELLINGS = 4096;

function parse(chord: string): string {
  if (typeof chord !== "string") {
    throw invalid("a key", chord, 'a chord as a string, such as "ctrl+c"');
  }
  const spelling = parseChord(chord);
  const shifted = /shift\+(?:super\+)?(.+)/u.exec(spelling)?.[1];
  // What Shift makes of such a key depends on the layout.
  if (shifted && isOneCharacter(shifted) && !hasCapital(shifted)) {
    throw invalid("a key", chord, 'what it types, such as "?" for "shift+/"');
  }
  return spelling;
}

function spellingOf(chord: string): string {
  let spelling = spellings.get(chord);
  if (spelling === undefined) {
    if (spellings.size >= MOST_SPELLINGS) spellings.clear();
    spelling = parse(chord);
    spellings.set(chord, spelling);
  }
  return spelling;
}

/** A second chord that the key matches, if it has any. */
function aliasOf(key: KeyEvent): string | undefined {
  // Only some protocols report the Shift of Shift-Space.
  if (key.text === " ") return "space";
  // The event for the Shift key itself has the Shift bit set.
  if (MODIFIER_KEY.test(key.name)) return key.name;
  return NON_LATIN_LETTER.test(key.name) ? legacyChord(key) : undefined;
}

/**
 * Whether an event is a press or a repeat of any of these chords, however the
 * terminal encoded it. It is `false` for every other event, and for none.
 *
 * A character is matched by what the key types, so write `"?"` and `"G"`.
 * Caps Lock turns `"q"` into `"Q"`, with Alt too, and changes nothing with Ctrl
 * or Super. With Ctrl, Alt or Super, a letter that is not Latin also matches
 * the key in its place on a US keyboard, if the terminal reports that.
 *
 * @example
 * ```ts
 * import { keys, matchesKey } from "@ttykit/ttykit/keys";
 *
 * for await (const key of keys()) {
 *   if (matchesKey(key, "q", "Q", "ctrl+d")) break;
 *   if (matchesKey(key, "?")) console.log("q quits");
 * }
 * ```
 *
 * @throws {InvalidValueError} For a chord that names no key, whatever the event.
 */
export function matchesKey(
  event: TerminalEvent | null | undefined,
  ...chords: readonly Chord[]
): boolean {
  const wanted = chords.map(spellingOf);
  if (event?.type !== "key" || event.action === "release") return false;
  const typed = typedChord(event);
  const alias = aliasOf(event);
  return wanted.some((chord) => chord === typed || chord === alias);
}
