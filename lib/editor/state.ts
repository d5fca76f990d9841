import type { KeyEvent } from "../decoder/types.ts";
import type { PromptState } from "../loop/prompt.ts";
import type { Buffer } from "./buffer.ts";
import type { CommandName, LineEditorOptions } from "./types.ts";

export type Direction = 1 | -1;

/** What a command leaves for the very next one to carry on. */
export type Streak =
  | { kind: "kill" }
  | { kind: "yank"; length: number }
  | { kind: "last-arg"; origin: Buffer; index: number; word?: number }
  | { kind: "prefix"; prefix: string }
  | { kind: "column"; column: number };

/** An incremental search of the history. */
export interface Search {
  readonly query: string;
  readonly direction: Direction;
  readonly hasFailed: boolean;
  readonly origin: EditorState;
}

/** A list of completions on the screen. */
export interface CompletionList {
  readonly candidates: readonly string[];
  /** The cells that the widest candidate takes. */
  readonly width: number;
  /** Where the word starts, and the buffer before any candidate was put in. */
  readonly start: number;
  readonly origin: Buffer;
  /** The candidate now in the line, or -1. */
  readonly index: number;
}

/** A vi command that changed the line, for `.` to repeat. */
export interface ViChange {
  readonly keys: string;
  readonly count: number;
  readonly typed: string;
}

export interface Vi {
  /** The keys of an unfinished command in normal mode. */
  readonly keys: string;
  /** Set in insert mode: where and how it began. */
  readonly insertion?: {
    readonly origin: Buffer;
    readonly historyIndex: number;
    readonly start: number;
    readonly change?: ViChange;
  };
  readonly lastChange?: ViChange;
  readonly lastFind?: string;
}

/** What one editor remembers from line to line. */
export interface Memory {
  /** The kill ring, oldest first, and the entry that a yank inserts. */
  readonly kills: readonly string[];
  readonly killIndex: number;
  readonly lastQuery: string;
}

export interface EditorState extends PromptState<string> {
  readonly buffer: Buffer;
  readonly memory: Memory;
  readonly history: readonly string[];
  /** The entry being edited; `history.length` is the new line. */
  readonly historyIndex: number;
  /** Lines that were left for others, with their edits. */
  readonly drafts: ReadonlyMap<number, Buffer>;
  readonly clears: number;
  readonly streak?: Streak;
  /** The numeric argument so far, such as "-" or "12". */
  readonly argument?: string;
  /** The first chords of a binding that has several. */
  readonly chords?: string;
  /** A command that wants one more key. */
  readonly awaiting?: (state: EditorState, key: KeyEvent) => EditorState;
  readonly search?: Search;
  readonly list?: CompletionList;
  /** Completions that have been asked for. */
  readonly task?: Promise<(state: EditorState) => EditorState>;
  readonly vi?: Vi;
}

/** How a command was called. */
export interface Call {
  readonly key: KeyEvent;
  readonly count: number;
  readonly hasCount: boolean;
  /** The state before the key, with its streak, argument and list. */
  readonly previous: EditorState;
  readonly options: LineEditorOptions;
}

export type Command = (state: EditorState, call: Call) => EditorState;

export type Commands = Partial<Record<CommandName, Command>>;

/** A command that changes only the buffer. */
export function onBuffer(
  change: (buffer: Buffer, call: Call) => Buffer,
): Command {
  return (state, call) => ({ ...state, buffer: change(state.buffer, call) });
}
