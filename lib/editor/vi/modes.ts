// Going between vi's insert mode, which is the ordinary keymap, and normal mode.

import { graphemes, previousBoundary } from "../../screen/graphemes.ts";
import {
  asOneUndo,
  type Buffer,
  insert,
  moveTo,
  overwrite,
  textOf,
} from "../buffer.ts";
import type { KeymapName } from "../keys/action.ts";
import { lineStart } from "../motions.ts";
import type { EditorState, Vi, ViChange } from "../state.ts";

export function withVi(state: EditorState, changes: Partial<Vi>): EditorState {
  return { ...state, vi: { keys: "", ...state.vi, ...changes } };
}

export function isNormalMode({ vi }: EditorState): boolean {
  return vi !== undefined && !vi.insertion;
}

export function keymapNameOf({ vi }: EditorState): KeymapName {
  return !vi ? "emacs" : vi.insertion ? "vi-insert" : "vi-command";
}

/** One character to the left, within the line. */
export function back(buffer: Buffer): Buffer {
  const text = textOf(buffer);
  const cursor = buffer.before.length;
  return moveTo(
    buffer,
    Math.max(previousBoundary(text, cursor), lineStart(text, cursor)),
  );
}

/** Moves the cursor back from the end of a line, where normal mode never leaves it. */
export function keepCursorOnCharacter(state: EditorState): EditorState {
  const isPastEnd = isNormalMode(state) && /^(\n|$)/.test(state.buffer.after);
  const buffer = isPastEnd ? back(state.buffer) : state.buffer;
  return buffer === state.buffer ? state : { ...state, buffer };
}

/** `undoesTo` is where undoing the whole change will leave the cursor. */
export function beginInsertion(
  state: EditorState,
  buffer: Buffer,
  change: ViChange,
  undoesTo: number = buffer.before.length,
): EditorState {
  const insertion = {
    origin: moveTo(state.buffer, undoesTo),
    historyIndex: state.historyIndex,
    start: buffer.before.length,
    change,
  };
  const isOverwriting = change.keys === "R";
  return withVi({ ...state, buffer, isOverwriting }, { keys: "", insertion });
}

/** A line starts in insert mode, as if with "i". */
export function startVi(state: EditorState): EditorState {
  return beginInsertion(state, state.buffer, {
    keys: "i",
    count: 1,
    typed: "",
  });
}

/** Types text as the current change does: over the old text in "R", or else before it. */
export function typeInto(
  buffer: Buffer,
  { keys }: ViChange,
  text: string,
): Buffer {
  return keys === "R" ? overwrite(buffer, text) : insert(buffer, text);
}

/** Leaves insert mode. All that was done in it is one change and one undo. */
export function endInsertion(state: EditorState): EditorState {
  if (!state.vi?.insertion) return state;
  const { origin, historyIndex, start, change } = state.vi.insertion;
  const isSameLine = historyIndex === state.historyIndex;
  const typed = isSameLine ? state.buffer.before.slice(start) : "";
  const copies = /^[iIaAoOR]/.test(change.keys) ? change.count - 1 : 0;
  const copy = /^[oO]/.test(change.keys) ? `\n${typed}` : typed;
  const edited = typeInto(state.buffer, change, copy.repeat(copies));
  const buffer = back(isSameLine ? asOneUndo(origin, edited) : edited);
  // Esc on a line that is untouched leaves "." as it was.
  const memory = edited.undo === origin.undo || !isSameLine
    ? state.memory
    : { ...state.memory, lastChange: { ...change, typed } };
  return withVi({ ...state, buffer, memory, isOverwriting: false }, {
    insertion: undefined,
    typed: state.vi.typed ?? buffer,
  });
}

/** In "R", Backspace brings back what was typed over. */
export function backUpOverReplaced(
  state: EditorState,
): EditorState | undefined {
  const insertion = state.vi?.insertion;
  if (insertion?.change.keys !== "R") return undefined;
  const { origin, start } = insertion;
  const typed = graphemes(state.buffer.before.slice(start));
  if (typed.length === 0) return state;
  const kept = typed.slice(0, -1).join("");
  return { ...state, buffer: overwrite(origin, kept) };
}
