/**
 * Terminal input for Deno: termios through FFI, key events, password prompts,
 * a line editor and menus. A program needs `--allow-ffi` and nothing else.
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

export {
  FfiPermissionError,
  TerminalError,
  UnsupportedPlatformError,
} from "./ffi/errors.ts";
export {
  EncodingError,
  HistoryError,
  InterruptError,
  InvalidValueError,
  NotATerminalError,
  SettingsRefusedError,
  SystemCallError,
} from "./lib/errors.ts";

export { Termios } from "./lib/termios/termios.ts";
export type * from "./lib/termios/types.ts";

export type { Guard } from "./lib/terminal/client.ts";
export type { Size } from "./lib/backend/posix/descriptor.ts";
export {
  type OpenOptions,
  type SetOptions,
  Terminal,
  type WaitOptions,
} from "./lib/terminal/terminal.ts";

export { KeyDecoder } from "./lib/decoder/key_decoder.ts";
export type * from "./lib/input/options.ts";
export {
  type CursorPosition,
  cursorPosition,
  type KeyboardSupport,
  keyboardSupport,
} from "./lib/input/queries.ts";
export { events, keys, readKey } from "./lib/input/streams.ts";
export type * from "./lib/decoder/types.ts";

export type {
  Choice,
  ChoiceObject,
  ValueOf,
} from "./lib/prompts/menu/choices.ts";
export { confirm, type ConfirmOptions } from "./lib/prompts/confirm.ts";
export {
  password,
  passwordBytes,
  type PasswordOptions,
  type Verdict,
} from "./lib/prompts/password/password.ts";
export {
  type MenuOptions,
  multiSelect,
  type MultiSelectOptions,
  select,
  type SelectOptions,
} from "./lib/prompts/menu/select.ts";
export type { Theme, ThemedOptions } from "./lib/loop/theme.ts";

export { History, type HistoryOptions } from "./lib/editor/history/history.ts";
export { LineEditor, readLine } from "./lib/editor/line_editor.ts";
export type * from "./lib/editor/types.ts";
