// How a custom prompt gets its state back when a form returns to it: its keys
// are replayed. The old state may not fit a step whose earlier answers have
// changed, but the same keys always give a state that fits.

import type { Stroke } from "../../editor/state.ts";
import type { PromptState } from "../../loop/prompt.ts";
import { builtin } from "../../runtime.ts";

/** A custom prompt's state in the loop. */
export interface Running<State, Answer> extends PromptState<{ value: Answer }> {
  readonly own: State;
}

/** A key or paste, and how many changes the effect had made before it. */
export interface Recorded {
  readonly stroke: Stroke;
  readonly changes: number;
}

/** What the person did, and the initial state that they started from. */
export interface CustomDraft {
  readonly initial: unknown;
  readonly record: Recorded[];
}

/**
 * The draft to start from. It drops the saved keys if the program made a new
 * `initial` from the earlier answer, which already reflects those keys.
 */
export function draftFor(
  initial: unknown,
  saved: CustomDraft | undefined,
  hasReadEarlier = false,
): CustomDraft {
  const isSpent = saved && hasReadEarlier &&
    !builtin<{ isDeepStrictEqual(a: unknown, b: unknown): boolean }>(
      "node:util",
    )
      .isDeepStrictEqual(initial, saved.initial);
  return { initial, record: saved && !isSpent ? saved.record : [] };
}

/**
 * Replays earlier keys, each after as many of the effect's changes as first
 * came before it.
 */
export class Replay<State, Answer> {
  readonly #record: Recorded[];
  readonly #strike: (own: State, stroke: Stroke) => Running<State, Answer>;
  #changes = 0;
  /** How many keys of the record have been applied to `#base`. */
  #placed = 0;
  #base: State;

  /** `record` has the earlier keys, and gains the new ones. */
  constructor(
    initial: State,
    record: Recorded[],
    strike: (own: State, stroke: Stroke) => Running<State, Answer>,
  ) {
    this.#base = initial;
    this.#record = record;
    this.#strike = strike;
  }

  /** Whether every earlier key has had the changes that came before it. */
  get isOver(): boolean {
    return this.#placed === this.#record.length;
  }

  /**
   * Gives the state to show. It includes keys that are still waiting for their
   * changes.
   */
  catchUp(): State {
    const record = this.#record;
    while (record[this.#placed]?.changes <= this.#changes) {
      const next = this.#strike(this.#base, record[this.#placed].stroke);
      if (next.answer === undefined) this.#placed++;
      else record.length = this.#placed;
      this.#base = next.own;
    }
    let state = this.#base;
    try {
      for (const { stroke } of record.slice(this.#placed)) {
        state = this.#strike(state, stroke).own;
      }
    } catch {
      // The key needs what the effect is still loading. It is replayed at the
      // next change.
    }
    return state;
  }

  /** Applies one of the effect's changes, then replays the keys that came after it. */
  change(
    transition: (own: State) => Running<State, Answer>,
  ): Running<State, Answer> {
    const next = transition(this.#base);
    if (next.answer !== undefined) return next;
    this.#base = next.own;
    this.#changes++;
    return { own: this.catchUp() };
  }

  /** Records a new key and the state that it gave. That ends the replay. */
  add(stroke: Stroke, state: State): void {
    const record = this.#record;
    const changes = this.#changes;
    record.push({ stroke, changes });
    for (; this.#placed < record.length; this.#placed++) {
      record[this.#placed] = { ...record[this.#placed], changes };
    }
    this.#base = state;
  }
}
