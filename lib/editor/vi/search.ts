// "/" and "?" search the history, as in readline: "/" and "n" for older lines.

import { legacyChord } from "../../decoder/chords.ts";
import { eraseLast } from "../../screen/graphemes.ts";
import { entryAt, goTo, spellingOf } from "../history/recall.ts";
import { blankWordStart } from "../motions.ts";
import type { Call, Direction, EditorState } from "../state.ts";
import { parse } from "./grammar.ts";
import { withVi } from "./modes.ts";

/** Whether a search is being typed, or a ":" command, which we ignore. */
export function isTypingLine({ vi }: EditorState): boolean {
  return !!vi?.keys && /^[/?:]/.test(parse(vi.keys).rest);
}

/** Goes to the next entry that contains the last query, or starts with it after "^". */
export function searchAgain(
  state: EditorState,
  direction: Direction,
  call: Call,
): EditorState {
  const { history, historyIndex, memory } = state;
  const spell = spellingOf(call);
  const query = spell(memory.lastQuery);
  for (
    let at = historyIndex + direction;
    at >= 0 && at < history.length;
    at += direction
  ) {
    const entry = spell(entryAt(state, at));
    const isFound = query.startsWith("^")
      ? entry.startsWith(query.slice(1))
      : query && entry.includes(query);
    if (isFound) return goTo(state, at, 0);
  }
  return goTo(state, historyIndex, 0);
}

function submit(state: EditorState, call: Call): EditorState {
  const { operator, rest } = parse(state.vi!.keys);
  const ready = withVi(state, { keys: "" });
  if (operator || rest.startsWith(":")) return ready;
  const lastQuery = rest.slice(1) || state.memory.lastQuery;
  const memory = { ...state.memory, lastQuery };
  return searchAgain({ ...ready, memory }, rest.startsWith("/") ? -1 : 1, call);
}

/** Edits the search or ":" command being typed. `action` is what the key is bound to. */
export function typeInLine(
  state: EditorState,
  call: Call,
  action: unknown,
): EditorState {
  const { key } = call;
  if (key.name === "enter") return submit(state, call);
  const { keys } = state.vi!;
  const query = parse(keys).rest.slice(1);
  const lead = keys.slice(0, keys.length - query.length);
  const typed = (text: string): EditorState => withVi(state, { keys: text });
  if (key.name === "backspace") return typed(query && lead + eraseLast(query));
  if (action === "unix-line-discard") return typed(lead);
  if (action === "vi-unix-word-rubout") {
    return typed(lead + query.slice(0, blankWordStart(query, query.length)));
  }
  const isCancel = key.name === "escape" || legacyChord(key) === "ctrl+g";
  return typed(isCancel ? "" : keys + key.text);
}
