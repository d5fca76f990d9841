// Lists of the choices that have arrived so far.

import { clockTime, delay } from "../../../timer.ts";
import type { Filter } from "../filter/matcher.ts";
import { ArrayLists } from "./array_lists.ts";
import type { List, Lists } from "./lists.ts";
import type { SourceHost } from "./source.ts";
import type { StreamReader } from "./stream_reader.ts";

/**
 * After a ranking, wait this many times as long as it took, so that more
 * choices can come.
 */
const REST_FACTOR = 3;
/** How often a key that waits for more choices checks again. */
const RECHECK_MS = 20;

export class StreamLists implements Lists {
  readonly #arrived: ArrayLists;
  readonly #reader: StreamReader;
  #last?: List;
  /** How many choices there were for `#last`, and when the next ranking is due. */
  #count = 0;
  #restUntil = 0;
  /** The ranking that is under way, with the stream's state when it began. */
  #next?: Pick<List, "query" | "growingSince" | "failure" | "isCut"> & {
    readonly count: number;
    readonly start: number;
  };

  constructor(host: SourceHost, reader: StreamReader, filter: Filter) {
    this.#reader = reader;
    const { choices } = reader;
    this.#arrived = new ArrayLists(choices, filter);
    const wake = (): void => {
      const isNews = choices.all.length === this.#count + 1;
      if (isNews || reader.isOver) host.wake();
    };
    host.lend(() => reader.readAll(wake), reader.closed);
  }

  get busySince(): number | undefined {
    return this.#reader.isOver ? undefined : this.#reader.since;
  }

  get deadline(): number | undefined {
    if (this.#next) return 0;
    return this.#reader.choices.all.length > this.#count
      ? this.#restUntil
      : undefined;
  }

  now(query: string): List | undefined {
    this.#reader.check();
    const growingSince = this.busySince;
    const start = clockTime();
    const last = this.#last?.query === query ? this.#last : undefined;
    const isDue = start >= (this.deadline ?? Infinity);
    if (last && last.growingSince === growingSince && !isDue) return last;
    if (this.#next?.query !== query) {
      const { failure, isCut } = this.#reader;
      const count = this.#reader.choices.all.length;
      this.#next = { query, growingSince, failure, isCut, count, start };
    }
    const list = this.#arrived.now(query);
    if (!list) return last;
    const { count, start: began, ...facts } = this.#next;
    const end = clockTime();
    this.#next = undefined;
    this.#count = count;
    this.#restUntil = end + (end - began) * REST_FACTOR;
    this.#last = { ...list, ...facts };
    return this.#last;
  }

  async later(
    query: string,
    signal: AbortSignal,
    isEnough?: (growing: List) => boolean,
  ): Promise<List> {
    while (true) {
      const list = this.now(query);
      if (!list || this.#next) continue;
      if (list.growingSince === undefined || isEnough?.(list)) return list;
      await delay(RECHECK_MS, signal);
      signal.throwIfAborted();
    }
  }
}
