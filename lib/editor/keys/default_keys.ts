import type { CommandName } from "./program_bindings.ts";

/**
 * ctrl+h, i, j, m and [ are listed for enhanced keyboards. Others send them as
 * Backspace, Tab, Enter and Esc.
 */
const CHORDS: Partial<Record<CommandName, readonly string[]>> = {
  "beginning-of-line": ["ctrl+a", "home"],
  "end-of-line": ["ctrl+e", "end"],
  "forward-char": ["ctrl+f", "right"],
  "backward-char": ["ctrl+b", "left"],
  // iTerm2 reports Alt with the bit that others use for Super.
  "forward-word": ["alt+f", "ctrl+right", "alt+right", "super+right"],
  "backward-word": ["alt+b", "ctrl+left", "alt+left", "super+left"],
  "shell-forward-word": ["ctrl+alt+f"],
  "shell-backward-word": ["ctrl+alt+b"],
  "shell-kill-word": ["ctrl+alt+d"],
  "shell-transpose-words": ["ctrl+alt+t"],
  "character-search": ["ctrl+]"],
  "character-search-backward": ["ctrl+alt+]"],
  "quoted-insert": ["ctrl+v", "ctrl+q"],
  "tab-insert": ["alt+tab"],
  "insert-newline": ["alt+enter", "shift+enter"],
  "accept-line": ["enter", "ctrl+enter", "ctrl+j", "ctrl+m"],
  "delete-char": ["ctrl+d", "delete"],
  "backward-delete-char": ["backspace", "shift+backspace", "ctrl+h"],
  "delete-horizontal-space": ["alt+\\"],
  "transpose-chars": ["ctrl+t"],
  "transpose-words": ["alt+t"],
  "upcase-word": ["alt+u"],
  "downcase-word": ["alt+l"],
  "capitalize-word": ["alt+c"],
  "kill-line": ["ctrl+k"],
  "backward-kill-line": ["ctrl+x backspace"],
  "unix-line-discard": ["ctrl+u"],
  "kill-word": ["alt+d", "ctrl+delete"],
  "backward-kill-word": ["alt+backspace", "ctrl+backspace"],
  "unix-word-rubout": ["ctrl+w"],
  "yank": ["ctrl+y"],
  "yank-pop": ["alt+y"],
  "yank-last-arg": ["alt+.", "alt+_"],
  "undo": ["ctrl+_", "ctrl+/", "ctrl+-", "ctrl+x ctrl+u"],
  "redo": ["ctrl+alt+_", "ctrl+^", "ctrl+shift+z"],
  "revert-line": ["alt+r"],
  "digit-argument": [..."0123456789-"].map((digit) => `alt+${digit}`),
  "abort": ["ctrl+g", "escape", "ctrl+["],
  "clear-screen": ["ctrl+l"],
  "up-line-or-history": ["ctrl+p", "up"],
  "down-line-or-history": ["ctrl+n", "down"],
  "beginning-of-history": ["alt+<"],
  "end-of-history": ["alt+>"],
  "history-search-backward": ["pageup", "alt+p"],
  "history-search-forward": ["pagedown", "alt+n"],
  "reverse-search-history": ["ctrl+r"],
  "forward-search-history": ["ctrl+s"],
  "complete": ["tab", "ctrl+i"],
  "complete-backward": ["shift+tab"],
  "possible-completions": ["alt+?", "alt+="],
  "insert-completions": ["alt+*"],
  "set-mark": ["ctrl+space", "ctrl+@", "alt+space"],
  "exchange-point-and-mark": ["ctrl+x ctrl+x"],
  "yank-nth-arg": ["ctrl+alt+y"],
  "insert-comment": ["alt+#"],
  "operate-and-get-next": ["ctrl+o"],
  "overwrite-mode": ["insert"],
  "start-kbd-macro": ["ctrl+x ("],
  "end-kbd-macro": ["ctrl+x )"],
  "call-last-kbd-macro": ["ctrl+x e"],
  "re-read-init-file": ["ctrl+x ctrl+r"],
  "edit-and-execute-command": ["ctrl+x ctrl+e"],
};

/** Commands by their chords, with spaces between those of a sequence. */
export const DEFAULT_KEYS: ReadonlyMap<string, CommandName> = new Map(
  Object.entries(CHORDS).flatMap(([command, chords]) =>
    chords.map((chord) => [chord, command as CommandName])
  ),
);

/** The default keys for text that may have no line break. */
export const ONE_LINE_KEYS: ReadonlyMap<string, CommandName> = new Map(
  [...DEFAULT_KEYS].filter(([, command]) => command !== "insert-newline"),
);
