import type { Size } from "../backend/backend.ts";
import type { Token } from "../decoder/token.ts";
import type { Frame } from "../screen/spans.ts";

/** What the loop needs to know of any prompt's state. */
export interface PromptState<Answer> {
  /** Ends the prompt once it is set. */
  readonly answer?: Answer | null;
  /** The answer is null because of Esc, which in a form goes back. */
  readonly isEscape?: boolean;
  /** One key gave the answer, and may be followed by this text and Enter. */
  readonly habit?: string;
  /** The next key is to be taken literally, even Ctrl-C. */
  readonly isQuoting?: boolean;
}

export const ESCAPE = { answer: null, isEscape: true } as const;

/** The next state, or the application's code that gives it while keys wait. */
export type Next<State> = State | (() => Promise<State>);

/**
 * Why a frame is wanted. Those but "active" stay on the screen, and so have no
 * hints or lists; after "paused" the prompt goes on further down.
 */
export type Phase = "active" | "paused" | "ended";

/** A state, a function from state and input to state, and a view. */
export interface Prompt<State> {
  readonly initial: State;
  update(state: State, token: Token, size: Size): Next<State>;
  view(state: State, size: Size, phase: Phase): Frame;
  /** Whether it has a use for a key that would otherwise be a signal. */
  claims?(state: State, token: Token): boolean;
  /** Work under way while keys go on, which ends in a change to the state. */
  taskOf?(state: State): Promise<(state: State) => State> | undefined;
  /** When `idle` should be called again, if no key has come. */
  deadlineOf?(state: State): number | undefined;
  /** Work that can wait until the keys so far have been echoed. */
  idle?(state: State): Next<State>;
}

/** Takes one more step, now or once the application's code has run. */
export function then<From extends object, To extends object>(
  next: Next<From>,
  step: (state: From) => Next<To>,
): Next<To> {
  if (typeof next !== "function") return step(next);
  return async () => {
    const last = step(await next());
    return typeof last === "function" ? await last() : last;
  };
}
