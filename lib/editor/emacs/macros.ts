// Keyboard macros. keys/dispatch.ts records the keys, and plays them back.

import type { Commands } from "../state.ts";

const LONGEST_REPLAY = 100_000;

export const MACROS = {
  "start-kbd-macro": (state, { hasCount }) => {
    const { memory } = state;
    if (memory.recording) return state;
    // With a count, the new keys go after the last macro, which runs first.
    const recording = hasCount ? memory.macro ?? [] : [];
    return { ...state, replay: recording, memory: { ...memory, recording } };
  },
  "end-kbd-macro": (state, { previous }) => {
    const { recording } = state.memory;
    const macro = recording?.slice(0, -1 - (previous.prefix?.length ?? 0));
    return macro
      ? { ...state, memory: { ...state.memory, macro, recording: undefined } }
      : state;
  },
  "call-last-kbd-macro": (state, { count, previous }) => {
    const { macro = [], recording } = state.memory;
    if (recording) {
      // A macro must not call itself.
      const kept = recording.slice(0, -1 - (previous.prefix?.length ?? 0));
      return { ...state, memory: { ...state.memory, recording: kept } };
    }
    const length = Math.min(count, LONGEST_REPLAY / macro.length);
    return { ...state, replay: Array.from({ length }, () => macro).flat() };
  },
} satisfies Commands;
