// The line editor as a part of another prompt, which decides what Enter does.

import { textOf } from "../editor/buffer.ts";
import type { Editor } from "../editor/editing.ts";
import type { EditorState } from "../editor/state.ts";
import {
  type Next,
  type Prompt,
  type PromptState,
  then,
  within,
} from "../loop/prompt.ts";

export interface LineState<Answer> extends PromptState<Answer> {
  readonly line: EditorState;
}

/** All of a prompt but its first state and its view. */
export function aroundLine<State extends LineState<unknown>>(
  editor: Editor,
  submit: (state: State, text: string) => Next<State>,
): Required<
  Pick<
    Prompt<State>,
    "keepsLines" | "update" | "idle" | "claims" | "bindsCtrlL" | "deadlineOf"
  >
> {
  const follow = (before: State, next: Next<EditorState>): Next<State> => {
    if (next === before.line) return before;
    const wrap = (line: EditorState): State => {
      const { isQuoting, isEscape } = line;
      // What was wrong stays on view until the text is changed.
      const problem = before.problem &&
          textOf(line.buffer) === textOf(before.line.buffer)
        ? before.problem
        : undefined;
      return { ...before, line, isQuoting, isEscape, problem };
    };
    return then(within(next, wrap), (state) => {
      const { answer, ...line } = state.line;
      if (answer === undefined) return state;
      if (answer === null) return { ...state, answer };
      return submit({ ...state, line, problem: undefined }, answer);
    });
  };
  return {
    keepsLines: editor.keepsLines,
    update: (state, token, size) =>
      follow(state, editor.update(state.line, token, size)),
    idle: (state) => follow(state, editor.idle(state.line)),
    claims: ({ line }, token) => editor.claims(line, token),
    bindsCtrlL: () => true,
    deadlineOf: ({ line }) => editor.deadlineOf(line),
  };
}
