/**
 * The variables of readline that apply here. Their defaults are what the editor
 * does with no file. Those of `match-hidden-files`,
 * `mark-symlinked-directories` and `show-all-if-unmodified` differ from
 * readline's.
 */
export const DEFAULT_VARIABLES = {
  "editing-mode": "emacs",
  "keyseq-timeout": 500,
  "bind-tty-special-chars": true,
  "comment-begin": "#",
  "completion-ignore-case": false,
  "completion-map-case": false,
  "match-hidden-files": false,
  "mark-directories": true,
  "mark-symlinked-directories": true,
  "disable-completion": false,
  "show-all-if-ambiguous": false,
  "show-all-if-unmodified": true,
  "menu-complete-display-prefix": false,
  "skip-completed-text": false,
  "history-preserve-point": false,
  "search-ignore-case": false,
  "enable-bracketed-paste": true,
  "show-mode-in-prompt": false,
  "emacs-mode-string": "@",
  "vi-ins-mode-string": "(ins)",
  "vi-cmd-mode-string": "(cmd)",
};

export type Variables = Readonly<typeof DEFAULT_VARIABLES>;
