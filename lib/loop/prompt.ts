import type { Token } from "../decoder/token.ts";
import type { Frame } from "../screen/spans.ts";
import type { Size } from "../backend/posix/descriptor.ts";

/** What the loop needs to know of any prompt's state. */
export interface PromptState<Answer> {
  /** Ends the prompt once it is set. */
  readonly answer?: Answer | null;
  /** The next key is to be taken literally, even Ctrl-C. */
  readonly isQuoting?: boolean;
}

/** The next state, or the application's code that gives it while keys wait. */
export type Next<State> = State | (() => Promise<State>);

/** A state, a function from state and input to state, and a view. */
export interface Prompt<State> {
  readonly initial: State;
  update(state: State, token: Token, size: Size): Next<State>;
  /** Whether it has a use for a key that would otherwise be a signal. */
  claims?(token: Token): boolean;
  /** Work under way while keys go on, which ends in a change to the state. */
  taskOf?(state: State): Promise<(state: State) => State> | undefined;
  /** The last frame stays on the screen, so it has no hints or lists. */
  view(state: State, size: Size, isLast: boolean): Frame;
}
