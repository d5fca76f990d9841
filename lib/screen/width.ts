import { graphemes } from "./graphemes.ts";

const EMOJI_SEQUENCE =
  /^\p{RI}{2}|^\p{Emoji}[\ufe0f\p{Emoji_Modifier}]|^\p{Extended_Pictographic}\u200d/u;
/** Marks, format characters, and the vowels and finals of decomposed Hangul. */
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;

/** Beyond the alphabets, punctuation and arrows, and our own pointer. */
const MAY_BE_WIDE = /[^\0-\u10ff\u2000-\u22ff❯]/;
const USUALLY_WIDE =
  /[\p{Ideographic}\p{scx=Hira}\p{sc=Kana}\p{sc=Hang}\p{Emoji_Presentation}]/u;

let eastAsianWidth: ((code: number) => number) | undefined;
let loading: Promise<void> | undefined;
let isLoaded = false;

/** Gives a promise if the widths that this text needs have yet to load. */
export function loadWidthsFor(text: string): Promise<void> | undefined {
  if (isLoaded || !MAY_BE_WIDE.test(text)) return undefined;
  return loading ??= loadWidths();
}

async function loadWidths(): Promise<void> {
  try {
    ({ eastAsianWidth } = await import("npm:get-east-asian-width@^1.3.0"));
  } catch {
    // Beside a package.json, Deno finds only the packages installed there.
    // A rare character drawn a cell out is better than no prompt.
  }
  isLoaded = true;
}

function codePointWidth(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x300) return 1;
  if (ZERO_WIDTH.test(character)) return 0;
  return eastAsianWidth?.(code) ?? (USUALLY_WIDE.test(character) ? 2 : 1);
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
