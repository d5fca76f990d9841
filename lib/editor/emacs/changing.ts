// Commands that move the cursor and change text in place.

import { legacyByte } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { graphemes, previousBoundary } from "../../screen/graphemes.ts";
import {
  asOneUndo,
  type Buffer,
  bufferOf,
  insert,
  moveTo,
  overwrite,
  redo,
  replace,
  textOf,
  undo,
} from "../buffer.ts";
import { suggestion } from "../history/recall.ts";
import {
  byGraphemes,
  byShellWords,
  byWords,
  find,
  isWord,
  lineEnd,
  lineStart,
  repeat,
  skipBackward,
  skipForward,
} from "../motions.ts";
import {
  type Call,
  type Command,
  type Commands,
  type Direction,
  type EditorState,
  markOf,
  onBuffer,
} from "../state.ts";

function moving(
  motion: (text: string, index: number, count: number) => number,
): Command {
  return onBuffer((buffer, { count }) =>
    moveTo(buffer, motion(textOf(buffer), buffer.before.length, count))
  );
}

/** At the end of the line, a move forward goes into the suggestion. */
function movingAhead(
  motion: (text: string, index: number, count: number) => number,
  takesAll: boolean,
): Command {
  return (state, call) => {
    const rest = call.count > 0 && suggestion(state, call.options);
    if (!rest) return moving(motion)(state, call);
    const taken = takesAll ? rest : rest.slice(0, motion(rest, 0, call.count));
    const { buffer } = state;
    const cursor = buffer.before.length;
    return { ...state, buffer: replace(buffer, cursor, cursor, taken) };
  };
}

const forwardChar = movingAhead(byGraphemes, true);

const selfInsert: Command = (state, { key, count }) => {
  const { buffer } = state;
  const text = key.text || literal(key);
  if (!state.isOverwriting) {
    return { ...state, buffer: insertTimes(buffer, text, count) };
  }
  const typed = text.repeat(Math.max(count, 0));
  return { ...state, buffer: overwrite(buffer, typed) };
};

export function acceptLine(
  state: EditorState,
  { options }: Pick<Call, "options">,
): EditorState {
  const text = textOf(state.buffer);
  return options.isComplete?.(text) ?? true
    ? { ...state, answer: text }
    : { ...state, buffer: insert(state.buffer, "\n") };
}

/** Comments out each line and accepts the text. With a count, it toggles the comment. */
export const insertComment: Command = (state, { variables, hasCount }) => {
  const sign = variables["comment-begin"];
  const lines = textOf(state.buffer).split("\n");
  const isUndone = hasCount && lines[0].startsWith(sign);
  const answer = lines.map((line) =>
    !isUndone
      ? sign + line
      : line.slice(line.startsWith(sign) ? sign.length : 0)
  ).join("\n");
  return { ...state, buffer: bufferOf(answer), answer };
};

function characterSearch(direction: Direction): Command {
  return (state, { count }) => ({
    ...state,
    awaiting({ buffer }, { text }) {
      const found = text
        ? find(textOf(buffer), buffer.before.length, text, count * direction)
        : undefined;
      return {
        ...state,
        buffer: moveTo(buffer, found ?? buffer.before.length),
      };
    },
  });
}

function insertTimes(buffer: Buffer, text: string, count: number): Buffer {
  return insert(buffer, text.repeat(Math.max(count, 0)));
}

/** What a legacy terminal would have sent for a key. */
function literal(key: KeyEvent): string {
  if (!key.sequence.startsWith("\x1b[")) return key.sequence;
  const byte = legacyByte(key);
  if (byte !== undefined) return String.fromCharCode(byte);
  return key.text || key.sequence;
}

function transposeChars(buffer: Buffer, count: number): Buffer {
  const text = textOf(buffer);
  const cursor = buffer.before.length;
  const isAtEnd = cursor === lineEnd(text, cursor);
  const end = isAtEnd ? previousBoundary(text, cursor) : cursor;
  if (count === 0 || end <= lineStart(text, cursor)) return buffer;
  const start = previousBoundary(text, end);
  const removed = replace(buffer, start, end, "");
  const target = byGraphemes(
    textOf(removed),
    start,
    isAtEnd ? 1 : Math.max(count, 0),
  );
  return asOneUndo(
    buffer,
    insert(moveTo(removed, target), text.slice(start, end)),
    end,
  );
}

function transposeWords(
  buffer: Buffer,
  count: number,
  by: typeof byWords,
): Buffer {
  const text = textOf(buffer);
  const secondEnd = by(text, buffer.before.length, count);
  const secondStart = by(text, secondEnd, -1);
  const firstStart = by(text, secondStart, -count);
  const firstEnd = by(text, firstStart, 1);
  if (firstStart === secondStart || secondStart < firstEnd) return buffer;
  const swapped = text.slice(secondStart, secondEnd) +
    text.slice(firstEnd, secondStart) +
    text.slice(firstStart, firstEnd);
  return replace(buffer, firstStart, secondEnd, swapped);
}

function changingCase(
  change: (grapheme: string, startsWord: boolean) => string,
): Command {
  return onBuffer((buffer, { count }) => {
    const text = textOf(buffer);
    const cursor = buffer.before.length;
    const [start, end] = [cursor, byWords(text, cursor, count)].sort((a, b) =>
      a - b
    );
    const changed = graphemes(text.slice(start, end)).map((next, index, all) =>
      change(next, index === 0 || !isWord(all[index - 1]))
    );
    return replace(buffer, start, end, changed.join(""));
  });
}

export const CHANGING = {
  "beginning-of-line": moving(lineStart),
  "end-of-line": movingAhead(lineEnd, true),
  "forward-char": forwardChar,
  "backward-char": moving((text, index, count) =>
    byGraphemes(text, index, -count)
  ),
  "forward-word": movingAhead(byWords, false),
  "backward-word": moving((text, index, count) => byWords(text, index, -count)),
  "shell-forward-word": movingAhead(byShellWords, false),
  "shell-backward-word": moving((text, index, count) =>
    byShellWords(text, index, -count)
  ),
  "character-search": characterSearch(1),
  "character-search-backward": characterSearch(-1),

  "set-mark": (state, { count, hasCount }) => {
    const mark = hasCount ? count : state.buffer.before.length;
    const isInLine = mark >= 0 && mark <= textOf(state.buffer).length;
    return isInLine ? { ...state, mark } : state;
  },
  "exchange-point-and-mark": (state) => ({
    ...state,
    buffer: moveTo(state.buffer, markOf(state)),
    mark: state.buffer.before.length,
  }),

  "self-insert": selfInsert,
  "overwrite-mode": (state, { count, hasCount }) => ({
    ...state,
    isOverwriting: hasCount ? count > 0 : !state.isOverwriting,
  }),
  "tab-insert": onBuffer((buffer, { count }) =>
    insertTimes(buffer, "\t", count)
  ),
  "insert-newline": onBuffer((buffer) => insert(buffer, "\n")),
  "quoted-insert": (state, { count }) => ({
    ...state,
    isQuoting: true,
    awaiting: ({ buffer }, key) => ({
      ...state,
      buffer: insertTimes(buffer, literal(key), count),
    }),
  }),
  "accept-line": acceptLine,
  "insert-comment": insertComment,
  "edit-and-execute-command": (state) => ({ ...state, wantsEditor: true }),
  "operate-and-get-next": (state, call) => {
    const { history, historyIndex, memory } = state;
    const next = acceptLine(state, call);
    const text = history[historyIndex + 1];
    if (next.answer === undefined || text === undefined) return next;
    const upcoming = { text, newer: history.length - historyIndex - 2 };
    return { ...next, memory: { ...memory, upcoming } };
  },
  "accept-hint": (state, call) => {
    const { buffer } = state;
    const hint = buffer.after === "" && call.options.hint?.(buffer.before);
    return hint
      ? { ...state, buffer: insert(buffer, hint) }
      : forwardChar(state, call);
  },

  "delete-horizontal-space": onBuffer((buffer) => {
    const isSpace = (next: string): boolean => /^[ \t]/.test(next);
    const text = textOf(buffer);
    const cursor = buffer.before.length;
    return replace(
      buffer,
      skipBackward(text, cursor, isSpace),
      skipForward(text, cursor, isSpace),
      "",
    );
  }),
  "transpose-chars": onBuffer((buffer, { count }) =>
    transposeChars(buffer, count)
  ),
  "transpose-words": onBuffer((buffer, { count }) =>
    transposeWords(buffer, count, byWords)
  ),
  "shell-transpose-words": onBuffer((buffer, { count }) =>
    transposeWords(buffer, count, byShellWords)
  ),
  "upcase-word": changingCase((next) => next.toUpperCase()),
  "downcase-word": changingCase((next) => next.toLowerCase()),
  "capitalize-word": changingCase((next, startsWord) =>
    startsWord ? next.toUpperCase() : next.toLowerCase()
  ),

  "undo": onBuffer((buffer, { count }) => repeat(buffer, count, undo)),
  "redo": onBuffer((buffer, { count }) => repeat(buffer, count, redo)),
  "revert-line": onBuffer((buffer) => repeat(buffer, Infinity, undo)),
  "abort": (state, { previous }) => ({
    ...state,
    buffer: previous.list?.origin ?? state.buffer,
  }),
  "clear-screen": (state) => ({ ...state, clears: state.clears + 1 }),
  "redraw-current-line": (state, { host }) => {
    host.redraw();
    return state;
  },
} satisfies Commands;
