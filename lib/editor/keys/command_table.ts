// What each command's name stands for.

import { checkInteger, lookUp } from "../../check.ts";
import { asOneUndo, insert, moveTo, replace, textOf } from "../buffer.ts";
import { COMPLETION } from "../completion/commands.ts";
import { CHANGING } from "../emacs/changing.ts";
import { KILLING } from "../emacs/killing.ts";
import { MACROS } from "../emacs/macros.ts";
import { RECALL } from "../history/recall.ts";
import type { Call, Command, EditorState } from "../state.ts";
import { backUpOverReplaced, isNormalMode } from "../vi/modes.ts";
import { acceptOrOpenLine, pressInNormalMode, VI } from "../vi/vi.ts";
import { ARGUMENT } from "./argument.ts";
import type { CommandName, EditableLine } from "./program_bindings.ts";

/** A command that deletes the character at the cursor or, at the end, runs `name`. */
function deletingOrAtEnd(name: CommandName): Command {
  return (state, call) =>
    COMMANDS[state.buffer.after ? "delete-char" : name](state, call);
}

export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  ...ARGUMENT,
  ...CHANGING,
  ...KILLING,
  ...MACROS,
  ...RECALL,
  ...COMPLETION,
  ...VI,
  "accept-line": acceptOrOpenLine,
  "yank-last-arg": (state, call) =>
    isNormalMode(state)
      ? pressInNormalMode(state, call, "_")
      : KILLING["yank-last-arg"](state, call),
  "delete-char-or-list": deletingOrAtEnd("possible-completions"),
  "forward-backward-delete-char": deletingOrAtEnd("backward-delete-char"),
  "re-read-init-file": (state, call) => {
    const mode = call.host.reread();
    return mode ? COMMANDS[`${mode}-editing-mode`](state, call) : state;
  },
  "backward-delete-char": (state, call) =>
    backUpOverReplaced(state) ?? KILLING["backward-delete-char"](state, call),
};

/** Runs a function from the program's `bindings`. */
export async function runFunction(
  state: EditorState,
  call: Call,
  action: (line: EditableLine) => unknown,
): Promise<EditorState> {
  await action({
    get text(): string {
      return textOf(state.buffer);
    },
    get cursor(): number {
      return state.buffer.before.length;
    },
    count: call.count,
    insert(text: string): void {
      state = {
        ...state,
        buffer: asOneUndo(state.buffer, insert(state.buffer, text)),
      };
    },
    replace(text: string, cursor: number = text.length): void {
      checkInteger("the cursor", cursor, 0, text.length);
      const { buffer } = state;
      const replaced = asOneUndo(
        buffer,
        replace(buffer, 0, textOf(buffer).length, text),
      );
      state = { ...state, buffer: moveTo(replaced, cursor) };
    },
    run(command: string): void {
      state = lookUp("a command", command, COMMANDS)(state, call);
    },
  });
  return state;
}
