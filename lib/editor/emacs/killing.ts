// Commands that remove text, and those that bring it back.

import { erasureBoundary } from "../../screen/graphemes.ts";
import { insert, moveTo, replace, textOf } from "../buffer.ts";
import { entryAt } from "../history/recall.ts";
import {
  blankWordStart,
  byGraphemes,
  byShellWords,
  byWords,
  isBlank,
  lineEnd,
  lineStart,
  not,
  repeat,
  skipBackward,
} from "../motions.ts";
import {
  type Call,
  type Command,
  type Commands,
  type EditorState,
  markOf,
  type Memory,
} from "../state.ts";

const RING_SIZE = 10;
/** Words as a shell splits them, with quotes and backslashes. */
const SHELL_WORDS = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g;

export function remember(memory: Memory, text: string, joins = false): Memory {
  const older = joins
    ? memory.kills.slice(0, -1)
    : memory.kills.slice(1 - RING_SIZE);
  const kills = [...older, text];
  return { ...memory, kills, killIndex: older.length, isLinewise: false };
}

/**
 * Kills between two indexes. Their order says whether the text joins the end or
 * the start of a kill just made.
 */
function kill(
  state: EditorState,
  from: number,
  to: number,
  { previous }: Call,
): EditorState {
  if (from === to) return { ...state, mark: from };
  const start = Math.min(from, to);
  const end = Math.max(from, to);
  const text = textOf(state.buffer).slice(start, end);
  const joins = previous.streak?.kind === "kill";
  const last = joins ? state.memory.kills.at(-1)! : "";
  return {
    ...state,
    buffer: replace(state.buffer, start, end, ""),
    memory: remember(
      state.memory,
      from < to ? last + text : text + last,
      joins,
    ),
    mark: start,
    streak: { kind: "kill" },
  };
}

export function killing(
  motion: (text: string, index: number, count: number) => number,
): Command {
  return (state, call) => {
    const cursor = state.buffer.before.length;
    return kill(
      state,
      cursor,
      motion(textOf(state.buffer), cursor, call.count),
      call,
    );
  };
}

/**
 * The line's end, or its start if `count` is negative. From there, the other
 * side of the line break.
 */
function lineEdge(text: string, index: number, count: number): number {
  const edge = count < 0 ? lineStart(text, index) : lineEnd(text, index);
  return edge === index ? byGraphemes(text, index, count < 0 ? -1 : 1) : edge;
}

/** As in readline, deleting is a kill only when it is given a count. */
function deleting(sign: 1 | -1): Command {
  return (state, call) => {
    const { buffer } = state;
    const text = textOf(buffer);
    const cursor = buffer.before.length;
    const count = call.count * sign;
    if (call.hasCount) {
      return kill(state, cursor, byGraphemes(text, cursor, count), call);
    }
    const start = count < 0 ? erasureBoundary(text, cursor) : cursor;
    const end = count < 0 ? cursor : byGraphemes(text, cursor, 1);
    // Overwriting keeps the rest of the line where it is.
    const keepsPlace = state.isOverwriting && start < cursor && buffer.after;
    const erased = replace(buffer, start, end, keepsPlace ? " " : "");
    return { ...state, buffer: moveTo(erased, start) };
  };
}

function yank(state: EditorState): EditorState {
  const text = state.memory.kills[state.memory.killIndex];
  if (text === undefined) return state;
  return {
    ...state,
    buffer: insert(state.buffer, text),
    mark: state.buffer.before.length,
    streak: { kind: "yank", length: text.length },
  };
}

const yankPop: Command = (state, { previous: { streak } }) => {
  if (streak?.kind !== "yank") return state;
  const { kills, killIndex } = state.memory;
  const memory = {
    ...state.memory,
    killIndex: (killIndex || kills.length) - 1,
  };
  const cursor = state.buffer.before.length;
  const buffer = replace(state.buffer, cursor - streak.length, cursor, "");
  return yank({ ...state, buffer, memory });
};

/**
 * A word of a history entry: the last by default. `word` counts from the start
 * or, if negative, from the end.
 */
export function argumentOf(
  state: EditorState,
  index: number,
  word?: number,
): string {
  const words = entryAt(state, index).match(SHELL_WORDS) ?? [];
  return words.at(word === undefined ? -1 : word < 0 ? word - 1 : word) ?? "";
}

const yankLastArg: Command = (state, { previous, count, hasCount }) => {
  const streak = previous.streak?.kind === "last-arg"
    ? previous.streak
    : undefined;
  const index = Math.max((streak?.index ?? state.historyIndex) - 1, -1);
  const word = streak ? streak.word : hasCount ? count : undefined;
  const origin = streak?.origin ?? state.buffer;
  return {
    ...yankArgument(
      { ...state, buffer: origin },
      argumentOf(state, index, word),
    ),
    streak: { kind: "last-arg", origin, index, word },
  };
};

function yankArgument(state: EditorState, text: string): EditorState {
  const mark = state.buffer.before.length;
  const buffer = replace(state.buffer, mark, mark, text);
  return text ? { ...state, buffer, mark } : state;
}

/** A command that copies whole words, even if the cursor is inside a word. */
function copyingWords(sign: 1 | -1): Command {
  return (state, call) => {
    const { buffer, mark } = state;
    const text = textOf(buffer);
    const count = call.count * sign;
    const far = byWords(text, buffer.before.length, count);
    return {
      ...kill(state, byWords(text, far, -count), far, call),
      buffer,
      mark,
    };
  };
}

function isInPath(grapheme: string): boolean {
  return !isBlank(grapheme) && grapheme[0] !== "/";
}

export const KILLING = {
  "delete-char": deleting(1),
  "backward-delete-char": deleting(-1),
  "kill-line": killing(lineEdge),
  "backward-kill-line": killing((text, index, count) =>
    lineEdge(text, index, -count)
  ),
  "unix-line-discard": killing((text, index) => lineEdge(text, index, -1)),
  "kill-whole-line": (state, call) =>
    kill(state, 0, textOf(state.buffer).length, call),
  "kill-word": killing(byWords),
  "backward-kill-word": killing((text, index, count) =>
    byWords(text, index, -count)
  ),
  "shell-kill-word": killing(byShellWords),
  "shell-backward-kill-word": killing((text, index, count) =>
    byShellWords(text, index, -count)
  ),
  "unix-word-rubout": killing((text, index, count) =>
    repeat(index, Math.max(count, 1), (at) => blankWordStart(text, at))
  ),
  "unix-filename-rubout": killing((text, index, count) =>
    repeat(
      index,
      Math.max(count, 1),
      (at) =>
        skipBackward(text, skipBackward(text, at, not(isInPath)), isInPath),
    )
  ),
  "kill-region": (state, call) => ({
    ...kill(state, state.buffer.before.length, markOf(state), call),
    mark: state.mark,
  }),
  "copy-region-as-kill": (state, call) => ({
    ...kill(state, state.buffer.before.length, markOf(state), call),
    buffer: state.buffer,
    mark: state.mark,
  }),
  "copy-forward-word": copyingWords(1),
  "copy-backward-word": copyingWords(-1),
  "yank": yank,
  "yank-nth-arg": (state, { count }) =>
    yankArgument(state, argumentOf(state, state.historyIndex - 1, count)),
  "yank-pop": yankPop,
  "yank-last-arg": yankLastArg,
} satisfies Commands;
