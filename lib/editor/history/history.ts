// The entries in memory. file.ts keeps them on disk, and recall.ts walks them.

import { checkInteger, invalid, reasonOf } from "../../check.ts";
import { HistoryError } from "../../errors.ts";
import { toPath } from "../../paths.ts";
import { visible } from "../../screen/spans.ts";
import type { HistoryFile } from "./file.ts";

/** Options for a {@linkcode History}. */
export interface HistoryOptions {
  /**
   * How many of the newest entries to keep.
   *
   * @default {10000}
   */
  limit?: number;
  /**
   * Called when the file cannot be read or written; the entries stay in memory.
   * By default the first such error is printed on stderr.
   */
  onError?(error: HistoryError): void;
}

const DEFAULT_LIMIT = 10_000;

/**
 * The lines that a {@linkcode LineEditor} has accepted.
 *
 * @example
 * ```ts
 * import { History, LineEditor } from "@ttykit/ttykit";
 *
 * const history = await History.open(".repl_history", { limit: 500 });
 * await new LineEditor({ history }).readLine("> ");
 * ```
 */
export class History {
  readonly #limit: number;
  readonly #onError?: HistoryOptions["onError"];
  #entries: string[];
  #file?: HistoryFile;
  #writing: Promise<unknown> = Promise.resolve();
  #hasWarned = false;

  /** A history in memory only. The default limit is raised to fit `entries`. */
  constructor(entries: readonly string[] = [], options: HistoryOptions = {}) {
    if (
      !Array.isArray(entries) ||
      !entries.every((entry) => typeof entry === "string")
    ) {
      throw invalid("history", entries, "a History or an array of strings");
    }
    this.#limit = checkInteger(
      "limit",
      options.limit ?? DEFAULT_LIMIT + entries.length,
      1,
    );
    this.#onError = options.onError;
    this.#entries = entries.slice(-this.#limit);
  }

  /**
   * Loads a history file, to which each new entry is then appended. The file
   * need not exist yet. Needs `--allow-read` and `--allow-write` for it.
   */
  static async open(
    path: string | URL,
    options: HistoryOptions = {},
  ): Promise<History> {
    const name = toPath("a history file", path);
    const history = new History([], options);
    const { HistoryFile } = await import("./file.ts");
    const file = new HistoryFile(name, history.#limit);
    history.#file = file;
    try {
      history.#entries = (await file.read()).slice(-history.#limit);
    } catch (error) {
      history.#report("read", error);
    }
    return history;
  }

  /** A copy of the entries, oldest first. */
  get entries(): string[] {
    return this.#entries.slice();
  }

  /** Adds an entry and saves it, unless it is blank or repeats the last entry. */
  async add(entry: string): Promise<void> {
    if (typeof entry !== "string") {
      throw invalid("a history entry", entry, "a string");
    }
    if (entry.trim() === "" || entry === this.#entries.at(-1)) return;
    if (this.#entries.push(entry) > this.#limit) this.#entries.shift();
    const written = this.#writing.then(() => this.#file?.append(entry));
    this.#writing = Promise.allSettled([written]);
    try {
      await written;
    } catch (error) {
      this.#report("write", error);
    }
  }

  #report(action: string, cause: unknown): void {
    const path = Deno.inspect(this.#file!.path);
    const error = new HistoryError(
      `Cannot ${action} the history file ${path}: ${reasonOf(cause)}`,
      { cause },
    );
    if (this.#onError) this.#onError(error);
    else if (!this.#hasWarned) console.error(visible(error.message));
    this.#hasWarned = true;
  }
}

export function historyOf(history?: History | readonly string[]): History {
  return history instanceof History ? history : new History(history);
}
