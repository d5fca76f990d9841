// From text to the choices that it names, as a flag, a pipe or a person gives it.

import type { Choices, Row } from "./choices.ts";
import { fold } from "./filter/fold.ts";

/**
 * Ways to normalise a name, the strictest first, so that "a" and "A" can both
 * be named.
 */
const SPELLINGS: readonly ((name: string) => string)[] = [
  String,
  (name) => name.normalize("NFKC").trim().toLowerCase(),
  (name) => fold(name).trim(),
];
/** Each captures its blanks, so that a name with a separator in it can be rejoined. */
const SEPARATORS = [/(\s*[,;，、\n]\s*)/, /(\s+)/];
/** No name is looked for across more separators than this. */
const MOST_JOINED = 8;

/** The choices that some text stands for, if it stands for any. */
export type Resolve = (text: string) => readonly Row[] | undefined;

/** Finds a choice by its value or its label, or a group by its heading. */
export function byName(choices: Choices): Resolve {
  const { all } = choices;
  const tables: Map<string, Row>[] = [];
  const tableOf = (spell: (name: string) => string): Map<string, Row> => {
    const table = new Map<string, Row>();
    // Backwards, so that the first row of a name is set last, and wins.
    for (const row of all.toReversed()) {
      if (row.isHeading && !row.disabled) table.set(spell(row.label), row);
    }
    for (const part of ["label", "value"] as const) {
      for (const row of all.toReversed()) {
        if (row.isHeading || Object(row[part]) === row[part]) continue;
        table.set(spell(String(row[part])), row);
      }
    }
    return table;
  };
  return (text) => {
    for (const [index, spell] of SPELLINGS.entries()) {
      const row = (tables[index] ??= tableOf(spell)).get(spell(text));
      if (row) return choices.membersOf(row);
    }
  };
}

/** Splits text at its separators into what may be names. */
export function partsOf(text: string): string[] {
  const pieces = SEPARATORS.map((separator) => text.split(separator))
    .find(({ length }) => length > 1) ?? [];
  return pieces.filter((piece, index) => piece && index % 2 === 0);
}

/**
 * The choices for several names, split at commas or, where that finds nothing,
 * at spaces.
 */
export function several(
  resolve: Resolve,
  text: string,
  [separator, ...finer]: readonly RegExp[] = SEPARATORS,
): Row[] | undefined {
  const whole = resolve(text);
  if (whole || !separator) return whole && [...whole];
  const pieces = text.trim().split(separator);
  const found: (readonly Row[])[] = [];
  for (let start = 0; start < pieces.length; start += 2) {
    if (pieces[start] === "") continue;
    // The longest name wins, so "Paris, Texas" is one name.
    let end = Math.min(start + 2 * MOST_JOINED, pieces.length - 1);
    let rows;
    while (
      end > start && !(rows = resolve(pieces.slice(start, end + 1).join("")))
    ) {
      end -= 2;
    }
    rows ??= several(resolve, pieces[start], finer);
    if (!rows) return undefined;
    found.push(rows);
    start = end;
  }
  return found.flat();
}
