// Which choices a query lets through, best first, and where it matches them.

import { type ChoiceObject, fold, type Row } from "./choices.ts";

/** A menu's `filter` option. With a function, a higher number ranks first. */
export type Filter<Value = unknown> =
  | boolean
  | "fuzzy"
  | ((
    query: string,
    choice: ChoiceObject<Value> & { readonly display?: string },
  ) => number | false);

const SEPARATORS = /[\s_\-/.]+/;
const IS_SEPARATOR = new Uint8Array(0x80);
for (const character of " \t_-/.") IS_SEPARATOR[character.charCodeAt(0)] = 1;

// Scores are small whole numbers, so that ranking needs no comparisons.
const NO_MATCH = 0;
const BEST_SCATTERED = 200;
const [INSIDE, AT_WORDS, PREFIX, EXACT, LITERAL] = [201, 202, 203, 204, 205];

function startsWord(label: string, index: number): boolean {
  return index === 0 || IS_SEPARATOR[label.charCodeAt(index - 1)] === 1;
}

function skipSeparators(label: string, index: number): number {
  while (index < label.length && startsWord(label, index + 1)) index++;
  return index;
}

/** Where a word occurs, at the start of a word if it does anywhere, or -1. */
function placeOf(label: string, word: string): number {
  const first = label.indexOf(word);
  for (let at = first; at >= 0; at = label.indexOf(word, at + 1)) {
    if (startsWord(label, at)) return at;
  }
  return first;
}

/** What was typed, as it is compared with folded labels. */
class Query {
  readonly #text: string;
  readonly #words: string[];
  readonly #isFuzzy: boolean;
  /** For each letter of a word, the last place that leaves room for the rest. */
  readonly #latest: number[] = [];

  constructor(typed: string, isFuzzy: boolean) {
    this.#text = fold(typed).trim();
    const words = this.#text.split(SEPARATORS).filter(Boolean);
    // Someone who types only "." is looking for a dot.
    this.#words = words.length > 0 ? words : [this.#text];
    this.#isFuzzy = isFuzzy;
  }

  /** `places` gains the index of each character that matched. */
  score(label: string, places?: number[]): number {
    let score = AT_WORDS;
    for (let index = 0; index < this.#words.length; index++) {
      const word = this.#words[index];
      const at = placeOf(label, word);
      if (at < 0) {
        if (!this.#isFuzzy) return NO_MATCH;
        score = Math.min(score, this.#scattered(label, word, places));
        if (score === NO_MATCH) return NO_MATCH;
        continue;
      }
      if (!startsWord(label, at)) score = Math.min(score, INSIDE);
      for (let i = 0; places && i < word.length; i++) places.push(at + i);
    }
    return score === AT_WORDS ? this.#fromStart(label) : score;
  }

  #fromStart(label: string): number {
    let at = 0;
    for (let index = 0; index < this.#words.length; index++) {
      const word = this.#words[index];
      at = skipSeparators(label, at);
      // The first letter alone rules out most, and is far quicker.
      const isThere = label.charCodeAt(at) === word.charCodeAt(0) &&
        label.startsWith(word, at);
      if (!isThere) return AT_WORDS;
      at += word.length;
    }
    if (label === this.#text) return LITERAL;
    return skipSeparators(label, at) === label.length ? EXACT : PREFIX;
  }

  /** The letters in order, with gaps. Runs and the starts of words count most. */
  #scattered(label: string, word: string, places?: number[]): number {
    const latest = this.#latest;
    for (let i = word.length - 1, at = label.length; i >= 0; latest[i--] = at) {
      const code = word.charCodeAt(i);
      while (--at >= 0 && label.charCodeAt(at) !== code);
      if (at < 0) return NO_MATCH;
    }
    let score = BEST_SCATTERED;
    for (let i = 0, previous = -1; i < word.length; i++) {
      const code = word.charCodeAt(i);
      let place = -1;
      let isGood = false;
      for (let at = previous + 1; at <= latest[i] && !isGood; at++) {
        if (label.charCodeAt(at) !== code) continue;
        isGood = at === previous + 1 || startsWord(label, at);
        if (isGood || place < 0) place = at;
      }
      score -= !isGood ? 8 : place === previous + 1 ? 0 : 1;
      places?.push(place);
      previous = place;
    }
    return Math.max(score, NO_MATCH + 1);
  }
}

export class Matcher {
  readonly #rows: readonly Row[];
  readonly #filter: Filter;
  readonly #folded: string[] = [];
  readonly #choosable: number[] = [];
  #known = 0;
  /** The last query, and what it let through in the order of the list. */
  #last = { query: "", pool: new Int32Array() };

  /** Does what it can now, so that the first key is as quick as the rest. */
  constructor(rows: readonly Row[], filter: Filter) {
    this.#rows = rows;
    this.#filter = filter;
    this.#takeInNewRows();
  }

  #takeInNewRows(): void {
    for (; this.#known < this.#rows.length; this.#known++) {
      const { label, isHeading } = this.#rows[this.#known];
      if (typeof this.#filter !== "function") this.#folded.push(fold(label));
      if (!isHeading) this.#choosable.push(this.#known);
      this.#last.query = "";
    }
  }

  /** The indexes of the rows to show. Headings show only with no query. */
  rank(query: string): number[] {
    this.#takeInNewRows();
    if (query.trim() === "") return [...this.#rows.keys()];
    const filter = this.#filter;
    if (typeof filter !== "function") return this.#rankByLabel(query);
    return [...this.#choosable]
      .map((index) => ({
        index,
        score: filter(query, this.#rows[index] as Parameters<typeof filter>[1]),
      }))
      .filter(({ score }) => score !== false && score !== undefined)
      .sort((a, b) => Number(b.score) - Number(a.score))
      .map(({ index }) => index);
  }

  #rankByLabel(typed: string): number[] {
    const query = new Query(typed, this.#filter === "fuzzy");
    const isNarrower = /[^\s_\-/.]/.test(this.#last.query) &&
      typed.startsWith(this.#last.query);
    const candidates = isNarrower ? this.#last.pool : this.#choosable;
    const pool = new Int32Array(candidates.length);
    const scores = new Uint8Array(candidates.length);
    const counts = new Int32Array(LITERAL + 1);
    let found = 0;
    for (let at = 0; at < candidates.length; at++) {
      const score = query.score(this.#folded[candidates[at]]);
      if (score === NO_MATCH) continue;
      pool[found] = candidates[at];
      scores[found++] = score;
      counts[score]++;
    }
    this.#last = { query: typed, pool: pool.subarray(0, found) };

    // A counting sort: each score's count becomes where its matches start.
    for (let score = LITERAL, start = 0; score > NO_MATCH; score--) {
      [counts[score], start] = [start, start + counts[score]];
    }
    const ranked = new Array<number>(found);
    for (let at = 0; at < found; at++) ranked[counts[scores[at]]++] = pool[at];
    return ranked;
  }
}

/** Whether a label has a word after the one that the query has got to. */
export function hasWordAfter(label: string, query: string): boolean {
  const wordsOf = (text: string): string[] =>
    text.split(SEPARATORS).filter(Boolean);
  const [text, typed] = [fold(label), wordsOf(fold(query))];
  const last = typed.at(-1) ?? "";
  const at = placeOf(text, last);
  return at < 0
    ? wordsOf(text).length > typed.length
    : wordsOf(`x${text.slice(at + last.length)}`).length > 1;
}

/** The ranges of a label that a query matched, in order. */
export function matchedRanges(
  label: string,
  query: string,
  filter: Filter,
): [start: number, end: number][] {
  if (query.trim() === "") return [];
  const places: number[] = [];
  const score = new Query(query, filter === "fuzzy").score(fold(label), places);
  if (score === NO_MATCH) return [];
  const ranges: [number, number][] = [];
  let [start, at] = [0, 0];
  // Folding changes lengths, so walk both texts. An accent goes with its letter.
  for (const [letter] of label.matchAll(/\P{M}\p{M}*|\p{M}+/gu)) {
    const [end, from] = [start + letter.length, at];
    at += fold(letter).length;
    if (places.some((place) => place >= from && place < at)) {
      if (ranges.at(-1)?.[1] === start) ranges.at(-1)![1] = end;
      else ranges.push([start, end]);
    }
    start = end;
  }
  return ranges;
}
