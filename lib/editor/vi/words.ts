// Words as vi sees them: runs of letters, of punctuation, or of all but blanks.

import { nextBoundary, previousBoundary } from "../../screen/graphemes.ts";
import { isBlank, isWord, skipBackward, skipForward } from "../motions.ts";

type Test = (grapheme: string) => boolean;

/** A blank within a line. */
export const isSpace: Test = (grapheme) => /^[^\S\n]/.test(grapheme);

/**
 * A test for characters of the same kind as that at `index`: word, punctuation
 * or space.
 */
export function sameKind(text: string, index: number, isBig: boolean): Test {
  const kindOf = (next: string): number =>
    isBlank(next)
      ? Number(isSpace(next))
      : isBig || isWord(next) || next[0] === "_"
      ? 2
      : 3;
  const kind = kindOf(text.slice(index, index + 2));
  return (next) => kind !== 0 && kindOf(next) === kind;
}

export function runEnd(text: string, index: number, isBig: boolean): number {
  return skipForward(text, index, sameKind(text, index, isBig));
}

/** An empty line counts as a word. */
function isEmptyLine(text: string, index: number): boolean {
  return (text[index] ?? "\n") === "\n" && (text[index - 1] ?? "\n") === "\n";
}

export function nextWord(text: string, index: number, isBig: boolean): number {
  let at = Math.max(runEnd(text, index, isBig), nextBoundary(text, index));
  while (isBlank(text.charAt(at)) && !isEmptyLine(text, at)) at++;
  return at;
}

export function previousWord(
  text: string,
  index: number,
  isBig: boolean,
): number {
  let at = previousBoundary(text, index);
  while (at > 0 && isBlank(text[at]) && !isEmptyLine(text, at)) {
    at = previousBoundary(text, at);
  }
  return skipBackward(text, at, sameKind(text, at, isBig));
}

/** The last character of the word that ends next. */
export function wordEnd(text: string, index: number, isBig: boolean): number {
  const start = skipForward(text, nextBoundary(text, index), isBlank);
  return Math.max(previousBoundary(text, runEnd(text, start, isBig)), index);
}
