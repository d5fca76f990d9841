// What the name of a command in an .inputrc stands for here.

import type { Action } from "../keys/action.ts";
import { isCommandName } from "../keys/program_bindings.ts";

/**
 * readline's names for vi's commands, and their keys here. A command with
 * several keys depends on the key that it is bound to, as `vi-put` does for `p`
 * and `P`.
 */
const VI_COMMANDS = new Map(Object.entries({
  "vi-insertion-mode": "i",
  "vi-insert-beg": "I",
  "vi-append-mode": "a",
  "vi-append-eol": "A",
  "vi-replace": "R",
  "vi-change-char": "r",
  "vi-change-case": "~",
  "vi-change-to": "cC",
  "vi-delete-to": "dD",
  "vi-yank-to": "yY",
  "vi-delete": "x",
  "vi-rubout": "X",
  "vi-subst": "sS",
  "vi-put": "pP",
  "vi-undo": "u",
  "vi-redo": ".",
  "vi-first-print": "^",
  "vi-back-to-indent": "^",
  "vi-char-search": "fFtT;,",
  "vi-arg-digit": "1234567890",
  "vi-fword": "w",
  "vi-bword": "b",
  "vi-eword": "e",
  "vi-column": "|",
  "vi-match": "%",
  "vi-next-word": "wW",
  "vi-prev-word": "bB",
  "vi-end-word": "eE",
  "vi-forward-word": "w",
  "vi-backward-word": "b",
  "vi-forward-bigword": "W",
  "vi-backward-bigword": "B",
  "vi-end-bigword": "E",
  "vi-search": "/?",
  "vi-search-again": "nN",
  "vi-fetch-history": "G",
  "vi-yank-arg": "_",
  "vi-set-mark": "m",
  "vi-goto-mark": "`",
}));

/** Other names for our commands. */
const ALIASES = new Map(Object.entries({
  "backward-byte": "backward-char",
  "forward-byte": "forward-char",
  "insert-last-argument": "yank-last-arg",
  "vi-edit-and-execute-command": "edit-and-execute-command",
  "vi-complete": "complete",
  "old-menu-complete": "menu-complete",
  "clear-display": "clear-screen",
  "previous-screen-line": "up-line-or-history",
  "next-screen-line": "down-line-or-history",
  // Without the shell's history expansion, `magic-space` only types a space.
  "magic-space": "self-insert",
}));

/**
 * The action for a command's name. `typed` is the text of the key being bound.
 * A command that we lack gives null, which disables the key, since the key's
 * default might change or accept the line.
 */
export function actionNamed(written: string, typed: string): Action {
  const name = ALIASES.get(written) ?? written;
  const keys = VI_COMMANDS.get(name);
  if (!keys) return isCommandName(name) ? name : null;
  if (typed && keys.includes(typed)) return { vi: typed };
  const capital = /[A-Z]/.test(typed) && /[A-Z]/.exec(keys)?.[0];
  return { vi: capital || keys[0] };
}
