import type { Size } from "../backend/backend.ts";
import type { Token } from "../decoder/token.ts";
import type { Frame, Notice } from "../screen/spans.ts";

/** What the loop needs to know of any prompt's state. */
export interface PromptState<Answer> {
  /** Ends the prompt once it is set. */
  readonly answer?: Answer | null;
  /** The answer is null because of Esc, which in a form goes back. */
  readonly isEscape?: boolean;
  /** Why an answer was refused. */
  readonly problem?: Notice;
  /** One key has just offered an answer. Each time takes a new object. */
  readonly habit?: {
    /** What may follow that key, before Enter. */
    readonly rest: string;
    /** What may also follow it, if the answer is refused. */
    readonly restOfLabel?: string;
  };
  /** The next key is to be taken literally, even Ctrl-C. */
  readonly isQuoting?: boolean;
}

export const ESCAPE = { answer: null, isEscape: true } as const;

/** What keys wait for: the fate of a submitted answer, or what one key needs. */
export type Reason = "answer" | "list" | "completion" | "binding";

/** A state that the application's code has yet to give. */
export class Pending<State> {
  constructor(
    readonly reason: Reason,
    /** What shows meanwhile, and what is left if the wait is given up. */
    readonly state: State,
    readonly run: (signal: AbortSignal) => Promise<Next<State>>,
  ) {}
}

export type Next<State> = State | Pending<State>;

/**
 * Why a frame is wanted. Those but "active" stay on the screen, and so have no
 * hints or lists; after "paused" the prompt goes on further down.
 */
export type Phase = "active" | "paused" | "ended";

/** A state, a function from state and input to state, and a view. */
export interface Prompt<State> {
  readonly initial: State;
  /** Enter takes no line out of its frame, so a burst of lines can be drawn once. */
  readonly keepsLines?: boolean;
  /** What has to happen before the first key. By default it is `idle`. */
  start?(state: State): Next<State>;
  update(state: State, token: Token, size: Size): Next<State>;
  view(state: State, size: Size, phase: Phase): Frame;
  /** Whether it has a use for a key that would otherwise be a signal. */
  claims?(state: State, token: Token): boolean;
  /** When `idle` should be called again, if no key has come. */
  deadlineOf?(state: State): number | undefined;
  /** Work that can wait until the keys so far have been echoed. */
  idle?(state: State): Next<State>;
  /** Called once. Each step that it posts changes the state, between keys. */
  effect?(post: (step: (state: State) => State) => void): void;
  /** When the slow code began that is running while keys go on, if any is. */
  busySince?(): number | undefined;
}

/** Takes one more step, now or once the application's code has run. */
export function then<State>(
  next: Next<State>,
  step: (state: State) => Next<State>,
): Next<State> {
  if (!(next instanceof Pending)) return step(next);
  const { reason, state, run } = next;
  return new Pending(
    reason,
    state,
    async (signal) => then(await run(signal), step),
  );
}

/** The same, as a part of a larger state. */
export function within<Part, Whole>(
  next: Next<Part>,
  wrap: (part: Part) => Whole,
): Next<Whole> {
  if (!(next instanceof Pending)) return wrap(next);
  const { reason, state, run } = next;
  return new Pending(
    reason,
    wrap(state),
    async (signal) => within(await run(signal), wrap),
  );
}
