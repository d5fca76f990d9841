import type { KeyEvent, PasteEvent } from "../decoder/types.ts";
import type { PromptState } from "../loop/prompt.ts";
import { nextBoundary, previousBoundary } from "../screen/graphemes.ts";
import { type Buffer, textOf } from "./buffer.ts";
import type { Variables } from "./inputrc/variables.ts";
import type { CommandName } from "./keys/program_bindings.ts";
import type { Candidate, LineEditorOptions } from "./types.ts";

/** A key or a paste, from the person or from a macro. */
export type Stroke = KeyEvent | PasteEvent;

export type Direction = 1 | -1;

/**
 * What a command leaves for the very next command to continue, such as a run of
 * kills.
 */
export type Streak =
  | { kind: "kill" }
  | { kind: "unlisted" }
  | { kind: "yank"; length: number }
  | { kind: "last-arg"; origin: Buffer; index: number; word?: number }
  | { kind: "prefix"; prefix: string }
  | { kind: "column"; column: number };

/** The numeric argument so far. It is open until its first digit. */
export interface Argument {
  readonly sign: Direction;
  readonly size: number;
  readonly phase: "open" | "digits" | "closed";
}

/** An incremental search of the history. */
export interface Search {
  readonly query: string;
  readonly direction: Direction;
  readonly spell: (text: string) => string;
  /** Enter ends only the search, and does not accept the line. */
  readonly takesEnter?: boolean;
  readonly hasFailed: boolean;
  readonly origin: EditorState;
}

/** A list of completions on the screen. */
export interface CompletionList {
  readonly candidates: readonly Candidate[];
  /** The cells that the widest label takes, and the widest description. */
  readonly width: number;
  readonly descriptionWidth: number;
  /** Where the word starts, and the buffer before any candidate was put in. */
  readonly start: number;
  readonly origin: Buffer;
  /** Whether text after the cursor counts as part of a candidate that it repeats. */
  readonly skipsText: boolean;
  /** The candidate now in the line, or -1. */
  readonly index: number;
  /**
   * Set by readline's `menu-complete`: the candidates' common prefix, which has
   * a place of its own between the last candidate and the first.
   */
  readonly stem?: string;
}

/** A vi command that changed the line, for `.` to repeat. */
export interface ViChange {
  readonly keys: string;
  readonly count: number;
  readonly hasCount?: boolean;
  /** How many characters were erased before the typed text, and deleted after it. */
  readonly erased?: number;
  readonly deleted?: number;
  readonly typed: string;
}

/** One stay in insert mode: where and how it began. */
export interface Insertion {
  /** The line before the insertion, with the cursor where an undo leaves it. */
  readonly origin: Buffer;
  readonly historyIndex: number;
  readonly start: number;
  readonly change: ViChange;
}

export interface Vi {
  /** The keys of an unfinished command in normal mode. */
  readonly keys: string;
  /** Set in insert mode. */
  readonly insertion?: Insertion;
  /** The line as it was first typed, which is how far "U" undoes. */
  readonly typed?: Buffer;
  readonly marks?: Readonly<Record<string, number>>;
}

/** What one editor remembers from line to line. */
export interface Memory {
  /** The kill ring, oldest first, and the entry that a yank inserts. */
  readonly kills: readonly string[];
  readonly killIndex: number;
  /** The newest kill is whole lines, which vi puts above or below. */
  readonly isLinewise?: boolean;
  readonly lastQuery: string;
  readonly lastChange?: ViChange;
  readonly lastFind?: string;
  /** The mode that a command has switched to. */
  readonly mode?: "emacs" | "vi";
  readonly macro?: readonly Stroke[];
  readonly recording?: readonly Stroke[];
  /** The rest of a macro that ended the last line. */
  readonly unplayed?: readonly Stroke[];
  /** The entry to start the next line on, and how many were newer than it. */
  readonly upcoming?: { readonly text: string; readonly newer: number };
}

export interface EditorState extends PromptState<string> {
  readonly buffer: Buffer;
  readonly memory: Memory;
  readonly history: readonly string[];
  /** The entry being edited; `history.length` is the new line. */
  readonly historyIndex: number;
  /** The edited entries and the new line, by index, as the person left them. */
  readonly editedEntries: ReadonlyMap<number, Buffer>;
  /** The cursor's index when Up or Down first left from inside a line. */
  readonly historyPoint?: number;
  readonly clears: number;
  readonly streak?: Streak;
  readonly argument?: Argument;
  /** The first keys of a binding that has several. */
  readonly prefix?: readonly KeyEvent[];
  /** When the prefix times out and acts alone, if it has an action of its own. */
  readonly prefixExpiry?: number;
  readonly mark?: number;
  readonly isOverwriting?: boolean;
  /** What a command wants done after it: strokes played, or `$EDITOR` run. */
  readonly replay?: readonly Stroke[];
  readonly wantsEditor?: boolean;
  /** A command that wants one more key. */
  readonly awaiting?: (state: EditorState, key: KeyEvent) => EditorState;
  readonly search?: Search;
  readonly list?: CompletionList;
  /** Set while `complete` runs. Resolves to a function that applies the candidates. */
  readonly pendingCompletion?: Promise<(state: EditorState) => EditorState>;
  readonly vi?: Vi;
}

/** What commands cannot do by changing the state. */
export interface Host {
  /** Reads the `.inputrc` again, and gives the mode if the file has changed it. */
  reread(): "emacs" | "vi" | undefined;
  /** Draws the line anew, over whatever another process has written on it. */
  redraw(): void;
}

/** How a command was called. */
export interface Call {
  readonly key: KeyEvent;
  readonly count: number;
  readonly hasCount: boolean;
  /** The state before the key, with its streak, argument and list. */
  readonly previous: EditorState;
  readonly options: LineEditorOptions;
  readonly variables: Variables;
  readonly host: Host;
}

export type Command = (state: EditorState, call: Call) => EditorState;

export type Commands = Partial<Record<CommandName, Command>>;

/** A command that changes only the buffer. */
export function onBuffer(
  change: (buffer: Buffer, call: Call) => Buffer,
): Command {
  return (state, call) => ({ ...state, buffer: change(state.buffer, call) });
}

/** The nearest grapheme boundary at or before an index that edits may have outdated. */
export function nearestPlace(text: string, index: number): number {
  if (index >= text.length) return text.length;
  return previousBoundary(text, nextBoundary(text, index));
}

export function markOf({ buffer, mark = 0 }: EditorState): number {
  return nearestPlace(textOf(buffer), mark);
}
