import { nextBoundary, previousBoundary } from "../../screen/graphemes.ts";
import {
  byGraphemes,
  find,
  isBlank,
  isWord,
  lineEnd,
  lineStart,
  type Motion,
  repeat,
  skipBackward,
  skipForward,
} from "../motions.ts";

/** Where a motion lands, and whether an operator takes the character there. */
export interface Target {
  readonly index: number;
  readonly isInclusive?: boolean;
}

const REVERSED: Readonly<Record<string, string>> = {
  f: "F",
  F: "f",
  t: "T",
  T: "t",
};

/** Tests for the kind of character at an index: word, punctuation or blank. */
function sameKind(
  text: string,
  index: number,
  isBig: boolean,
): (grapheme: string) => boolean {
  const kindOf = (next: string): number =>
    isBlank(next) ? 0 : isBig || isWord(next) || next[0] === "_" ? 1 : 2;
  const kind = kindOf(text.slice(index, index + 2));
  return (next) => kindOf(next) === kind;
}

function wordMotion(key: string): Motion {
  const isBig = key < "a";
  const pastWord: Motion = (text, index) =>
    skipForward(text, index, sameKind(text, index, isBig));
  switch (key.toLowerCase()) {
    case "w":
      return (text, index) => skipForward(text, pastWord(text, index), isBlank);
    case "e":
      return (text, index) => {
        const start = skipForward(text, nextBoundary(text, index), isBlank);
        return Math.max(previousBoundary(text, pastWord(text, start)), index);
      };
    default:
      return (text, index) => {
        const end = skipBackward(text, index, isBlank);
        return skipBackward(
          text,
          end,
          sameKind(text, previousBoundary(text, end), isBig),
        );
      };
  }
}

/** `cw` on a word stops at its end, and leaves the blanks after it. */
export function changeWordTarget(
  text: string,
  index: number,
  key: string,
  count: number,
): Target {
  const end = skipForward(text, index, sameKind(text, index, key === "W"));
  const step = wordMotion(key === "W" ? "E" : "e");
  return {
    index: repeat(
      previousBoundary(text, end),
      count - 1,
      (at) => step(text, at),
    ),
    isInclusive: true,
  };
}

/** The range of `iw`, `aw`, `iW` or `aW`. */
export function wordObject(
  text: string,
  index: number,
  keys: string,
): [number, number] {
  const test = sameKind(text, index, keys[1] === "W");
  const [start, end] = [
    skipBackward(text, index, test),
    skipForward(text, index, test),
  ];
  if (keys[0] === "i") return [start, end];
  if (isBlank(text.slice(index))) {
    return [
      start,
      skipForward(text, end, sameKind(text, end, keys[1] === "W")),
    ];
  }
  const after = skipForward(text, end, isBlank);
  return after > end
    ? [start, after]
    : [skipBackward(text, start, isBlank), end];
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
  ) return undefined;
  return {
    index: stopsShort ? byGraphemes(text, found, -direction) : found,
    isInclusive: direction > 0,
  };
}

export function firstNonBlank(text: string, index: number): number {
  return Math.min(
    skipForward(text, lineStart(text, index), isBlank),
    lineEnd(text, index),
  );
}

/** Where the keys of a motion lead, or undefined if they lead nowhere. */
export function viTarget(
  text: string,
  index: number,
  keys: string,
  count: number,
  lastFind?: string,
): Target | undefined {
  const [start, end] = [lineStart(text, index), lineEnd(text, index)];
  switch (keys[0]) {
    case "h":
      return { index: Math.max(byGraphemes(text, index, -count), start) };
    case "l":
    case " ":
      return { index: Math.min(byGraphemes(text, index, count), end) };
    case "0":
      return { index: start };
    case "^":
      return { index: firstNonBlank(text, index) };
    case "$":
      return { index: end };
    case "|":
      return { index: Math.min(byGraphemes(text, start, count - 1), end) };
    case "w":
    case "W":
    case "b":
    case "B":
    case "e":
    case "E": {
      const step = wordMotion(keys);
      return {
        index: repeat(index, count, (at) => step(text, at)),
        isInclusive: keys.toLowerCase() === "e",
      };
    }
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
  }
}
