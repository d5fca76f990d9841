// A list of candidates: making one, and moving through it.

import { checkInteger, invalid } from "../../check.ts";
import { visible } from "../../screen/spans.ts";
import { cellsOf } from "../../screen/width.ts";
import { type Buffer, replace } from "../buffer.ts";
import type { CompletionList, EditorState } from "../state.ts";
import type { Candidate, Completions } from "../types.ts";

export function replaceWord(
  buffer: Buffer,
  start: number,
  text: string,
): Buffer {
  return replace(buffer, start, buffer.before.length, text);
}

export function listOf(
  origin: Buffer,
  usualStart: number,
  completions: Completions<string | Candidate>,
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
    index: -1,
  };
}

/** Puts into the line the candidate that many places on, or back. */
export function moveInList(
  state: EditorState,
  list: CompletionList,
  count: number,
): EditorState {
  const { candidates, start, origin, stem } = list;
  if (candidates.length === 1) {
    return {
      ...state,
      buffer: replaceWord(origin, start, candidates[0].value),
    };
  }
  const places = candidates.length + (stem === undefined ? 0 : 1);
  const from = list.index < 0 && count < 0 ? candidates.length : list.index;
  const place = ((from + count) % places + places) % places;
  const index = place < candidates.length ? place : -1;
  return {
    ...state,
    buffer: replaceWord(origin, start, candidates[index]?.value ?? stem),
    list: { ...list, index },
  };
}

/** Whether keys have begun to move through a list. */
export function isMoving(list?: CompletionList): boolean {
  return list !== undefined && (list.index >= 0 || list.stem !== undefined);
}

/** What a key does to a list that is being moved through, if it is special there. */
export function pressInList(
  state: EditorState,
  list: CompletionList,
  chord: string,
  action: unknown,
): EditorState | undefined {
  if (chord === "up") return moveInList(state, list, -1);
  if (chord === "down") return moveInList(state, list, 1);
  // After readline's own command, vi's Esc keeps the candidate as it does in bash.
  if (list.stem !== undefined && action === "vi-movement-mode") {
    return undefined;
  }
  const isEscape = chord === "escape" || chord === "ctrl+[";
  return isEscape ? { ...state, buffer: list.origin } : undefined;
}
