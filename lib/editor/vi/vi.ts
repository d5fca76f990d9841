// vi's normal mode. Insert mode is the ordinary keymap.

import type { KeyEvent } from "../../decoder/types.ts";
import {
  eraseLast,
  graphemes,
  nextBoundary,
  previousBoundary,
} from "../../screen/graphemes.ts";
import {
  asOneStep,
  type Buffer,
  insert,
  moveTo,
  replace,
  textOf,
  undo,
} from "../buffer.ts";
import { remember } from "../emacs/killing.ts";
import {
  byGraphemes,
  isBlank,
  lineEnd,
  lineStart,
  repeat,
} from "../motions.ts";
import { findEntry, goTo, vertically } from "../history/recall.ts";
import type {
  Call,
  Commands,
  Direction,
  EditorState,
  Vi,
  ViChange,
} from "../state.ts";
import {
  changeWordTarget,
  firstNonBlank,
  viTarget,
  wordObject,
} from "./motions.ts";

/** A count; perhaps an operator and a second count; then the other keys. */
const COMMAND = /^([1-9]\d*)?(?:([dcy])([1-9]\d*)?)?(.*)$/su;
const LARGEST_COUNT = 1_000_000;
const SHORTHANDS: Readonly<Record<string, string>> = {
  x: "dl",
  X: "dh",
  D: "d$",
  C: "c$",
  s: "cl",
  S: "cc",
  Y: "y$",
};

function withVi(state: EditorState, changes: Partial<Vi>): EditorState {
  return { ...state, vi: { ...state.vi!, ...changes } };
}

function back(buffer: Buffer): Buffer {
  const [text, cursor] = [textOf(buffer), buffer.before.length];
  return moveTo(
    buffer,
    Math.max(previousBoundary(text, cursor), lineStart(text, cursor)),
  );
}

export function isNormalMode({ vi }: EditorState): boolean {
  return vi !== undefined && !vi.insertion;
}

/** In normal mode the cursor is on a character, never past the last. */
export function settle(state: EditorState): EditorState {
  const isPastEnd = isNormalMode(state) && /^(\n|$)/.test(state.buffer.after);
  return isPastEnd ? { ...state, buffer: back(state.buffer) } : state;
}

export function beginInsertion(
  state: EditorState,
  buffer: Buffer,
  change?: ViChange,
): EditorState {
  const { historyIndex, buffer: origin } = state;
  const insertion = {
    origin,
    historyIndex,
    start: buffer.before.length,
    change,
  };
  return withVi({ ...state, buffer }, { keys: "", insertion });
}

/** Leaves insert mode. All that was done in it is one change and one undo. */
function endInsertion(state: EditorState): EditorState {
  if (!state.vi?.insertion) return state;
  const { origin, historyIndex, start, change } = state.vi.insertion;
  const typed = state.buffer.before.slice(start);
  const copies = change && /^[iIaA]/.test(change.keys) ? change.count - 1 : 0;
  const edited = insert(state.buffer, typed.repeat(copies));
  const buffer = historyIndex === state.historyIndex
    ? asOneStep(origin, edited)
    : edited;
  const lastChange = change ? { ...change, typed } : state.vi.lastChange;
  return withVi({ ...state, buffer: back(buffer) }, {
    insertion: undefined,
    lastChange,
  });
}

function rangeOf(
  state: EditorState,
  keys: string,
  count: number,
): [number, number] | undefined {
  const [text, cursor] = [textOf(state.buffer), state.buffer.before.length];
  const [operator, motion] = [keys[0], keys.slice(1)];
  if (motion === operator) {
    return [lineStart(text, cursor), lineEnd(text, cursor)];
  }
  if (/^[ia][wW]$/.test(motion)) return wordObject(text, cursor, motion);
  const isChangeWord = /^c[wW]$/.test(keys) && cursor < text.length &&
    !isBlank(state.buffer.after);
  const target = isChangeWord
    ? changeWordTarget(text, cursor, motion, count)
    : viTarget(text, cursor, motion, count, state.vi!.lastFind);
  if (!target) return undefined;
  if (target.index < cursor) return [target.index, cursor];
  const end = target.isInclusive
    ? nextBoundary(text, target.index)
    : target.index;
  // "dw" on the last word of a line leaves the line break.
  return [
    cursor,
    /^[wW]$/.test(motion) ? Math.min(end, lineEnd(text, cursor)) : end,
  ];
}

function changed(
  state: EditorState,
  buffer: Buffer,
  change: ViChange,
): EditorState {
  if (buffer.undo === state.buffer.undo) return state;
  return withVi({ ...state, buffer: asOneStep(state.buffer, buffer) }, {
    lastChange: change,
  });
}

function operate(state: EditorState, change: ViChange): EditorState {
  const { keys, count } = change;
  const range = rangeOf(state, keys, count);
  if (!range) return state;
  const [start, end] = range;
  const text = textOf(state.buffer);
  const next = start < end
    ? { ...state, memory: remember(state.memory, text.slice(start, end)) }
    : state;
  if (keys === "yy") return next;
  if (keys[0] === "y") return { ...next, buffer: moveTo(next.buffer, start) };
  if (keys[0] === "c") {
    return beginInsertion(next, replace(next.buffer, start, end, ""), change);
  }
  if (keys !== "dd") {
    return changed(next, replace(next.buffer, start, end, ""), change);
  }
  // One line of several goes with a line break.
  const whole: [number, number] = end < text.length
    ? [start, end + 1]
    : [Math.max(start - 1, 0), end];
  return changed(next, replace(next.buffer, ...whole, ""), change);
}

function swapCase(text: string): string {
  return text === text.toUpperCase() ? text.toLowerCase() : text.toUpperCase();
}

/** Runs a command that inserts or changes text, if `keys` is one. */
function edit(state: EditorState, change: ViChange): EditorState | undefined {
  const { keys, count } = change;
  const { buffer, memory } = state;
  const [text, cursor] = [textOf(buffer), buffer.before.length];
  const end = lineEnd(text, cursor);
  const ahead = (by: number): number =>
    Math.min(byGraphemes(text, cursor, by), end);
  const insertAt = (index: number): EditorState =>
    beginInsertion(state, moveTo(buffer, index), change);
  switch (keys[0]) {
    case "d":
    case "c":
    case "y":
      return operate(state, change);
    case "i":
      return insertAt(cursor);
    case "I":
      return insertAt(firstNonBlank(text, cursor));
    case "a":
      return insertAt(ahead(1));
    case "A":
      return insertAt(end);
    case "p":
    case "P": {
      const put = (memory.kills[memory.killIndex] ?? "").repeat(count);
      const index = keys === "p" ? ahead(1) : cursor;
      return changed(state, back(replace(buffer, index, index, put)), change);
    }
    case "r":
      if (ahead(count) === ahead(count - 1)) return state;
      return changed(
        state,
        back(
          replace(buffer, cursor, ahead(count), keys.slice(1).repeat(count)),
        ),
        change,
      );
    case "~": {
      const swapped = graphemes(text.slice(cursor, ahead(count))).map(swapCase)
        .join("");
      return changed(
        state,
        replace(buffer, cursor, ahead(count), swapped),
        change,
      );
    }
  }
}

function repeatChange(state: EditorState, count?: number): EditorState {
  const last = state.vi!.lastChange;
  if (!last) return state;
  const next = edit(state, { ...last, count: count ?? last.count })!;
  return isNormalMode(next)
    ? next
    : endInsertion({ ...next, buffer: insert(next.buffer, last.typed) });
}

function searchHistory(
  state: EditorState,
  direction: Direction,
  query: string,
): EditorState {
  const lastQuery = query || state.memory.lastQuery;
  const found = lastQuery &&
    findEntry(state, direction, (text) => text.includes(lastQuery));
  const next = { ...state, memory: { ...state.memory, lastQuery } };
  return found ? goTo(next, found.index, 0) : next;
}

function move(state: EditorState, keys: string, call: Call): EditorState {
  const { buffer } = state;
  const { count } = call;
  switch (keys) {
    case "u":
      return { ...state, buffer: repeat(buffer, count, undo) };
    case ".":
      return repeatChange(state, call.hasCount ? count : undefined);
    case "n":
    case "N":
      return searchHistory(state, keys === "n" ? -1 : 1, "");
    case "k":
    case "-":
    case "j":
    case "+": {
      const next = vertically("k-".includes(keys) ? -1 : 1)(state, call);
      return next.historyIndex === state.historyIndex
        ? next
        : { ...next, buffer: moveTo(next.buffer, 0) };
    }
  }
  const target = viTarget(
    textOf(buffer),
    buffer.before.length,
    keys,
    count,
    state.vi!.lastFind,
  );
  return target ? { ...state, buffer: moveTo(buffer, target.index) } : state;
}

function typeQuery(state: EditorState, key: KeyEvent): EditorState {
  const { keys } = state.vi!;
  if (key.name === "enter") {
    return searchHistory(withVi(state, { keys: "" }), -1, keys.slice(1));
  }
  if (key.name === "backspace") {
    return withVi(state, {
      keys: eraseLast(keys),
    });
  }
  return withVi(state, { keys: key.name === "escape" ? "" : keys + key.text });
}

/** What a key does in normal mode. Undefined leaves it to the keymap. */
export function pressInNormalMode(
  state: EditorState,
  call: Call,
): EditorState | undefined {
  const { key } = call;
  const pending = state.vi!.keys;
  if (pending.startsWith("/")) return typeQuery(state, key);
  const typed = key.chord === "backspace" && !/[fFtTr]$/.test(pending)
    ? "h"
    : key.text;
  if (!typed) {
    return pending && key.name !== "enter"
      ? withVi(state, { keys: "" })
      : undefined;
  }

  const [, first, operator = "", second, rest] = COMMAND.exec(pending + typed)!;
  const wantsMore = operator ? /^[fFtTia]?$/ : /^[fFtTr/]?$/;
  if (wantsMore.test(rest)) {
    return withVi(state, { keys: rest === "/" ? rest : pending + typed });
  }

  const count = Math.min(
    Number(first ?? 1) * Number(second ?? 1),
    LARGEST_COUNT,
  );
  const keys = operator ? operator + rest : SHORTHANDS[rest] ?? rest;
  const lastFind = /^[fFtT]/.test(rest) ? rest : state.vi!.lastFind;
  const ready = withVi(state, { keys: "", lastFind });
  return edit(ready, { keys, count, typed: "" }) ??
    move(ready, keys, { ...call, count, hasCount: first !== undefined });
}

export const VI = { "vi-movement-mode": endInsertion } satisfies Commands;
