import type { Size } from "../../backend/backend.ts";
import type { KeyEvent, PasteEvent } from "../../decoder/types.ts";
import type { Theme } from "../../loop/theme.ts";

/** What `done` gives. Return it from `update` to end the prompt. */
export interface Done<Answer> {
  /** What the call resolves to. */
  readonly done: Answer | null;
}

/** Changes a custom prompt's state, or ends the prompt, as `update` would. */
export type Change<State, Answer = State> = (
  step: (
    state: State,
    done: (answer: Answer | null) => Done<Answer>,
  ) => State | Done<Answer>,
) => void;

/** The window that a custom prompt is drawn in. */
export interface ViewContext extends Size {
  /** Whether this frame stays on the screen, and so should have no help. */
  isLast: boolean;
  /** The colours and symbols that the built-in prompts would use. */
  theme: Required<Theme>;
  /** Put this where the terminal's cursor should show. It takes no room. */
  cursor: string;
}

/** A prompt of your own: a state, what keys do to it, and how it is drawn. */
export interface CustomPrompt<State, Answer = State> {
  /** The state to start with. */
  initial: State;
  /** Gives the next state, or `done(answer)`, or `done(null)` to cancel. */
  update(
    state: State,
    event: KeyEvent | PasteEvent,
    done: (answer: Answer | null) => Done<Answer>,
  ): State | Done<Answer>;
  /**
   * Starts what changes the state without a key, such as a timer or a fetch. It
   * is called once, and `signal` aborts when the prompt ends.
   */
  effect?(change: Change<State, Answer>, signal: AbortSignal): unknown;
  /** Gives the text to show, which may have colours and line breaks. */
  view(state: State, context: ViewContext): string;
  /**
   * Makes an answer of the `answer` option or of a piped line, or gives
   * `undefined` to refuse it. Without `parse`, both are returned unchecked.
   */
  parse?(given: unknown): Answer | undefined;
}
