// What differs between the two built-in filters.

import type { Found } from "./found.ts";
import type { Terms } from "./terms.ts";

/** The cost of an item's label, or NEVER. */
export type Judge = (itemIndex: number) => number;

/** The labels that have been taken in, by their items. */
export interface Labels {
  readonly written: string[];
  readonly folded: string[];
}

export interface Scorer {
  /** Whether the shorter of two labels that cost the same ranks first. */
  readonly prefersShort: boolean;
  /** Prepares for an item, whose label has just been taken in. */
  add(itemIndex: number): void;
  /** Whether a folded label has one word of a query. */
  has(folded: string, word: string): boolean;
  judgeFor(query: Terms): Judge;
  /** Corrects the order of the best matches, if the judge only guessed their costs. */
  refine?(found: Found, query: Terms): void;
}
