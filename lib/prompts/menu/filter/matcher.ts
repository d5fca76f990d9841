// Which choices a query lets through, best first.

import type { ChoiceObject, Row } from "../choices.ts";
import { NEVER } from "./costs.ts";
import { fold } from "./fold.ts";
import { Found } from "./found.ts";
import { fuzzyCost, hasScattered } from "./placing.ts";
import { Shape } from "./shape.ts";
import { probeOf, Sketches } from "./sketches.ts";
import { type Terms, termsOf } from "./terms.ts";
import { LITERAL, nameStart, wholeWordsCost } from "./whole_words.ts";

/** A menu's `filter` option. With a function, a higher number ranks first. */
export type Filter<Value = unknown> =
  | boolean
  | "fuzzy"
  | ((
    query: string,
    choice: ChoiceObject<Value> & { readonly display?: string },
  ) => number | false);

/** Gives the indexes of the rows to show. It pauses so that keys can be echoed. */
export type Ranking = Generator<void, number[], void>;

/** The cost of a row's label, or NEVER. */
type Judge = (row: number) => number;

/** How many rows are judged between two pauses, and what one more counts as. */
const STRETCH = 12_000;
const TAKING_IN = 8;
/** How many of the best guesses have their true cost worked out. */
const SHORTLIST = 1000;
/** The cost of a match that needs the hint, which is above any other. */
const HINTED = 1 << 13;
/** What a heading fails at. */
const ALWAYS = -1;

export class Matcher {
  readonly #rows: readonly Row[];
  readonly #filter: Filter;
  readonly #found = new Found();
  readonly #shape = new Shape();
  // What is known of each row that has been taken in.
  readonly #labels: string[] = [];
  readonly #hints = new Map<number, string>();
  readonly #nameStarts: number[] = [];
  readonly #sketches?: Sketches;
  /**
   * How long a start of `#text` the row is known to fail, or 0. So neither a
   * letter nor Backspace looks at it again.
   */
  readonly #failsAt: number[] = [];
  #text = "";

  /** Does what it can now, so that the first key is as quick as the rest. */
  constructor(rows: readonly Row[], filter: Filter) {
    this.#rows = rows;
    this.#filter = filter;
    if (typeof filter === "function") return;
    if (filter === "fuzzy") this.#sketches = new Sketches(rows.length);
    while (this.#labels.length < rows.length) this.#takeInRow();
  }

  /** Headings show only with no query. One ranking at a time may be under way. */
  *rank(typed: string): Ranking {
    const filter = this.#filter;
    const { length } = this.#rows;
    if (typed.trim() === "") return this.#rows.map((_, index) => index);
    if (typeof filter === "function") return this.#rankBy(filter, typed);

    const query = termsOf(typed);
    const judge = this.#judgeFor(query, typed.trim());
    this.#recallFor(query.text);
    this.#found.clear(length);
    for (let row = 0; (row = this.#scan(query, judge, row, length)) < length;) {
      yield;
    }
    this.#found.sort(this.#found.count);
    if (this.#sketches) {
      if (this.#found.count > STRETCH) yield;
      this.#settleShortlist(query, typed.trim());
    }
    return this.#found.rows();
  }

  #rankBy(filter: Exclude<Filter, boolean | string>, typed: string): number[] {
    return this.#rows
      .map((row, index) => ({
        index,
        score: !row.isHeading &&
          filter(typed, row as Parameters<typeof filter>[1]),
      }))
      .filter(({ score }) => score !== false && score !== undefined)
      .sort((a, b) => Number(b.score) - Number(a.score))
      .map(({ index }) => index);
  }

  #takeInRow(): void {
    const row = this.#labels.length;
    const { label, hint, isHeading } = this.#rows[row];
    const folded = fold(label);
    this.#labels.push(folded);
    if (hint) this.#hints.set(row, fold(String(hint)));
    if (this.#sketches) this.#sketches.add(this.#shape.load(label));
    else this.#nameStarts.push(nameStart(folded));
    this.#failsAt.push(isHeading ? ALWAYS : 0);
  }

  /** Forgets the failures that say nothing about a new text. */
  #recallFor(text: string): void {
    const failsAt = this.#failsAt;
    let same = 0;
    while (same < text.length && text[same] === this.#text[same]) same++;
    if (same < this.#text.length) {
      for (let row = 0; row < failsAt.length; row++) {
        if (failsAt[row] > same) failsAt[row] = 0;
      }
    }
    this.#text = text;
  }

  #judgeFor(query: Terms, typed: string): Judge {
    const [rows, labels, sketches] = [this.#rows, this.#labels, this.#sketches];
    if (!sketches) {
      return (row) => {
        const { label } = rows[row];
        const name = this.#nameStarts[row];
        const cost = wholeWordsCost(query, label, labels[row], name);
        // Of "a" and "A", the one that was typed.
        return cost === LITERAL && label === typed ? 0 : cost;
      };
    }
    const { terms } = query;
    const probes = terms.map(probeOf);
    return (row) => {
      // The last term is the likeliest to fail.
      for (let index = terms.length - 1; index >= 0; index--) {
        if (!hasScattered(labels[row], terms[index].text)) return NEVER;
      }
      return Math.min(sketches.guess(row, query, probes), HINTED - 1);
    };
  }

  /** Judges a stretch of the rows from `row` on, and gives the next to judge. */
  #scan(query: Terms, judge: Judge, row: number, end: number): number {
    const [labels, failsAt, found] = [this.#labels, this.#failsAt, this.#found];
    for (let work = 0; row < end && work < STRETCH; row++) {
      if (row === labels.length) {
        this.#takeInRow();
        work += TAKING_IN;
      }
      if (failsAt[row] !== 0) continue;
      work++;
      let cost = judge(row);
      if (cost >= NEVER && this.#isHinted(query, row)) cost = HINTED;
      if (cost < NEVER) {
        found.set(
          found.count++,
          row,
          cost,
          this.#sketches ? labels[row].length : 0,
        );
      } else if (query.narrows) failsAt[row] = query.text.length;
    }
    return row;
  }

  /** A hint is a sentence, which has the letters of most words, so it has no gaps. */
  #isHinted({ terms }: Terms, row: number): boolean {
    const hint = this.#hints.size > 0 && this.#hints.get(row);
    if (!hint) return false;
    const label = this.#labels[row];
    return terms.every(({ text }) =>
      hint.includes(text) ||
      (this.#sketches ? hasScattered(label, text) : label.includes(text))
    );
  }

  #settleShortlist(query: Terms, typed: string): void {
    const found = this.#found;
    const rows = Array.from(
      { length: Math.min(found.count, SHORTLIST) },
      (_, at) => found.rowAt(at),
    );
    // In the program's order, which decides the last ties.
    Int32Array.from(rows).sort().forEach((row, at) => {
      const [{ label }, folded] = [this.#rows[row], this.#labels[row]];
      const cost = folded === query.text
        ? (label === typed ? 0 : LITERAL)
        : LITERAL + 1 + fuzzyCost(query, this.#shape.load(label));
      const capped = cost >= NEVER ? HINTED : Math.min(cost, HINTED - 1);
      found.set(at, row, capped, folded.length);
    });
    found.sort(rows.length);
  }
}
