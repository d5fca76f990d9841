/** Without one of these, each code point is a grapheme of its own. */
const JOINERS =
  /[\p{M}\p{Cf}\p{Emoji_Modifier}\p{RI}\u0d4e\u0e33\u0eb3\u1100-\u11ff\ua960-\ua97f\ud7b0-\ud7ff\uff9e\uff9f]/u;

/** Scripts whose graphemes are typed as one thing, and so are erased whole. */
const ERASED_WHOLE =
  /^[\p{sc=Zyyy}\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Hang}\p{sc=Hira}\p{sc=Kana}\p{sc=Hani}]/u;

/** Longer than any real grapheme, and a whole number of flags. */
const WINDOW = 128;

let segmenter: Intl.Segmenter | undefined;

export function graphemes(text: string): string[] {
  // The first segmenter takes about 10 ms to build, and most text needs none.
  if (!JOINERS.test(text)) return [...text];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Whether the code unit at `index` is too low to join a grapheme, or is absent. */
function isSimple(text: string, index: number): boolean {
  return !(text.charCodeAt(index) >= 0x300);
}

/** The index after the grapheme that starts at `index`. */
export function nextBoundary(text: string, index: number): number {
  if (index >= text.length) return text.length;
  if (isSimple(text, index) && isSimple(text, index + 1)) return index + 1;
  return index + graphemes(text.slice(index, index + WINDOW))[0].length;
}

/** The index of the grapheme that ends at `index`. */
export function previousBoundary(text: string, index: number): number {
  if (index <= 0) return 0;
  if (isSimple(text, index - 1)) return index - 1;
  const window = text.slice(Math.max(index - WINDOW, 0), index);
  return index - graphemes(window).at(-1)!.length;
}

/**
 * The index that Backspace erases to: an emoji goes whole, Thai or Indic signs
 * singly.
 */
export function erasureBoundary(text: string, index: number): number {
  const start = previousBoundary(text, index);
  const cluster = text.slice(start, index);
  if (cluster.length <= 1 || ERASED_WHOLE.test(cluster)) return start;
  return index - [...cluster].at(-1)!.length;
}

/** The text after one Backspace at its end. */
export function eraseLast(text: string): string {
  return text.slice(0, erasureBoundary(text, text.length));
}

/** The longest prefix that all the texts share, in whole graphemes of the first. */
export function commonPrefix(
  texts: readonly string[],
  ignoresCase = false,
): string {
  const spell = (text: string): string =>
    ignoresCase ? text.toLowerCase() : text;
  let prefix = "";
  for (const next of graphemes(texts[0])) {
    const start = prefix.length;
    const end = prefix.length + next.length;
    if (texts.some((text) => spell(text.slice(start, end)) !== spell(next))) {
      break;
    }
    prefix += next;
  }
  return prefix;
}
