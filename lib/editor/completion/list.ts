// A list of candidates: making it, and moving through it.

import { checkInteger, invalid } from "../../check.ts";
import { commonPrefix } from "../../screen/graphemes.ts";
import { visible } from "../../screen/spans.ts";
import { cellsOf } from "../../screen/width.ts";
import { type Buffer, replace, textOf } from "../buffer.ts";
import type { CompletionList, EditorState } from "../state.ts";
import type { Candidate, Completions } from "../types.ts";

/** The line that the list was made for, with `text` in place of its word. */
export function replaceWord(
  { origin, start, skipsText }: CompletionList,
  text: string,
): Buffer {
  const line = textOf(origin);
  const cursor = origin.before.length;
  const endOf = (word: string): number =>
    skipsText
      ? Math.max(start + commonPrefix([word, line.slice(start)]).length, cursor)
      : cursor;
  // A folder's slash is not doubled.
  const bare = text.replace(/\/$/, "");
  const word = line[endOf(bare)] === "/" ? bare : text;
  return replace(origin, start, endOf(word), word);
}

export function listOf(
  origin: Buffer,
  usualStart: number,
  completions: Completions<string | Candidate>,
  skipsText: boolean,
): CompletionList {
  const { start, candidates: given } = Array.isArray(completions)
    ? { start: usualStart, candidates: completions }
    : completions as Exclude<typeof completions, readonly unknown[]> ?? {};
  const all: Candidate[] | false = Array.isArray(given) &&
    given.map((each) => typeof each === "string" ? { value: each } : each);
  if (!all || !all.every((each) => typeof each?.value === "string")) {
    const expected = "strings or { value }, alone or as { start, candidates }";
    throw invalid("completions", completions, expected);
  }
  checkInteger("the start of a completion", start, 0, origin.before.length);
  const seen = new Set<string>();
  const candidates = all.filter(({ value }) =>
    !seen.has(value) && seen.add(value)
  );
  const widest = (part: (candidate: Candidate) => string | undefined): number =>
    candidates.reduce(
      (width, each) => Math.max(width, cellsOf(visible(part(each) ?? ""))),
      0,
    );
  return {
    candidates,
    width: widest(({ label, value }) => label ?? value),
    descriptionWidth: widest(({ description }) => description),
    start,
    origin,
    skipsText,
    index: -1,
  };
}

/** Moves `count` places in the list, and puts that candidate into the line. */
export function moveInList(
  state: EditorState,
  list: CompletionList,
  count: number,
): EditorState {
  const { candidates, stem } = list;
  if (candidates.length === 1) {
    return {
      ...state,
      buffer: replaceWord(list, candidates[0].value),
    };
  }
  const places = candidates.length + (stem === undefined ? 0 : 1);
  const from = list.index < 0 && count < 0 ? candidates.length : list.index;
  const place = ((from + count) % places + places) % places;
  const index = place < candidates.length ? place : -1;
  return {
    ...state,
    buffer: replaceWord(list, candidates[index]?.value ?? stem),
    list: { ...list, index },
  };
}

/** Whether keys have begun to move through a list. */
export function isMoving(list?: CompletionList): boolean {
  return list !== undefined && (list.index >= 0 || list.stem !== undefined);
}

/** Handles Up, Down and Esc while moving through a list. Undefined for other keys. */
export function pressInList(
  state: EditorState,
  list: CompletionList,
  chord: string,
  action: unknown,
): EditorState | undefined {
  if (chord === "up") return moveInList(state, list, -1);
  if (chord === "down") return moveInList(state, list, 1);
  // After `menu-complete`, vi's Esc keeps the candidate, as in bash.
  if (list.stem !== undefined && action === "vi-movement-mode") {
    return undefined;
  }
  const isEscape = chord === "escape" || chord === "ctrl+[";
  return isEscape ? { ...state, buffer: list.origin } : undefined;
}
