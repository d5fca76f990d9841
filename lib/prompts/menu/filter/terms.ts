// A query, taken apart into the words that must each be found.

import { fold } from "./fold.ts";

export const WORDS = /([^\s_\-/.]+)(\/?)/g;

export interface Term {
  readonly text: string;
  /** The part of a path in which the term is expected. */
  readonly home: "name" | "folder" | "any";
}

export interface Terms {
  /** The whole query, as it was typed and folded. */
  readonly typed: string;
  readonly text: string;
  readonly terms: readonly Term[];
  /** Whether an item that fails this query also fails every query that starts with it. */
  readonly narrows: boolean;
}

export function termsOf(typed: string): Terms {
  const text = fold(typed).trim();
  const terms = [...text.matchAll(WORDS)].map(
    ([, text, slash], index, all): Term => ({
      text,
      home: slash ? "folder" : index === all.length - 1 ? "name" : "any",
    }),
  );
  const narrows = terms.length > 0;
  // Someone who types only "." is looking for a dot.
  if (!narrows && text) terms.push({ text, home: "any" });
  return { typed: typed.trim(), text, terms, narrows };
}
