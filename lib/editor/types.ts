import type { Chord } from "../decoder/types.ts";
import type { PromptOptions } from "../loop/options.ts";
import type { History } from "./history/history.ts";
import type { Binding } from "./keys/program_bindings.ts";

/** A candidate that is listed as something other than what it inserts. */
export interface Candidate {
  /** What to insert. */
  readonly value: string;
  /** What to list, in place of the value. */
  readonly label?: string;
  /** Text beside it in the list, in the theme's `muted` colour. */
  readonly description?: string;
}

/** Replacements for the word before the cursor, or for the text from `start`. */
export type Completions<C extends string | Candidate = string> =
  | readonly C[]
  | { readonly start: number; readonly candidates: readonly C[] };

/** The line that is to be completed. */
export interface CompletionContext {
  /** The whole text. */
  text: string;
  /** The cursor, as an index into `text`. */
  cursor: number;
  /** The editor's `wordBreaks`, if it has any. */
  wordBreaks?: string;
  /** The person's `.inputrc` sets `completion-ignore-case`. */
  ignoreCase?: boolean;
  /** The file sets `completion-map-case` as well, so `-` and `_` are alike. */
  mapCase?: boolean;
  /** The file sets `match-hidden-files`, so a name's first dot need not be typed. */
  matchHidden?: boolean;
  /**
   * The folders that get no slash: `"all"` if `mark-directories` is off, or
   * `"links"` if `mark-symlinked-directories` is.
   */
  unmarked?: "all" | "links";
}

/** Options for a {@linkcode LineEditor}, and for each line that it reads. */
export interface LineEditorOptions extends PromptOptions {
  /** A `History`, or entries to start one from, oldest first. */
  history?: History | readonly string[];
  /**
   * Gives candidates for Tab. `word` is the text before the cursor, back to the
   * nearest white space or character of `wordBreaks`.
   */
  complete?(
    word: string,
    line: CompletionContext,
  ):
    | Completions<string | Candidate>
    | Promise<Completions<string | Candidate>>;
  /**
   * Characters after which the word for `complete` starts, as it does after
   * white space. With `"(."`, the word of `count(users.na` is `na`.
   */
  wordBreaks?: string;
  /**
   * Shows the newest history entry that starts with the line, dimmed. Right or
   * End takes it, and Alt-F one word.
   */
  suggest?: boolean;
  /**
   * Follows readline's settings in this file or, with `true`, in the person's
   * own. It reads only what permissions already allow.
   */
  inputrc?: boolean | string | URL;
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
  /** The style of keys. By default the `inputrc`'s, or else `"emacs"`. */
  mode?: "emacs" | "vi";
  /** What keys do, by chord, or by chords with spaces between. */
  bindings?: Readonly<Partial<Record<Chord, Binding>>>;
  /**
   * `"enhanced"` lets terminals that can do so report Shift-Enter. It is the
   * default when there is an `isComplete`.
   */
  keyboard?: "legacy" | "enhanced";
}
