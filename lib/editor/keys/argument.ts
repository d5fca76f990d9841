// The numeric argument, which is typed before a command as its count.

import { legacyChord } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { insert } from "../buffer.ts";
import type { Argument, Call, Commands, EditorState } from "../state.ts";

const LARGEST = 1_000_000;

export function countOf(argument?: Argument): number {
  return argument ? argument.sign * argument.size : 1;
}

/** Whether a key that would insert text goes into the argument instead. */
export function takesKey(
  argument: Argument | undefined,
  { text }: KeyEvent,
): boolean {
  if (!argument || argument.phase === "closed") return false;
  return /^\d$/.test(text) || text === "-" && argument.phase === "open";
}

function withArgument(
  state: EditorState,
  { previous }: Call,
  argument: Argument,
): EditorState {
  const { streak, list } = previous;
  return argument.size > LARGEST ? state : { ...state, argument, streak, list };
}

export const ARGUMENT = {
  "digit-argument": (state, call) => {
    const { key, previous: { argument } } = call;
    const typed = legacyChord(key).at(-1)!;
    if (typed === "-") {
      // As in readline, Alt-minus can only start an argument. Later it types a minus.
      const isText = argument && !takesKey(argument, key);
      return isText
        ? {
          ...state,
          buffer: insert(state.buffer, "-".repeat(Math.max(call.count, 0))),
        }
        : withArgument(state, call, { sign: -1, size: 1, phase: "open" });
    }
    if (!/\d/.test(typed)) return state;
    const tens = argument?.phase === "digits" ? argument.size * 10 : 0;
    return withArgument(state, call, {
      sign: argument?.sign ?? 1,
      size: tens + Number(typed),
      phase: "digits",
    });
  },
  "universal-argument": (state, call) => {
    const { argument = { sign: 1, size: 1, phase: "open" } } = call.previous;
    return withArgument(
      state,
      call,
      argument.phase === "open"
        ? { ...argument, size: argument.size * 4 }
        : { ...argument, phase: "closed" },
    );
  },
} satisfies Commands;
