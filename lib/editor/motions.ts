// Places in a text. Each function takes an index and gives another.

import { nextBoundary, previousBoundary } from "../screen/graphemes.ts";

export type Motion = (text: string, index: number) => number;

/** Tests the grapheme at the start of a string. */
type Test = (grapheme: string) => boolean;

export const isWord: Test = (grapheme) => /^[\p{L}\p{N}]/u.test(grapheme);
export const isBlank: Test = (grapheme) => /^\s/.test(grapheme);

export function not(test: Test): Test {
  return (grapheme) => !test(grapheme);
}

export function skipForward(text: string, index: number, test: Test): number {
  while (index < text.length && test(text.slice(index, index + 2))) {
    index = nextBoundary(text, index);
  }
  return index;
}

export function skipBackward(text: string, index: number, test: Test): number {
  while (index > 0) {
    const previous = previousBoundary(text, index);
    if (!test(text.slice(previous, index))) break;
    index = previous;
  }
  return index;
}

/** Applies `advance` `count` times, or until the value stops changing. */
export function repeat<T>(
  value: T,
  count: number,
  advance: (value: T) => T,
): T {
  for (let left = count; left > 0; left--) {
    const next = advance(value);
    if (next === value) break;
    value = next;
  }
  return value;
}

function by(
  forward: Motion,
  backward: Motion,
): (text: string, index: number, count: number) => number {
  return (text, index, count) =>
    repeat(
      index,
      Math.abs(count),
      (at) => (count > 0 ? forward : backward)(text, at),
    );
}

/** A negative count goes backward. */
export const byGraphemes = by(nextBoundary, previousBoundary);

export const byWords = by(
  (text, index) =>
    skipForward(text, skipForward(text, index, not(isWord)), isWord),
  (text, index) =>
    skipBackward(text, skipBackward(text, index, not(isWord)), isWord),
);

/**
 * A word as a shell reads it, with quotes and backslashes. An open quote runs
 * to the end.
 */
const SHELL_WORD = /(?:"(?:\\.|[^"\\])*"?|'[^']*'?|\\.|[^ \t\n()<>;&|])+/gs;

export const byShellWords = by(
  (text, index) =>
    [...text.matchAll(SHELL_WORD)].map((word) => word.index + word[0].length)
      .find((end) => end > index) ?? text.length,
  (text, index) =>
    [...text.matchAll(SHELL_WORD)].findLast((word) => word.index < index)
      ?.index ?? 0,
);

export const blankWordStart: Motion = (text, index) =>
  skipBackward(text, skipBackward(text, index, isBlank), not(isBlank));

export const lineStart: Motion = (text, index) =>
  index === 0 ? 0 : text.lastIndexOf("\n", index - 1) + 1;

export const lineEnd: Motion = (text, index) => {
  const end = text.indexOf("\n", index);
  return end < 0 ? text.length : end;
};

/**
 * The start of the line `count` below, or above if negative. Stops at the first
 * or last.
 */
export function byLines(text: string, index: number, count: number): number {
  const down: Motion = (text, start) => {
    const end = lineEnd(text, start);
    return end < text.length ? end + 1 : start;
  };
  const up: Motion = (text, start) => lineStart(text, Math.max(start - 1, 0));
  return by(down, up)(text, lineStart(text, index), count);
}

/**
 * The index of the `count`th `wanted` after `index`, or before it if `count` is
 * negative.
 */
export function find(
  text: string,
  index: number,
  wanted: string,
  count: number,
): number | undefined {
  for (let left = Math.abs(count); left > 0; left--) {
    if (count < 0 && index === 0) return undefined;
    index = count > 0
      ? text.indexOf(wanted, index + 1)
      : text.lastIndexOf(wanted, index - 1);
    if (index < 0) return undefined;
  }
  return index;
}
