/**
 * Terminal input for Deno: prompts, forms, a line editor, key events and
 * termios. Only termios needs a permission, `--allow-ffi`.
 *
 * @example
 * ```ts
 * import { password, select } from "@ttykit/ttykit";
 *
 * const user = await select("Log in as", ["alice", "bob"]);
 * const secret = user && await password(`Password for ${user}:`);
 * ```
 *
 * @module
 */

import "./lib/runtime.ts";

export * from "./keys.ts";
export * from "./password.ts";

export { Termios } from "./lib/termios/termios.ts";
export type * from "./lib/termios/types.ts";

export type { BackendKind, Size } from "./lib/backend/backend.ts";
export type { Guard } from "./lib/terminal/client.ts";
export type { Mode } from "./lib/terminal/protocol.ts";
export {
  type OpenOptions,
  type SetOptions,
  Terminal,
  type WaitOptions,
} from "./lib/terminal/terminal.ts";

export { textWidth } from "./lib/screen/spans.ts";

export type { OutputOptions, SummaryOptions } from "./lib/loop/options.ts";
export { confirm, type ConfirmOptions } from "./lib/prompts/confirm.ts";
export { customPrompt } from "./lib/prompts/custom/custom.ts";
export type * from "./lib/prompts/custom/types.ts";
export {
  type Ask,
  type Form,
  form,
  type FormOptions,
} from "./lib/prompts/form.ts";
export type {
  Choice,
  ChoiceObject,
  ChoiceSource,
  Heading,
  ValueOf,
} from "./lib/prompts/menu/choices.ts";
export type { Filter } from "./lib/prompts/menu/filter/matcher.ts";
export {
  type Initial,
  type MenuOptions,
  multiSelect,
  type MultiSelectOptions,
  select,
  type SelectOptions,
} from "./lib/prompts/menu/select.ts";
export { note, type NoteOptions } from "./lib/prompts/note.ts";
export { number, type NumberOptions } from "./lib/prompts/number.ts";
export type { TaskContext } from "./lib/prompts/task/run.ts";
export { task, type TaskOptions } from "./lib/prompts/task/task.ts";
export { text, type TextOptions } from "./lib/prompts/text.ts";

export type {
  Binding,
  COMMAND_NAMES,
  CommandName,
  EditableLine,
} from "./lib/editor/keys/program_bindings.ts";
export {
  completePaths,
  type CompletePathsOptions,
} from "./lib/editor/completion/complete_paths.ts";
export { History, type HistoryOptions } from "./lib/editor/history/history.ts";
export { LineEditor, readLine } from "./lib/editor/line_editor.ts";
export type * from "./lib/editor/types.ts";
