// From text to the choices that it names, as a flag, a pipe or a person gives it.

import type { Choices, Item } from "./choices.ts";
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
export type Resolve = (text: string) => readonly Item[] | undefined;

/** Finds a choice by its value or its label, or a group by its heading. */
export function byName(choices: Choices): Resolve {
  const { all } = choices;
  const tables: Map<string, Item>[] = [];
  const tableOf = (spell: (name: string) => string): Map<string, Item> => {
    const table = new Map<string, Item>();
    // Backwards, so that the first item of a name is set last, and wins.
    for (const item of all.toReversed()) {
      if (item.isHeading && !item.disabled) table.set(spell(item.label), item);
    }
    for (const part of ["label", "value"] as const) {
      for (const item of all.toReversed()) {
        if (item.isHeading || Object(item[part]) === item[part]) continue;
        table.set(spell(String(item[part])), item);
      }
    }
    return table;
  };
  return (text) => {
    for (const [index, spell] of SPELLINGS.entries()) {
      tables[index] ??= tableOf(spell);
      const item = tables[index].get(spell(text));
      if (item) return choices.membersOf(item);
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
): Item[] | undefined {
  const whole = resolve(text);
  if (whole || !separator) return whole && [...whole];
  const pieces = text.trim().split(separator);
  const found: (readonly Item[])[] = [];
  for (let start = 0; start < pieces.length; start += 2) {
    if (pieces[start] === "") continue;
    // The longest name wins, so "Paris, Texas" is one name.
    let end = Math.min(start + 2 * MOST_JOINED, pieces.length - 1);
    let items;
    while (end > start) {
      items = resolve(pieces.slice(start, end + 1).join(""));
      if (items) break;
      end -= 2;
    }
    items ??= several(resolve, pieces[start], finer);
    if (!items) return undefined;
    found.push(items);
    start = end;
  }
  return found.flat();
}
