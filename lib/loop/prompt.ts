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
  /** Set to a new object whenever a single key gives an answer. */
  readonly habit?: {
    /** What may follow that key, before Enter. */
    readonly rest: string;
    /** What may also follow it, if the answer is refused. */
    readonly restOfLabel?: string;
  };
  /**
   * Set by the prompt, and cleared by the loop once the keys that were typed before
   * this state could be seen have all been taken.
   */
  readonly isUnseen?: boolean;
  /** The next key is to be taken literally, even Ctrl-C. */
  readonly isQuoting?: boolean;
}

export const ESCAPE = { answer: null, isEscape: true } as const;

/** What a prompt waits for: the verdict on an answer, or the work of one key. */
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
 * Why a frame is wanted. A "paused" or "ended" frame stays on the screen, and so has
 * no hints or lists. After "paused", the prompt goes on further down.
 */
export type Phase = "active" | "paused" | "ended";

/** A state, a function from state and input to state, and a view. */
export interface Prompt<State> {
  readonly initial: State;
  /** Whether the frame keeps each line after Enter, so that a burst is drawn once. */
  readonly keepsLines?: boolean;
  /** What has to happen before the first key. By default it is `idle`. */
  start?(state: State): Next<State>;
  update(state: State, token: Token, size: Size): Next<State>;
  view(state: State, size: Size, phase: Phase): Frame;
  /** Whether the prompt has a use for a key that would otherwise be a signal. */
  claims?(state: State, token: Token): boolean;
  /** Whether Ctrl-L is an editor's key or a hot key, and so is not the loop's. */
  bindsCtrlL?(state: State): boolean;
  /** When `idle` should be called again, if no key has come. */
  deadlineOf?(state: State): number | undefined;
  /** Work that can wait until the keys so far have been echoed. */
  idle?(state: State): Next<State>;
  /** Called once. Each step that it posts changes the state, between keys. */
  effect?(post: (step: (state: State) => State) => void): void;
  /** If slow code runs while the prompt still takes keys: when that code began. */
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

/** Wraps a state in a larger one, now or once the application's code has run. */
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
