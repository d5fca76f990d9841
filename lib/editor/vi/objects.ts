// Text objects: words, quotes and brackets.

import {
  isBlank,
  lineEnd,
  lineStart,
  skipBackward,
  skipForward,
} from "../motions.ts";
import { isSpace, runEnd, sameKind } from "./words.ts";

/** What an operator works on. Whole lines are given without the last break. */
export interface Range {
  readonly start: number;
  readonly end: number;
  readonly isLines?: boolean;
}

const PAIRS = ["()", "[]", "{}", "<>"];
const ALIASES: Readonly<Record<string, string>> = { b: "(", B: "{" };

/** The first bracket from `from` on that has no partner on the way there. */
function unmatched(
  text: string,
  from: number,
  pair: string,
  direction: 1 | -1,
): number | undefined {
  const [open, close] = pair;
  const wanted = direction > 0 ? close : open;
  const other = direction > 0 ? open : close;
  let depth = 0;
  for (let at = from; at >= 0 && at < text.length; at += direction) {
    if (text[at] === other) depth++;
    else if (text[at] === wanted) depth--;
    if (depth < 0) return at;
  }
}

export function partnerOf(text: string, index: number): number | undefined {
  const pair = PAIRS.find((each) => each.includes(text[index]))!;
  const direction = text[index] === pair[0] ? 1 : -1;
  return unmatched(text, index + direction, pair, direction);
}

function bracketRange(
  text: string,
  index: number,
  pair: string,
  isInner: boolean,
  count: number,
): Range | undefined {
  const outwards = (from: number): number | undefined =>
    unmatched(text, from, pair, -1);
  let open = outwards(text[index] === pair[1] ? index - 1 : index);
  // If the cursor is in no pair, use the next pair.
  const next = open === undefined ? text.indexOf(pair[0], index) : -1;
  if (next >= 0 && count === 1) open = next;
  for (let left = count - 1; left > 0 && open !== undefined; left--) {
    open = outwards(open - 1);
  }
  const close = open === undefined ? undefined : partnerOf(text, open);
  if (open === undefined || close === undefined) return undefined;
  if (!isInner) return { start: open, end: close + 1 };

  // A bracket on a line of its own keeps that line.
  const start = text[open + 1] === "\n" ? open + 2 : open + 1;
  const indented = skipBackward(text, close, isSpace);
  if (text[indented - 1] !== "\n" || indented <= start) {
    return {
      start,
      end: indented <= start && start > open + 1 ? start : close,
    };
  }
  return { start, end: indented - 1, isLines: start > open + 1 };
}

/** Takes in the blanks after a range or, if there are none, those before it. */
function withBlanks(text: string, start: number, end: number): Range {
  const after = skipForward(text, end, isSpace);
  return after > end
    ? { start, end: after }
    : { start: skipBackward(text, start, isSpace), end };
}

function quoteRange(
  text: string,
  index: number,
  quote: string,
  isInner: boolean,
): Range | undefined {
  const places: number[] = [];
  const end = lineEnd(text, index);
  for (let at = lineStart(text, index); at < end; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === quote) places.push(at);
  }
  // Only counting from the start of the line tells whether a quote opens.
  const on = places.indexOf(index);
  const first = on >= 0
    ? on - on % 2
    : Math.max(places.findLastIndex((place) => place < index), 0);
  const [open, close] = places.slice(first);
  if (close === undefined) return undefined;
  return isInner
    ? { start: open + 1, end: close }
    : withBlanks(text, open, close + 1);
}

function wordRange(
  text: string,
  index: number,
  isBig: boolean,
  isInner: boolean,
  count: number,
): Range | undefined {
  const start = skipBackward(text, index, sameKind(text, index, isBig));
  let end = index;
  for (let left = count; left > 0; left--) {
    if (text[end] === "\n" && left < count) end++;
    if (end >= text.length && left < count) return undefined;
    const isOnBlank = isBlank(text.charAt(end));
    if (isOnBlank && !isInner) end = skipForward(text, end, isBlank);
    if (end >= text.length && isOnBlank && !isInner) return undefined;
    end = runEnd(text, end, isBig);
    if (!isOnBlank && !isInner) end = skipForward(text, end, isSpace);
  }
  const hasBlanks = isSpace(text.charAt(index)) ||
    isSpace(text.charAt(end - 1));
  if (isInner || hasBlanks) return { start, end };
  // With no blanks after the words, take the blanks before them, but not an indent.
  const before = skipBackward(text, start, isSpace);
  return { start: before === lineStart(text, start) ? start : before, end };
}

/** The range of a text object such as "iw" or "a(", if there is one at the cursor. */
export function objectRange(
  text: string,
  index: number,
  [scope, key]: string,
  count: number,
): Range | undefined {
  const isInner = scope === "i";
  if (key === "w" || key === "W") {
    return wordRange(text, index, key === "W", isInner, count);
  }
  if ("\"'`".includes(key)) return quoteRange(text, index, key, isInner);
  const pair = PAIRS.find((each) => each.includes(ALIASES[key] ?? key));
  return pair ? bracketRange(text, index, pair, isInner, count) : undefined;
}
