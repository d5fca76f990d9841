import { checkInteger, invalid } from "../check.ts";
import { commonPrefix } from "../screen/graphemes.ts";
import { visible } from "../screen/spans.ts";
import { textWidth } from "../screen/width.ts";
import { type Buffer, insert, replace, textOf } from "./buffer.ts";
import { isBlank, not, skipBackward } from "./motions.ts";
import type {
  Command,
  Commands,
  CompletionList,
  Direction,
  EditorState,
} from "./state.ts";
import type { Completions } from "./types.ts";

function replaceWord(buffer: Buffer, start: number, text: string): Buffer {
  return replace(buffer, start, buffer.before.length, text);
}

function offer(
  state: EditorState,
  wordStart: number,
  completions: Completions,
): EditorState {
  const { buffer } = state;
  const { start, candidates: given } = Array.isArray(completions)
    ? { start: wordStart, candidates: completions as readonly string[] }
    : completions as Exclude<Completions, readonly string[]> ?? {};
  if (
    !Array.isArray(given) || !given.every((text) => typeof text === "string")
  ) {
    throw invalid(
      "completions",
      completions,
      "strings, or { start, candidates }",
    );
  }
  checkInteger("the start of a completion", start, 0, buffer.before.length);
  const candidates = [...new Set(given)];
  if (candidates.length === 0) return state;
  const prefix = commonPrefix(candidates);
  if (candidates.length === 1 || prefix.length > buffer.before.length - start) {
    return { ...state, buffer: replaceWord(buffer, start, prefix) };
  }
  const width = candidates.reduce(
    (widest, text) => Math.max(widest, textWidth(visible(text))),
    0,
  );
  return {
    ...state,
    list: { candidates, width, start, origin: buffer, index: -1 },
  };
}

function cycle(
  state: EditorState,
  list: CompletionList,
  direction: Direction,
): EditorState {
  const { candidates, start, origin } = list;
  const from = list.index < 0 && direction < 0 ? 0 : list.index;
  const index = (from + direction + candidates.length) % candidates.length;
  return {
    ...state,
    buffer: replaceWord(origin, start, candidates[index]),
    list: { ...list, index },
  };
}

function completing(direction: Direction): Command {
  return (state, { previous, options: { complete } }) => {
    const { buffer } = state;
    if (previous.list) return cycle(state, previous.list, direction);
    if (!complete) {
      return direction > 0 ? { ...state, buffer: insert(buffer, "\t") } : state;
    }

    const cursor = buffer.before.length;
    const start = skipBackward(buffer.before, cursor, not(isBlank));
    const result = complete(buffer.before.slice(start), {
      text: textOf(buffer),
      cursor,
    });
    if (!(result instanceof Promise)) return offer(state, start, result);
    // Any key clears the task, so an answer that comes after one is dropped.
    const task: EditorState["task"] = result.then(
      (completions) => (now: EditorState) =>
        now.task === task
          ? offer({ ...now, task: undefined }, start, completions)
          : now,
      (error) => () => {
        throw error;
      },
    );
    return { ...state, task };
  };
}

export const COMPLETION = {
  "complete": completing(1),
  "menu-complete-backward": completing(-1),
} satisfies Commands;
