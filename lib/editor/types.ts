import type { InputOptions } from "../input/options.ts";
import type { Chord } from "../decoder/types.ts";
import type { History } from "./history/history.ts";

/** The editor's commands, by readline's names where it has them. */
export type CommandName =
  | "beginning-of-line"
  | "end-of-line"
  | "forward-char"
  | "backward-char"
  | "forward-word"
  | "backward-word"
  | "character-search"
  | "character-search-backward"
  | "self-insert"
  | "quoted-insert"
  | "tab-insert"
  | "insert-newline"
  | "accept-line"
  | "accept-hint"
  | "delete-char"
  | "backward-delete-char"
  | "delete-horizontal-space"
  | "transpose-chars"
  | "transpose-words"
  | "upcase-word"
  | "downcase-word"
  | "capitalize-word"
  | "kill-line"
  | "backward-kill-line"
  | "unix-line-discard"
  | "kill-whole-line"
  | "kill-word"
  | "backward-kill-word"
  | "unix-word-rubout"
  | "yank"
  | "yank-pop"
  | "yank-last-arg"
  | "undo"
  | "redo"
  | "revert-line"
  | "digit-argument"
  | "abort"
  | "clear-screen"
  | "previous-history"
  | "next-history"
  | "up-line-or-history"
  | "down-line-or-history"
  | "beginning-of-history"
  | "end-of-history"
  | "history-search-backward"
  | "history-search-forward"
  | "reverse-search-history"
  | "forward-search-history"
  | "complete"
  | "menu-complete-backward"
  | "vi-movement-mode";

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

/** A command, a function, or `null` for nothing. Keys wait for a promise. */
export type Binding = CommandName | ((line: EditableLine) => unknown) | null;

/** Replacements for the word before the cursor, or for the text from `start`. */
export type Completions =
  | readonly string[]
  | { readonly start: number; readonly candidates: readonly string[] };

/** Options for a {@linkcode LineEditor}, and for each line that it reads. */
export interface LineEditorOptions extends InputOptions {
  /** A `History`, or entries to start one from, oldest first. */
  history?: History | readonly string[];
  /** Gives candidates for Tab. `word` runs from white space to the cursor. */
  complete?(
    word: string,
    line: { text: string; cursor: number },
  ): Completions | Promise<Completions>;
  /** Gives dim text to show after the line while the cursor is at its end. */
  hint?(text: string): string | null | undefined;
  /** Gives the text with colours added. Any other change is ignored. */
  highlight?(text: string): string;
  /** With `false`, Enter adds a line break and editing goes on. */
  isComplete?(text: string): boolean;
  /** The prompt of each line after the first. */
  continuation?: string;
  /** The text to start with. */
  initial?: string;
  /**
   * The style of keys.
   *
   * @default {"emacs"}
   */
  mode?: "emacs" | "vi";
  /** What keys do, by chord, or by chords with spaces between. */
  bindings?: Readonly<Partial<Record<Chord, Binding>>>;
  /**
   * `"enhanced"` lets terminals that can do so report Shift-Enter. It is the
   * default when there is an `isComplete`.
   */
  keyboard?: "legacy" | "enhanced";
}
