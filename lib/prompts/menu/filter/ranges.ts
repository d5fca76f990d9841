// Where a query matches a choice, to be shown.

import { fold } from "./fold.ts";
import { place } from "./placing.ts";
import { Shape } from "./shape.ts";
import type { Terms } from "./terms.ts";
import { nameStart, placeOf } from "./whole_words.ts";

export type Range = readonly [start: number, end: number];

/**
 * Maps indexes in the folded text to ranges in `text`. Folding changes lengths,
 * so this walks both.
 */
function rangesOf(text: string, places: Set<number>): Range[] {
  const ranges: [number, number][] = [];
  let start = 0;
  let at = 0;
  // An accent goes with its letter.
  for (const [letter] of text.matchAll(/\P{M}\p{M}*|\p{M}+/gu)) {
    if (places.size === 0) break;
    const end = start + letter.length;
    const next = at + fold(letter).length;
    let isMatch = false;
    for (; at < next; at++) {
      if (places.delete(at)) isMatch = true;
    }
    if (isMatch && ranges.at(-1)?.[1] === start) ranges.at(-1)![1] = end;
    else if (isMatch) ranges.push([start, end]);
    start = end;
  }
  return ranges;
}

/** Adds the places of a whole word, and tells whether it occurs. */
function addWord(places: Set<number>, text: string, word: string): boolean {
  const folded = fold(text);
  const name = nameStart(folded);
  const isName = !folded.startsWith(word) && folded.startsWith(word, name);
  const start = isName ? name : placeOf(text, folded, word);
  for (let at = 0; start >= 0 && at < word.length; at++) places.add(start + at);
  return start >= 0;
}

/** The ranges of a label and of its hint, in order. */
export function matchedRanges(
  { terms }: Terms,
  isFuzzy: boolean,
  label: string,
  hint: string,
): { label: Range[]; hint: Range[] } {
  const inLabel = new Set<number>();
  const inHint = new Set<number>();
  const shape = isFuzzy && terms.length > 0 && new Shape().load(label);
  let after = -1;
  for (const term of terms) {
    const last = shape ? place(shape, term, after) : undefined;
    for (let each = last; each; each = each.before) inLabel.add(each.at);
    after = last?.at ?? after;
    const isFound = last || addWord(inLabel, label, term.text) ||
      addWord(inHint, hint, term.text);
    if (!isFound) return { label: [], hint: [] };
  }
  return { label: rangesOf(label, inLabel), hint: rangesOf(hint, inHint) };
}
