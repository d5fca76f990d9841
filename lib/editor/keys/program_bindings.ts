// The program's own bindings, which are checked before any line is read.

import { invalid } from "../../check.ts";
import { parseChord } from "../../decoder/chords.ts";

/** The list that {@linkcode CommandName} is made from. */
export const COMMAND_NAMES = [
  "beginning-of-line",
  "end-of-line",
  "forward-char",
  "backward-char",
  "forward-word",
  "backward-word",
  "character-search",
  "character-search-backward",
  "self-insert",
  "quoted-insert",
  "tab-insert",
  "insert-newline",
  "accept-line",
  "accept-hint",
  "delete-char",
  "backward-delete-char",
  "delete-horizontal-space",
  "transpose-chars",
  "transpose-words",
  "upcase-word",
  "downcase-word",
  "capitalize-word",
  "kill-line",
  "backward-kill-line",
  "unix-line-discard",
  "kill-whole-line",
  "kill-word",
  "backward-kill-word",
  "unix-word-rubout",
  "yank",
  "yank-pop",
  "yank-last-arg",
  "undo",
  "redo",
  "revert-line",
  "digit-argument",
  "universal-argument",
  "abort",
  "clear-screen",
  "redraw-current-line",
  "previous-history",
  "next-history",
  "up-line-or-history",
  "down-line-or-history",
  "beginning-of-history",
  "end-of-history",
  "history-search-backward",
  "history-search-forward",
  "reverse-search-history",
  "forward-search-history",
  "non-incremental-reverse-search-history",
  "non-incremental-forward-search-history",
  "complete",
  "complete-backward",
  "menu-complete-backward",
  "vi-movement-mode",
  "kill-region",
  "copy-region-as-kill",
  "copy-forward-word",
  "copy-backward-word",
  "delete-char-or-list",
  "forward-backward-delete-char",
  "unix-filename-rubout",
  "yank-nth-arg",
  "set-mark",
  "exchange-point-and-mark",
  "insert-comment",
  "overwrite-mode",
  "operate-and-get-next",
  "history-substring-search-backward",
  "history-substring-search-forward",
  "start-kbd-macro",
  "end-kbd-macro",
  "call-last-kbd-macro",
  "edit-and-execute-command",
  "menu-complete",
  "possible-completions",
  "insert-completions",
  "dabbrev-expand",
  "dynamic-complete-history",
  "vi-unix-word-rubout",
  "vi-eof-maybe",
  "vi-editing-mode",
  "emacs-editing-mode",
  "shell-forward-word",
  "shell-backward-word",
  "shell-kill-word",
  "shell-backward-kill-word",
  "shell-transpose-words",
  "re-read-init-file",
] as const;

/** The editor's commands, by readline's names where it has them. */
export type CommandName = typeof COMMAND_NAMES[number];

/** The line, as a function in `bindings` sees and changes it. */
export interface EditableLine {
  /** The whole text. */
  readonly text: string;
  /** The cursor, as an index into `text`. */
  readonly cursor: number;
  /** The numeric argument, or 1. */
  readonly count: number;
  /** Inserts text at the cursor. */
  insert(text: string): void;
  /** Replaces the whole text. The cursor goes to `cursor`, or to the end. */
  replace(text: string, cursor?: number): void;
  /** Runs a command. */
  run(command: CommandName): void;
}

/**
 * A command, a function, or `null` for nothing. Later keys wait for a
 * function's promise.
 */
export type Binding = CommandName | ((line: EditableLine) => unknown) | null;

export function isCommandName(name: string): name is CommandName {
  return (COMMAND_NAMES as readonly string[]).includes(name);
}

/** Checks the program's bindings, and maps them by chords as events spell them. */
export function parseBindings(
  { bindings = {} }: {
    bindings?: Readonly<Record<string, Binding | undefined>>;
  },
): Map<string, Binding> {
  if (Object(bindings) !== bindings) {
    throw invalid("bindings", bindings, 'an object such as { f5: "undo" }');
  }
  const parsed = new Map<string, Binding>();
  for (const [chords, binding] of Object.entries(bindings)) {
    if (binding === undefined) continue;
    if (typeof binding === "string" && !isCommandName(binding)) {
      const expected = `one of ${COMMAND_NAMES.join(", ")}`;
      throw invalid(`the command for ${chords}`, binding, expected);
    }
    if (binding !== null && !["string", "function"].includes(typeof binding)) {
      const expected = "a command's name, a function or null";
      throw invalid(`the binding of ${chords}`, binding, expected);
    }
    parsed.set(
      chords.split(/(?<=[^+\s]|^\+|\+\+) +/).map(parseChord).join(" "),
      binding,
    );
  }
  return parsed;
}
