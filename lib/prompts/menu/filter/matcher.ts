// Which choices a query lets through, best first.

import type { ChoiceObject, Item } from "../choices.ts";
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

/** Gives the indexes of the items to show. It pauses so that keys can be echoed. */
export type Ranking = Generator<void, number[], void>;

/** How much work is done between two pauses. Judging an item counts as 1. */
const STRETCH = 12_000;
/** The work that taking in a new item counts as. */
const TAKING_IN = 8;
/** A heading's entry in `#failsAt`: it fails every query. */
const ALWAYS = -1;

export class Matcher {
  readonly #items: readonly Item[];
  readonly #filter: Filter;
  readonly #found = new Found();
  readonly #scorer: Scorer;
  // What is known of each item that has been taken in.
  readonly #labels: Labels = { written: [], folded: [] };
  readonly #hints = new Map<number, string>();
  /**
   * For each item, the length of a prefix of `#text` that it is known to fail,
   * or 0. The item is not judged again while the query keeps that prefix.
   */
  readonly #failsAt: number[] = [];
  #text = "";

  /** Takes in all the items now, so that the first key is as quick as the rest. */
  constructor(items: readonly Item[], filter: Filter) {
    this.#items = items;
    this.#filter = filter;
    this.#scorer = filter === "fuzzy"
      ? new Fuzzy(this.#labels, items.length)
      : new WholeWords(this.#labels);
    if (typeof filter === "function") return;
    while (this.#failsAt.length < items.length) this.#takeInItem();
  }

  /**
   * Ranks the items for a query. Headings show only with no query. Only one
   * ranking may be under way at a time.
   */
  *rank(typed: string): Ranking {
    const filter = this.#filter;
    const { length } = this.#items;
    if (typed.trim() === "") return this.#items.map((_, index) => index);
    if (typeof filter === "function") return this.#rankBy(filter, typed);

    const query = termsOf(typed);
    const judge = this.#scorer.judgeFor(query);
    this.#recallFor(query.text);
    this.#found.clear(length);
    let itemIndex = this.#scan(query, judge, 0, length);
    while (itemIndex < length) {
      yield;
      itemIndex = this.#scan(query, judge, itemIndex, length);
    }
    this.#found.sort(this.#found.count);
    if (this.#scorer.refine) {
      if (this.#found.count > STRETCH) yield;
      this.#scorer.refine(this.#found, query);
    }
    return this.#found.indexes();
  }

  #rankBy(filter: Exclude<Filter, boolean | string>, typed: string): number[] {
    return this.#items
      .map((item, index) => ({
        index,
        score: !item.isHeading &&
          filter(typed, item as Parameters<typeof filter>[1]),
      }))
      .filter(({ score }) => score !== false && score !== undefined)
      .sort((a, b) => Number(b.score) - Number(a.score))
      .map(({ index }) => index);
  }

  #takeInItem(): void {
    const itemIndex = this.#failsAt.length;
    const { label, hint, isHeading } = this.#items[itemIndex];
    this.#labels.written.push(label);
    this.#labels.folded.push(fold(label));
    if (hint) this.#hints.set(itemIndex, fold(String(hint)));
    this.#scorer.add(itemIndex);
    this.#failsAt.push(isHeading ? ALWAYS : 0);
  }

  /** Forgets the failures that do not apply to a new query. */
  #recallFor(text: string): void {
    const failsAt = this.#failsAt;
    let same = 0;
    while (same < text.length && text[same] === this.#text[same]) same++;
    if (same < this.#text.length) {
      for (let itemIndex = 0; itemIndex < failsAt.length; itemIndex++) {
        if (failsAt[itemIndex] > same) failsAt[itemIndex] = 0;
      }
    }
    this.#text = text;
  }

  /** Judges a stretch of the items from `itemIndex` on, and gives the next to judge. */
  #scan(query: Terms, judge: Judge, itemIndex: number, end: number): number {
    const { folded } = this.#labels;
    const { prefersShort } = this.#scorer;
    const failsAt = this.#failsAt;
    const found = this.#found;
    for (let work = 0; itemIndex < end && work < STRETCH; itemIndex++) {
      if (itemIndex === failsAt.length) {
        this.#takeInItem();
        work += TAKING_IN;
      }
      if (failsAt[itemIndex] !== 0) continue;
      work++;
      let cost = judge(itemIndex);
      if (cost >= NEVER && this.#isHinted(query, itemIndex)) cost = HINTED;
      if (cost < NEVER) {
        const length = prefersShort ? folded[itemIndex].length : 0;
        found.set(found.count, itemIndex, cost, length);
        found.count++;
      } else if (query.narrows) failsAt[itemIndex] = query.text.length;
    }
    return itemIndex;
  }

  /**
   * Whether each term is in the hint or the label. A hint is matched without
   * gaps, since a sentence has the letters of most words.
   */
  #isHinted({ terms }: Terms, itemIndex: number): boolean {
    const hint = this.#hints.size > 0 && this.#hints.get(itemIndex);
    if (!hint) return false;
    const label = this.#labels.folded[itemIndex];
    return terms.every(({ text }) =>
      hint.includes(text) || this.#scorer.has(label, text)
    );
  }
}
