import { graphemes } from "./graphemes.ts";

export const TAB_STOP = 8;
/** No cell takes this many code units. */
export const LONGEST_CELL = 32;

const EMOJI_SEQUENCE =
  /^\p{RI}{2}|^\p{Emoji}[\ufe0f\p{Emoji_Modifier}]|^\p{Extended_Pictographic}\u200d/u;
/** Marks, format characters, and the vowels and finals of decomposed Hangul. */
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;
/**
 * East_Asian_Width W and F, which regular expressions cannot name. A package
 * would have to be loaded before any width was known, so only a test uses one,
 * to check this.
 */
const WIDE =
  /(?!\p{RI})[\p{Emoji_Presentation}\u1100-\u115f\u2329\u232a\u2630-\u2637\u268a-\u268f\u2e80-\u303e\u3041-\u3247\u3250-\ua4c6\ua960-\ua97c\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe6b\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2fb}\u{1d300}-\u{1d376}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]/u;

function codePointWidth(character: string): number {
  if (character < "\u0300") return 1;
  if (ZERO_WIDTH.test(character)) return 0;
  return WIDE.test(character) ? 2 : 1;
}

/** The cells that one grapheme takes. */
export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1) return codePointWidth(grapheme);
  if (EMOJI_SEQUENCE.test(grapheme)) return 2;
  return [...grapheme].reduce((sum, next) => sum + codePointWidth(next), 0);
}

/** The cells that text without controls takes. */
export function cellsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return graphemes(text).reduce((sum, next) => sum + graphemeWidth(next), 0);
}
