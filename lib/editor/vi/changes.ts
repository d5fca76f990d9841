// vi's commands that change text. "." repeats each, and "u" undoes it at once.

import { graphemes, nextBoundary } from "../../screen/graphemes.ts";
import { asOneUndo, type Buffer, moveTo, replace, textOf } from "../buffer.ts";
import { remember } from "../emacs/killing.ts";
import {
  byGraphemes,
  byLines,
  lineEnd,
  lineStart,
  skipForward,
} from "../motions.ts";
import type { EditorState, ViChange } from "../state.ts";
import { retype } from "./follow.ts";
import { back, beginInsertion, endInsertion } from "./modes.ts";
import { firstNonBlank, targetOf } from "./motions.ts";
import { objectRange, type Range } from "./objects.ts";
import { isSpace } from "./words.ts";

function linesOf(text: string, start: number, end: number): Range {
  return {
    start: lineStart(text, start),
    end: lineEnd(text, end),
    isLines: true,
  };
}

function motionRange(state: EditorState, change: ViChange): Range | undefined {
  const text = textOf(state.buffer);
  const cursor = state.buffer.before.length;
  const operator = change.keys[0];
  const rest = change.keys.slice(1);
  const motion = rest === operator ? "_" : rest;
  const count = change.hasCount ? change.count : undefined;
  const target = targetOf(state, motion, count, operator);
  if (!target) return undefined;
  const start = Math.min(cursor, target.index);
  const end = Math.max(cursor, target.index);
  if (target.kind === "lines") return linesOf(text, start, end);
  if (target.kind === "inclusive") {
    return { start, end: text[end] === "\n" ? end : nextBoundary(text, end) };
  }
  // A motion to the start of a later line stops at the end of the line before.
  if (end === start || text[end - 1] !== "\n" || motion === "$") {
    return { start, end };
  }
  return start <= firstNonBlank(text, start)
    ? linesOf(text, start, end - 1)
    : { start, end: end - 1 };
}

function rangeOf(state: EditorState, change: ViChange): Range | undefined {
  const { keys, count } = change;
  const text = textOf(state.buffer);
  const range = /^.[ia]/.test(keys)
    ? objectRange(text, state.buffer.before.length, keys.slice(1), count)
    : motionRange(state, change);
  if (!range || keys[0] !== "d") return range;
  // Deleting across lines leaves no line of blanks behind.
  const { start, end } = range;
  const isWhole = text.slice(start, end).includes("\n") &&
    start <= firstNonBlank(text, start) &&
    skipForward(text, end, isSpace) === lineEnd(text, end);
  return isWhole ? linesOf(text, start, end) : range;
}

function changed(
  state: EditorState,
  buffer: Buffer,
  lastChange: ViChange,
  undoesTo?: number,
): EditorState {
  return {
    ...state,
    buffer: asOneUndo(state.buffer, buffer, undoesTo),
    memory: { ...state.memory, lastChange },
  };
}

function operate(state: EditorState, change: ViChange): EditorState {
  const range = rangeOf(state, change);
  if (!range) return state;
  const { start, end, isLines } = range;
  const { buffer } = state;
  const text = textOf(buffer);
  const cursor = buffer.before.length;
  const taken = text.slice(start, end);
  const memory = taken || isLines && text
    ? { ...remember(state.memory, taken), isLinewise: isLines }
    : state.memory;
  const next = { ...state, memory };
  if (change.keys[0] === "y") {
    const line = lineStart(text, cursor);
    const column = Math.min(start + cursor - line, lineEnd(text, start));
    const place = !isLines || /^y[ia]/.test(change.keys) ? start : column;
    return { ...next, buffer: moveTo(buffer, place) };
  }
  if (change.keys[0] === "c") {
    return beginInsertion(
      next,
      replace(moveTo(buffer, start), start, end, ""),
      change,
    );
  }
  if (!isLines) {
    return changed(next, replace(buffer, start, end, ""), change, start);
  }
  // Whole lines go with one of their line breaks.
  const rest = end < text.length
    ? replace(buffer, start, end + 1, "")
    : replace(buffer, Math.max(start - 1, 0), end, "");
  const landing = firstNonBlank(textOf(rest), rest.before.length);
  return changed(
    next,
    moveTo(rest, landing),
    change,
    firstNonBlank(text, start),
  );
}

function put(state: EditorState, change: ViChange): EditorState {
  const { buffer, memory: { kills, killIndex, isLinewise } } = state;
  const text = textOf(buffer);
  const cursor = buffer.before.length;
  const kill = kills[killIndex];
  const isAfter = change.keys === "p";
  if (kill === undefined) return state;
  if (isLinewise && killIndex === kills.length - 1) {
    const lines = new Array(change.count).fill(kill).join("\n");
    const index = isAfter ? lineEnd(text, cursor) : lineStart(text, cursor);
    const lead = isAfter ? "\n" : "";
    const trail = isAfter ? "" : "\n";
    const next = replace(buffer, index, index, lead + lines + trail);
    const first = firstNonBlank(textOf(next), index + lead.length);
    return changed(state, moveTo(next, first), change);
  }
  const index = isAfter
    ? Math.min(nextBoundary(text, cursor), lineEnd(text, cursor))
    : cursor;
  const next = replace(buffer, index, index, kill.repeat(change.count));
  const landed = kill.includes("\n") ? moveTo(next, index) : back(next);
  return changed(state, landed, change);
}

function join(state: EditorState, change: ViChange): EditorState {
  let { buffer } = state;
  const whole = textOf(buffer);
  const cursor = buffer.before.length;
  const last = byLines(whole, cursor, Math.max(change.count - 1, 1));
  const breaks = whole.slice(cursor, last).split("\n").length - 1;
  if (breaks === 0) return state;
  for (let left = breaks; left > 0; left--) {
    const text = textOf(buffer);
    const end = lineEnd(text, cursor);
    const next = skipForward(text, end + 1, isSpace);
    const isBare = /^\s?$/.test(text.charAt(end - 1)) ||
      /^[)\n]?$/.test(text.charAt(next));
    buffer = moveTo(replace(buffer, end, next, isBare ? "" : " "), end);
  }
  return changed(state, buffer, change);
}

function swapCase(text: string): string {
  return text === text.toUpperCase() ? text.toLowerCase() : text.toUpperCase();
}

/** Runs a command that inserts or changes text. Undefined for any other command. */
export function edit(
  state: EditorState,
  change: ViChange,
): EditorState | undefined {
  const { keys, count } = change;
  const { buffer } = state;
  const text = textOf(buffer);
  const cursor = buffer.before.length;
  const start = lineStart(text, cursor);
  const end = lineEnd(text, cursor);
  const ahead = (by: number): number =>
    Math.min(byGraphemes(text, cursor, by), end);
  const insertAt = (index: number): EditorState =>
    beginInsertion(state, moveTo(buffer, index), change);
  const open = (at: number, index: number): EditorState => {
    const opened = moveTo(replace(buffer, at, at, "\n"), index);
    return beginInsertion(state, opened, change, cursor);
  };
  switch (keys[0]) {
    case "d":
    case "c":
    case "y":
      return operate(state, change);
    case "i":
    case "R":
      return insertAt(cursor);
    case "I":
      return insertAt(firstNonBlank(text, cursor));
    case "a":
      return insertAt(ahead(1));
    case "A":
      return insertAt(end);
    case "o":
      return open(end, end + 1);
    case "O":
      return open(start, start);
    case "p":
    case "P":
      return put(state, change);
    case "J":
      return join(state, change);
    case "r": {
      if (ahead(count) === ahead(count - 1)) return state;
      const typed = keys.slice(1).repeat(count);
      return changed(
        state,
        back(replace(buffer, cursor, ahead(count), typed)),
        change,
      );
    }
    case "~": {
      const swapped = graphemes(text.slice(cursor, ahead(count))).map(swapCase);
      const next = replace(buffer, cursor, ahead(count), swapped.join(""));
      return changed(state, next, change);
    }
  }
}

export function repeatChange(state: EditorState, count?: number): EditorState {
  const last = state.memory.lastChange;
  if (!last) return state;
  const change = count ? { ...last, count, hasCount: true } : last;
  const next = edit(state, { ...change, erased: 0, deleted: 0 })!;
  return next.vi!.insertion ? endInsertion(retype(next, last)) : next;
}
