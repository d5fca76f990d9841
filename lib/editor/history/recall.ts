// Commands that walk and search the history.

import { legacyChord } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { eraseLast, graphemes } from "../../screen/graphemes.ts";
import { bufferOf, moveTo, textOf } from "../buffer.ts";
import {
  byGraphemes,
  byLines,
  lineEnd,
  lineStart,
  repeat,
} from "../motions.ts";
import {
  type Call,
  type Command,
  type Commands,
  type Direction,
  type EditorState,
  nearestPlace,
  type Search,
} from "../state.ts";
import type { LineEditorOptions } from "../types.ts";
import { isNormalMode } from "../vi/modes.ts";

/** Switches to a history entry. Each entry keeps its edits until a line is accepted. */
export function goTo(
  state: EditorState,
  target: number,
  cursor = Infinity,
): EditorState {
  const { history, historyIndex, buffer } = state;
  const index = Math.max(Math.min(target, history.length), 0);
  if (index === historyIndex && cursor === Infinity) return state;
  const isWorthKeeping = buffer.undo || buffer.redo ||
    historyIndex === history.length;
  const editedEntries = isWorthKeeping
    ? new Map(state.editedEntries).set(historyIndex, buffer)
    : state.editedEntries;
  const next = editedEntries.get(index) ?? bufferOf(history[index]);
  return {
    ...state,
    editedEntries,
    historyIndex: index,
    mark: 0,
    buffer: moveTo(next, Math.min(cursor, textOf(next).length)),
  };
}

/** An entry as it now stands, with any edits. */
export function entryAt(
  { history, editedEntries }: EditorState,
  index: number,
): string {
  const edited = editedEntries.get(index);
  return edited ? textOf(edited) : history[index] ?? "";
}

/** The function that a search applies to text before comparing. It changes no index. */
export function spellingOf({ variables }: Call): (text: string) => string {
  if (!variables["search-ignore-case"]) return String;
  // Only İ gets longer in lower case, and σ has another form at the end of a word.
  return (text) => text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");
}

/** The nearest entry that passes a test and differs from the current text. */
function findEntry(
  state: EditorState,
  direction: Direction,
  test: (text: string) => boolean,
): { index: number; text: string } | undefined {
  const { history, historyIndex, buffer } = state;
  const current = textOf(buffer);
  for (
    let index = historyIndex + direction;
    index >= 0 && index <= history.length;
    index += direction
  ) {
    const text = entryAt(state, index);
    if (test(text) && text !== current) return { index, text };
  }
}

/** Goes to an entry, and puts the cursor where readline does after Up or Down. */
function walkTo(
  state: EditorState,
  target: number,
  { variables }: Call,
): EditorState {
  const { before, after } = state.buffer;
  const historyPoint = state.historyPoint ??
    (after ? before.length : undefined);
  const next = goTo({ ...state, historyPoint }, target);
  const { buffer, historyIndex } = next;
  if (
    historyIndex === state.historyIndex || historyIndex === state.history.length
  ) return next;
  const kept = variables["history-preserve-point"] ? historyPoint : undefined;
  const cursor = isNormalMode(state)
    ? 0
    : nearestPlace(textOf(buffer), kept ?? Infinity);
  return { ...next, buffer: moveTo(buffer, cursor) };
}

function walking(direction: Direction): Command {
  return (state, call) =>
    walkTo(state, state.historyIndex + call.count * direction, call);
}

/** Moves between the lines of the text, and past the last into the history. */
export function vertically(direction: Direction): Command {
  return (state, call) => {
    const text = textOf(state.buffer);
    const cursor = state.buffer.before.length;
    const start = lineStart(text, cursor);
    const line = byLines(text, cursor, direction * call.count);
    if (line === start) return walking(direction)(state, call);
    const { streak } = call.previous;
    const column = streak?.kind === "column"
      ? streak.column
      : graphemes(text.slice(start, cursor)).length;
    const target = Math.min(
      byGraphemes(text, line, Math.min(column, lineEnd(text, line) - line)),
      lineEnd(text, line),
    );
    return {
      ...state,
      buffer: moveTo(state.buffer, target),
      streak: { kind: "column", column },
    };
  };
}

/** Finds the text before the cursor, at the start of entries or anywhere. */
function searchForTyped(direction: Direction, isPrefix: boolean): Command {
  return (state, call) => {
    const { count, previous: { streak } } = call;
    const prefix = streak?.kind === "prefix"
      ? streak.prefix
      : state.buffer.before;
    const spell = spellingOf(call);
    const locate = (text: string): number =>
      spell(text).lastIndexOf(spell(prefix), isPrefix ? 0 : Infinity);
    const findNext = (now: EditorState): EditorState => {
      const way = count < 0 ? -direction as Direction : direction;
      const found = findEntry(now, way, (text) => locate(text) >= 0);
      return found
        ? goTo(now, found.index, isPrefix ? prefix.length : locate(found.text))
        : now;
    };
    const next = prefix === ""
      ? walking(direction)(state, call)
      : repeat(state, Math.abs(count), findNext);
    return { ...next, streak: { kind: "prefix", prefix } };
  };
}

/** The text to suggest: the rest of the newest entry that starts with the typed line. */
export function suggestion(
  { buffer: { before, after }, history, historyIndex, vi }: EditorState,
  { suggest }: LineEditorOptions,
): string | undefined {
  const isTyping = historyIndex === history.length && (!vi || vi.insertion);
  if (!suggest || !isTyping || after || before.trim() === "") return undefined;
  return history
    .findLast((entry) =>
      entry.length > before.length && entry.startsWith(before)
    )
    ?.slice(before.length);
}

/** Finds the query at the cursor or beyond, or only beyond if `skip` is 1. */
function searchFrom(
  state: EditorState,
  search: Search,
  skip: 0 | 1,
): EditorState {
  const { direction, spell } = search;
  const query = spell(search.query);
  const locate = (text: string, from?: number): number =>
    direction < 0
      ? spell(text).lastIndexOf(query, from)
      : spell(text).indexOf(query, from);
  const from = state.buffer.before.length + skip * direction;
  const here = from < 0 ? -1 : locate(textOf(state.buffer), from);
  let next: EditorState | undefined;
  if (query === "") next = state;
  else if (here >= 0) next = { ...state, buffer: moveTo(state.buffer, here) };
  else {
    const found = findEntry(state, direction, (text) => locate(text) >= 0);
    next = found && goTo(state, found.index, locate(found.text));
  }
  return { ...next ?? state, search: { ...search, hasFailed: !next } };
}

function incrementalSearch(direction: Direction): Command {
  return (state, call) => {
    const search = state.search ??
      {
        query: "",
        direction,
        spell: spellingOf(call),
        hasFailed: false,
        origin: state,
      };
    // A second press with nothing typed repeats the last search.
    const query = search.query || (state.search ? state.memory.lastQuery : "");
    return searchFrom(
      state,
      { ...search, query, direction },
      search.query ? 1 : 0,
    );
  };
}

/** readline's non-incremental search, except that matches show as the query is typed. */
function searchUntilEnter(direction: Direction): Command {
  return (state, call) => {
    const next = incrementalSearch(direction)(state, call);
    return { ...next, search: { ...next.search!, takesEnter: true } };
  };
}

export function extendSearch(state: EditorState, text: string): EditorState {
  const search = state.search!;
  return searchFrom(state, { ...search, query: search.query + text }, 0);
}

export function endSearch(state: EditorState): EditorState {
  const lastQuery = state.search?.query || state.memory.lastQuery;
  return {
    ...state,
    search: undefined,
    memory: { ...state.memory, lastQuery },
  };
}

/**
 * Handles a key during a search. Undefined if the key should end the search and
 * act as usual.
 */
export function pressInSearch(
  state: EditorState,
  key: KeyEvent,
  binding: unknown,
): EditorState | undefined {
  const search = state.search!;
  const { query, origin } = search;
  if (legacyChord(key) === "escape") return endSearch(state);
  if (binding === "accept-line" && search.takesEnter) return endSearch(state);
  if (binding === "abort") return origin;
  if (binding === "backward-delete-char") {
    const shorter = eraseLast(query);
    return searchFrom(state, { ...search, query: shorter }, 0);
  }
  return key.text ? extendSearch(state, key.text) : undefined;
}

export const RECALL = {
  "previous-history": walking(-1),
  "next-history": walking(1),
  "up-line-or-history": vertically(-1),
  "down-line-or-history": vertically(1),
  "beginning-of-history": (state, call) => walkTo(state, 0, call),
  "end-of-history": (state) => goTo(state, Infinity),
  "history-search-backward": searchForTyped(-1, true),
  "history-search-forward": searchForTyped(1, true),
  "history-substring-search-backward": searchForTyped(-1, false),
  "history-substring-search-forward": searchForTyped(1, false),
  "reverse-search-history": incrementalSearch(-1),
  "forward-search-history": incrementalSearch(1),
  "non-incremental-reverse-search-history": searchUntilEnter(-1),
  "non-incremental-forward-search-history": searchUntilEnter(1),
} satisfies Commands;
