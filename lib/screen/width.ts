import { eastAsianWidth } from "npm:get-east-asian-width@^1.3.0";
import { graphemes } from "./graphemes.ts";

const EMOJI_SEQUENCE =
  /^\p{RI}{2}|^\p{Emoji}[\ufe0f\p{Emoji_Modifier}]|^\p{Extended_Pictographic}\u200d/u;
/** Marks, format characters, and the vowels and finals of decomposed Hangul. */
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;

function codePointWidth(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x300) return 1;
  return ZERO_WIDTH.test(character) ? 0 : eastAsianWidth(code);
}

/** The cells that one grapheme takes. */
export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1) return codePointWidth(grapheme);
  if (EMOJI_SEQUENCE.test(grapheme)) return 2;
  return [...grapheme].reduce((sum, next) => sum + codePointWidth(next), 0);
}

/** The cells that text without controls takes. */
export function textWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return graphemes(text).reduce((sum, next) => sum + graphemeWidth(next), 0);
}
