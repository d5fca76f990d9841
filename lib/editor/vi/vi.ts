// vi's normal mode: readline's for the history, and vim's for editing text.

import { nextBoundary } from "../../screen/graphemes.ts";
import { type Buffer, insert, moveTo, textOf, undo } from "../buffer.ts";
import { acceptLine, insertComment } from "../emacs/changing.ts";
import { argumentOf, killing } from "../emacs/killing.ts";
import { goTo, vertically } from "../history/recall.ts";
import type { Action } from "../keys/action.ts";
import { isBlank, lineStart, repeat, skipBackward } from "../motions.ts";
import type { Call, Command, Commands, EditorState } from "../state.ts";
import { edit, repeatChange } from "./changes.ts";
import { isFinished, parse, wantsCharacter } from "./grammar.ts";
import {
  beginInsertion,
  endInsertion,
  isNormalMode,
  startVi,
  withVi,
} from "./modes.ts";
import { firstNonBlank, targetOf } from "./motions.ts";
import { isTypingLine, searchAgain, typeInLine } from "./search.ts";
import { previousWord } from "./words.ts";

const SHORTHANDS: Readonly<Record<string, string>> = {
  x: "dl",
  X: "dh",
  D: "d$",
  C: "c$",
  s: "cl",
  S: "cc",
  Y: "yy",
};

/** The vi motion that each of these commands stands for after an operator or a count. */
const AS_MOTIONS: Readonly<Record<string, string>> = {
  "backward-char": "h",
  "forward-char": "l",
  "beginning-of-line": "0",
  "end-of-line": "$",
  "forward-word": "w",
  "backward-word": "b",
};

/** Moves between the lines of the text, and from its first or last into the history. */
function moveVertically(
  state: EditorState,
  key: string,
  call: Call,
): EditorState {
  const next = vertically("k-".includes(key) ? -1 : 1)(state, call);
  const { buffer } = next;
  if (next.historyIndex !== state.historyIndex) return next;
  if ("jk".includes(key) || buffer === state.buffer) return next;
  const start = firstNonBlank(textOf(buffer), buffer.before.length);
  return { ...state, buffer: moveTo(buffer, start) };
}

function appendArgument(state: EditorState, count?: number): EditorState {
  const word = argumentOf(state, state.historyIndex - 1, count && count - 1);
  if (!word) return state;
  const { buffer } = state;
  const after = nextBoundary(textOf(buffer), buffer.before.length);
  const change = { keys: "a", count: 1, typed: "" };
  const next = beginInsertion(state, moveTo(buffer, after), change);
  return { ...next, buffer: insert(next.buffer, ` ${word}`) };
}

/** Runs a command that `edit` does not handle. An unknown command does nothing. */
function move(state: EditorState, keys: string, call: Call): EditorState {
  const { buffer, vi } = state;
  const count = call.hasCount ? call.count : undefined;
  switch (keys) {
    case "u":
      return { ...state, buffer: repeat(buffer, call.count, undo) };
    case "U": {
      const undoOnce = (now: Buffer): Buffer =>
        now.undo === vi!.typed?.undo ? now : undo(now);
      return {
        ...state,
        buffer: moveTo(repeat(buffer, Infinity, undoOnce), 0),
      };
    }
    case ".":
      return repeatChange(state, count);
    case "n":
    case "N":
      return searchAgain(state, keys === "n" ? -1 : 1, call);
    case "k":
    case "-":
    case "j":
    case "+":
      return moveVertically(state, keys, call);
    case "_":
      return appendArgument(state, count);
    case "#":
      return insertComment(state, call);
    case "v":
      return { ...state, wantsEditor: true };
  }
  if (keys === "G" && !textOf(buffer).includes("\n")) {
    const index = call.count - 1;
    return index < state.history.length ? goTo(state, index, 0) : state;
  }
  if (keys[0] === "m") {
    const marks = { ...vi!.marks, [keys.slice(1)]: buffer.before.length };
    return withVi(state, { marks });
  }
  const target = targetOf(state, keys, count);
  if (!target) return state;
  // After "$", moving up and down keeps to the ends of lines.
  const streak = keys === "$"
    ? { kind: "column", column: Infinity } as const
    : undefined;
  return { ...state, streak, buffer: moveTo(buffer, target.index) };
}

/** Adds a character to the command so far, and runs the command once it is complete. */
export function pressInNormalMode(
  state: EditorState,
  call: Call,
  typed: string,
): EditorState {
  const pending = state.vi!.keys + typed;
  const command = parse(pending);
  if (!isFinished(command)) {
    return withVi({ ...state, streak: call.previous.streak }, {
      keys: pending,
    });
  }
  const { operator, rest, count = 1 } = command;
  const hasCount = command.count !== undefined;
  const keys = operator ? operator + rest : SHORTHANDS[rest] ?? rest;
  const memory = /^[fFtT]/.test(rest)
    ? { ...state.memory, lastFind: rest }
    : state.memory;
  const ready = withVi({ ...state, memory }, { keys: "" });
  return edit(ready, { keys, count, hasCount, typed: "" }) ??
    move(ready, keys, { ...call, count, hasCount });
}

/** Runs a one-key command from outside normal mode, where an `.inputrc` may bind it. */
export function borrowCommand(
  state: EditorState,
  call: Call,
  key: string,
): EditorState {
  const count = call.count > 1 ? String(call.count) : "";
  const next = pressInNormalMode({ ...state, vi: { keys: count } }, call, key);
  return next.vi!.insertion ? next : { ...next, vi: state.vi };
}

/** What a key does to a command that has begun. Undefined leaves it to the keymap. */
export function continueCommand(
  state: EditorState,
  call: Call,
  action: Action | undefined,
): EditorState | undefined {
  const { key } = call;
  if (isTypingLine(state)) return typeInLine(state, call, action);
  const isBound = typeof action === "object" && action !== null;
  const typed = wantsCharacter(state.vi!.keys)
    ? key.text
    : isBound && "vi" in action
    ? action.vi
    : AS_MOTIONS[String(action)] ?? key.text;
  if (typed) return pressInNormalMode(state, call, typed);
  return key.name === "enter" ? undefined : withVi(state, { keys: "" });
}

/**
 * Accepts the line. If the text is incomplete, normal mode opens a line below
 * instead of splitting this line.
 */
export const acceptOrOpenLine: Command = (state, call) => {
  const next = acceptLine(state, call);
  if (next.answer !== undefined || !isNormalMode(state)) return next;
  return pressInNormalMode(withVi(state, { keys: "" }), call, "o");
};

export const VI = {
  // From Emacs mode, this switches to vi for the current line only.
  "vi-movement-mode": (state) =>
    endInsertion(state.vi ? state : startVi(state)),
  "vi-unix-word-rubout": killing((text, index) => {
    const start = lineStart(text, index);
    if (index === start) return Math.max(index - 1, 0);
    const end = skipBackward(text, index, isBlank);
    return end <= start ? start : previousWord(text, end, false);
  }),
  "vi-eof-maybe": acceptOrOpenLine,
  "vi-editing-mode": (state) =>
    startVi({ ...state, memory: { ...state.memory, mode: "vi" } }),
  "emacs-editing-mode": (state) => ({
    ...state,
    vi: undefined,
    memory: { ...state.memory, mode: "emacs" },
  }),
} satisfies Commands;
