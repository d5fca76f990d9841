// Which choices a query lets through, best first.

import type { ChoiceObject, Row } from "../choices.ts";
import { HINTED, NEVER } from "./costs.ts";
import { fold } from "./fold.ts";
import { Found } from "./found.ts";
import { Fuzzy } from "./fuzzy.ts";
import type { Judge, Labels, Scorer } from "./scorer.ts";
import { type Terms, termsOf } from "./terms.ts";
import { WholeWords } from "./whole_words.ts";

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

/** How much work is done between two pauses. Judging a row counts as 1. */
const STRETCH = 12_000;
/** The work that taking in a new row counts as. */
const TAKING_IN = 8;
/** A heading's entry in `#failsAt`: it fails every query. */
const ALWAYS = -1;

export class Matcher {
  readonly #rows: readonly Row[];
  readonly #filter: Filter;
  readonly #found = new Found();
  readonly #scorer: Scorer;
  // What is known of each row that has been taken in.
  readonly #labels: Labels = { written: [], folded: [] };
  readonly #hints = new Map<number, string>();
  /**
   * For each row, the length of a prefix of `#text` that it is known to fail,
   * or 0. The row is not judged again while the query keeps that prefix.
   */
  readonly #failsAt: number[] = [];
  #text = "";

  /** Takes in all the rows now, so that the first key is as quick as the rest. */
  constructor(rows: readonly Row[], filter: Filter) {
    this.#rows = rows;
    this.#filter = filter;
    this.#scorer = filter === "fuzzy"
      ? new Fuzzy(this.#labels, rows.length)
      : new WholeWords(this.#labels);
    if (typeof filter === "function") return;
    while (this.#failsAt.length < rows.length) this.#takeInRow();
  }

  /**
   * Ranks the rows for a query. Headings show only with no query. Only one
   * ranking may be under way at a time.
   */
  *rank(typed: string): Ranking {
    const filter = this.#filter;
    const { length } = this.#rows;
    if (typed.trim() === "") return this.#rows.map((_, index) => index);
    if (typeof filter === "function") return this.#rankBy(filter, typed);

    const query = termsOf(typed);
    const judge = this.#scorer.judgeFor(query);
    this.#recallFor(query.text);
    this.#found.clear(length);
    for (let row = 0; (row = this.#scan(query, judge, row, length)) < length;) {
      yield;
    }
    this.#found.sort(this.#found.count);
    if (this.#scorer.refine) {
      if (this.#found.count > STRETCH) yield;
      this.#scorer.refine(this.#found, query);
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
    const row = this.#failsAt.length;
    const { label, hint, isHeading } = this.#rows[row];
    this.#labels.written.push(label);
    this.#labels.folded.push(fold(label));
    if (hint) this.#hints.set(row, fold(String(hint)));
    this.#scorer.add(row);
    this.#failsAt.push(isHeading ? ALWAYS : 0);
  }

  /** Forgets the failures that do not apply to a new query. */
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

  /** Judges a stretch of the rows from `row` on, and gives the next to judge. */
  #scan(query: Terms, judge: Judge, row: number, end: number): number {
    const [{ folded }, { prefersShort }] = [this.#labels, this.#scorer];
    const [failsAt, found] = [this.#failsAt, this.#found];
    for (let work = 0; row < end && work < STRETCH; row++) {
      if (row === failsAt.length) {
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
          prefersShort ? folded[row].length : 0,
        );
      } else if (query.narrows) failsAt[row] = query.text.length;
    }
    return row;
  }

  /**
   * Whether each term is in the hint or the label. A hint is matched without
   * gaps, since a sentence has the letters of most words.
   */
  #isHinted({ terms }: Terms, row: number): boolean {
    const hint = this.#hints.size > 0 && this.#hints.get(row);
    if (!hint) return false;
    const label = this.#labels.folded[row];
    return terms.every(({ text }) =>
      hint.includes(text) || this.#scorer.has(label, text)
    );
  }
}
