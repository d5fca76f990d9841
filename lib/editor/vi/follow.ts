// Keeps the record of an insertion true to what is done in insert mode, so that
// "." repeats it and "u" undoes it.

import { graphemes } from "../../screen/graphemes.ts";
import { type Buffer, moveTo, replace, textOf } from "../buffer.ts";
import { byGraphemes } from "../motions.ts";
import type { EditorState, Insertion, ViChange } from "../state.ts";
import { beginInsertion, endInsertion, typeInto, withVi } from "./modes.ts";

/** A new insertion that starts from `buffer`, for staying in insert mode. */
function begunAnew(state: EditorState, buffer: Buffer): Insertion {
  const keys = state.vi!.insertion!.change.keys === "R" ? "R" : "i";
  const change = { keys, count: 1, typed: "" };
  return beginInsertion({ ...state, buffer }, buffer, change).vi!.insertion!;
}

/** As in vim, a move ends one change and begins another. */
function afterMove(
  previous: EditorState,
  next: EditorState,
  insertion: Insertion,
): EditorState {
  const once = { ...insertion, change: { ...insertion.change, count: 1 } };
  const ended = endInsertion(withVi(previous, { insertion: once }));
  const buffer = moveTo(ended.buffer, next.buffer.before.length);
  const memory = { ...next.memory, lastChange: ended.memory.lastChange };
  return withVi({ ...next, buffer, memory }, {
    insertion: begunAnew(next, buffer),
  });
}

/** Counts what an edit has taken from either side of the typed text. */
function afterEdit(old: Buffer, now: Buffer, insertion: Insertion): Insertion {
  const { change, change: { erased = 0, deleted = 0 } } = insertion;
  const start = Math.min(insertion.start, now.before.length);
  const gone = change.keys === "R"
    ? 0
    : Math.max(old.after.length - now.after.length, 0);
  if (start === insertion.start && gone === 0) return insertion;
  return {
    ...insertion,
    start,
    change: {
      ...change,
      erased: erased +
        graphemes(old.before.slice(start, insertion.start)).length,
      deleted: deleted + graphemes(old.after.slice(0, gone)).length,
    },
  };
}

/** Updates the insertion's record, from the states before and after a command. */
export function followInsertion(
  previous: EditorState,
  next: EditorState,
): EditorState {
  const given = previous.vi?.insertion;
  if (!given || given !== next.vi?.insertion) return next;
  if (next.historyIndex !== previous.historyIndex) return next;
  const old = previous.buffer;
  const now = next.buffer;
  // Begin anew if the insertion began in another entry of the history.
  const insertion = given.historyIndex === next.historyIndex
    ? given
    : begunAnew(previous, old);
  if (now.undo === old.undo && now.before.length !== old.before.length) {
    return afterMove(previous, next, insertion);
  }
  const followed = afterEdit(old, now, insertion);
  return followed === given ? next : withVi(next, { insertion: followed });
}

/** Repeats an earlier insertion's erasing and typing, in an insertion just begun. */
export function retype(state: EditorState, earlier: ViChange): EditorState {
  const { erased = 0, deleted = 0, typed } = earlier;
  const text = textOf(state.buffer);
  const cursor = state.buffer.before.length;
  const start = byGraphemes(text, cursor, -erased);
  const buffer = replace(
    state.buffer,
    start,
    byGraphemes(text, cursor, deleted),
    "",
  );
  const ready = followInsertion(state, { ...state, buffer });
  return { ...ready, buffer: typeInto(buffer, earlier, typed) };
}
