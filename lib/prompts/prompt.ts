import type { Token } from "../input/token.ts";
import type { Frame } from "../screen/spans.ts";
import type { Size } from "../terminal/descriptor.ts";

/** What the loop needs to know of any prompt's state. */
export interface PromptState<Answer> {
  /** Ends the prompt once it is set. */
  readonly answer?: Answer | null;
  /** The next key is to be taken literally, even Ctrl-C. */
  readonly isQuoting?: boolean;
}

/** A state, a function from state and input to state, and a view. */
export interface Prompt<State> {
  readonly initial: State;
  /** A promise means that a callback is running, and keys wait for it. */
  update(state: State, token: Token, size: Size): State | Promise<State>;
  /** Work under way while keys go on, which ends in a change to the state. */
  taskOf?(state: State): Promise<(state: State) => State> | undefined;
  /** The last frame stays on the screen, so it has no hints or lists. */
  view(state: State, size: Size, isLast: boolean): Frame;
}
