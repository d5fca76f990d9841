// Matching without gaps. It knows few kinds of match, so that many tie.

import { literalCost, NEVER } from "./costs.ts";
import type { Judge, Labels, Scorer } from "./scorer.ts";
import type { Terms } from "./terms.ts";

const EXACT = 2;
const PREFIX = 3;
const WHOLE_NAME = 4;
const NAME_PREFIX = 5;
const AT_WORDS = 6;
const INSIDE = 7;

const SLASH = 0x2f;
const IS_SEPARATOR = new Uint8Array(0x80);
for (const character of " \t_-/.") IS_SEPARATOR[character.charCodeAt(0)] = 1;

/**
 * Whether a word starts at `at`. Camel case counts, if folding kept the label's
 * length.
 */
function startsWord(label: string, folded: string, at: number): boolean {
  if (at === 0 || IS_SEPARATOR[folded.charCodeAt(at - 1)] === 1) return true;
  const code = label.charCodeAt(at);
  return code >= 0x41 && code <= 0x5a && label.length === folded.length &&
    label.charCodeAt(at - 1) >= 0x61;
}

function skipSeparators(folded: string, at: number): number {
  while (at < folded.length && IS_SEPARATOR[folded.charCodeAt(at)] === 1) at++;
  return at;
}

/** The index of `word` in a label, preferring the start of a word, or -1. */
export function placeOf(label: string, folded: string, word: string): number {
  const first = folded.indexOf(word);
  for (let at = first; at >= 0; at = folded.indexOf(word, at + 1)) {
    if (startsWord(label, folded, at)) return at;
  }
  return first;
}

/** Where the terms end if they stand one after another from `at` on, or -1. */
function endOfRun({ terms }: Terms, folded: string, at: number): number {
  for (let index = 0; index < terms.length; index++) {
    const { text } = terms[index];
    at = skipSeparators(folded, at);
    // The first letter alone rules out most, and is far quicker.
    const isThere = folded.charCodeAt(at) === text.charCodeAt(0) &&
      folded.startsWith(text, at);
    if (!isThere) return -1;
    at += text.length;
  }
  return at;
}

/** Where a path's last part starts. */
export function nameStart(folded: string): number {
  let at = folded.length - 1;
  while (at > 0 && folded.charCodeAt(at - 1) !== SLASH) at--;
  return Math.max(at, 0);
}

/** `name` is the label's `nameStart`. */
function wholeWordsCost(
  query: Terms,
  label: string,
  folded: string,
  name: number,
): number {
  const end = endOfRun(query, folded, 0);
  if (end >= 0) {
    if (skipSeparators(folded, end) < folded.length) return PREFIX;
    return folded === query.text ? literalCost(label, query.typed) : EXACT;
  }
  const nameEnd = name > 0 ? endOfRun(query, folded, name) : -1;
  if (nameEnd >= 0) {
    const isWhole = nameEnd === folded.length || folded[nameEnd] === ".";
    return isWhole ? WHOLE_NAME : NAME_PREFIX;
  }
  let cost = AT_WORDS;
  for (let index = 0; index < query.terms.length; index++) {
    const at = placeOf(label, folded, query.terms[index].text);
    if (at < 0) return NEVER;
    if (!startsWord(label, folded, at)) cost = INSIDE;
  }
  return cost;
}

export class WholeWords implements Scorer {
  readonly prefersShort = false;
  readonly #labels: Labels;
  readonly #nameStarts: number[] = [];

  constructor(labels: Labels) {
    this.#labels = labels;
  }

  add(itemIndex: number): void {
    this.#nameStarts.push(nameStart(this.#labels.folded[itemIndex]));
  }

  has(folded: string, word: string): boolean {
    return folded.includes(word);
  }

  judgeFor(query: Terms): Judge {
    const { written, folded } = this.#labels;
    const names = this.#nameStarts;
    return (itemIndex) =>
      wholeWordsCost(
        query,
        written[itemIndex],
        folded[itemIndex],
        names[itemIndex],
      );
  }
}
