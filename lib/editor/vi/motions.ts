import { previousBoundary } from "../../screen/graphemes.ts";
import { textOf } from "../buffer.ts";
import {
  byGraphemes,
  byLines,
  find,
  isBlank,
  lineEnd,
  lineStart,
  repeat,
  skipForward,
} from "../motions.ts";
import { type EditorState, nearestPlace } from "../state.ts";
import { partnerOf } from "./objects.ts";
import { isSpace, nextWord, previousWord, runEnd, wordEnd } from "./words.ts";

/**
 * Where a motion lands. An operator stops before `index`, unless `kind` says
 * otherwise.
 */
export interface Target {
  readonly index: number;
  readonly kind?: "inclusive" | "lines";
}

const REVERSED: Readonly<Record<string, string>> = {
  f: "F",
  F: "f",
  t: "T",
  T: "t",
};

export function firstNonBlank(text: string, index: number): number {
  return skipForward(text, lineStart(text, index), isSpace);
}

function findTarget(
  text: string,
  index: number,
  keys: string,
  count: number,
  isRepeat: boolean,
): Target | undefined {
  const direction = keys[0] < "a" ? -1 : 1;
  const stopsShort = keys[0].toLowerCase() === "t";
  // A repeated "t" would otherwise find the character that it stands before.
  const from = stopsShort && isRepeat && count === 1
    ? byGraphemes(text, index, direction)
    : index;
  const found = find(text, from, keys.slice(1), count * direction);
  if (
    found === undefined || lineStart(text, found) !== lineStart(text, index)
  ) {
    return undefined;
  }
  return {
    index: stopsShort ? byGraphemes(text, found, -direction) : found,
    kind: direction > 0 ? "inclusive" : undefined,
  };
}

function wordTarget(
  text: string,
  index: number,
  key: string,
  count: number,
  operator: string,
): Target | undefined {
  const isBig = key < "a";
  const go = (motion: typeof nextWord, from: number, times: number): number =>
    repeat(from, times, (at) => motion(text, at, isBig));
  const letter = key.toLowerCase();
  if (letter === "b") {
    return index > 0 ? { index: go(previousWord, index, count) } : undefined;
  }
  if (letter === "e") {
    return { index: go(wordEnd, index, count), kind: "inclusive" };
  }
  if (operator === "c" && index < text.length && !isBlank(text[index])) {
    // "cw" on a word stops at its end, and leaves the blanks after it.
    const last = previousBoundary(text, runEnd(text, index, isBig));
    return { index: go(wordEnd, last, count - 1), kind: "inclusive" };
  }
  const last = go(nextWord, index, count - 1);
  const next = go(nextWord, last, 1);
  // An operator on the last word of a line leaves the line break.
  const takesLine = text[last] === "\n" && operator !== "c";
  const end = !operator ? next : takesLine ? last + 1 : lineEnd(text, last);
  return { index: Math.min(next, end) };
}

/**
 * The line `by` below, or above if negative, as far as the text goes. Undefined
 * if already at that edge.
 */
function lineTarget(
  text: string,
  index: number,
  by: number,
): Target | undefined {
  const line = byLines(text, index, by);
  if (by !== 0 && line === lineStart(text, index)) return undefined;
  return { index: firstNonBlank(text, line), kind: "lines" };
}

function matchTarget(text: string, index: number): Target | undefined {
  const offset = text.slice(index, lineEnd(text, index)).search(/[()[\]{}]/);
  const partner = offset < 0 ? undefined : partnerOf(text, index + offset);
  return partner === undefined
    ? undefined
    : { index: partner, kind: "inclusive" };
}

/** Where the keys of a motion lead, or undefined if they lead nowhere. */
export function targetOf(
  { buffer, memory: { lastFind }, vi }: EditorState,
  keys: string,
  givenCount: number | undefined,
  operator = "",
): Target | undefined {
  const text = textOf(buffer);
  const index = buffer.before.length;
  const start = lineStart(text, index);
  const end = lineEnd(text, index);
  const last = Math.max(previousBoundary(text, end), start);
  const count = givenCount ?? 1;
  switch (keys === "gg" ? keys : keys[0]) {
    case "h":
      return { index: Math.max(byGraphemes(text, index, -count), start) };
    case "l":
    case " ":
      return { index: Math.min(byGraphemes(text, index, count), end) };
    case "0":
      return { index: start };
    case "^":
      return { index: Math.min(firstNonBlank(text, index), last) };
    case "$": {
      const line = lineTarget(text, index, count - 1);
      return line && { index: lineEnd(text, line.index) };
    }
    case "|":
      return { index: Math.min(byGraphemes(text, start, count - 1), last) };
    case "w":
    case "W":
    case "b":
    case "B":
    case "e":
    case "E":
      return wordTarget(text, index, keys, count, operator);
    case "f":
    case "F":
    case "t":
    case "T":
      return findTarget(text, index, keys, count, false);
    case ";":
    case ",": {
      if (!lastFind) return undefined;
      const way = keys === ";" ? lastFind[0] : REVERSED[lastFind[0]];
      return findTarget(text, index, way + lastFind.slice(1), count, true);
    }
    case "%":
      return matchTarget(text, index);
    case "j":
    case "+":
      return lineTarget(text, index, count);
    case "k":
    case "-":
      return lineTarget(text, index, -count);
    case "_":
      return lineTarget(text, index, count - 1);
    case "G":
    case "gg": {
      const number = givenCount ?? (keys === "G" ? text.length + 1 : 1);
      return lineTarget(text, byLines(text, 0, number - 1), 0);
    }
    case "`":
    case "'": {
      const mark = vi!.marks?.[keys.slice(1)];
      if (mark === undefined) return undefined;
      const place = nearestPlace(text, mark);
      return keys[0] === "`" ? { index: place } : lineTarget(text, place, 0);
    }
  }
}
