// Lists of the choices that have arrived so far.

import type { Session } from "../../loop/session.ts";
import { clockTime, delay } from "../../timer.ts";
import { Arrivals } from "./arrivals.ts";
import type { Filtered, List, Lists } from "./lists.ts";
import type { Menu } from "./menu.ts";

/** Ranking rests for this many times as long as it took, so that more can come. */
const REST_FACTOR = 3;
/** How often a key that waits for more choices looks again. */
const LOOK_MS = 20;

export class Growing implements Lists {
  readonly #menu: Menu;
  readonly #filtered: Filtered;
  readonly #arrivals: Arrivals;
  #last?: List;
  /** How many choices there were for that list, and when another is due. */
  #count = 0;
  #restUntil = 0;

  constructor(session: Session, menu: Menu, filtered: Filtered) {
    const { iterable, choices, ended } = menu;
    this.#menu = menu;
    this.#filtered = filtered;
    const arrivals = this.#arrivals = new Arrivals(iterable!, ended);
    const wake = (): void => {
      const isNews = choices.all.length === this.#count + 1;
      if (isNews || arrivals.isOver) session.wake();
    };
    session.lend(() => arrivals.addTo(choices, wake), ended);
  }

  get busySince(): number | undefined {
    return this.#arrivals.isOver ? undefined : this.#arrivals.since;
  }

  get deadline(): number | undefined {
    return this.#menu.choices.all.length > this.#count
      ? this.#restUntil
      : undefined;
  }

  now(query: string): List {
    this.#arrivals.check();
    const [last, start] = [this.#last, clockTime()];
    const growingSince = this.busySince;
    const isDue = start >= (this.deadline ?? Infinity);
    if (last?.query === query && last.growingSince === growingSince && !isDue) {
      return last;
    }
    const list = this.#filtered.now(query);
    const end = clockTime();
    this.#count = list.choices.all.length;
    this.#restUntil = end + (end - start) * REST_FACTOR;
    return this.#last = {
      ...list,
      growingSince,
      failure: this.#arrivals.failure,
    };
  }

  async later(
    query: string,
    signal: AbortSignal,
    isEnough?: (growing: List) => boolean,
  ): Promise<List> {
    while (true) {
      const list = this.now(query);
      if (list.growingSince === undefined || isEnough?.(list)) return list;
      await delay(LOOK_MS, signal);
      signal.throwIfAborted();
    }
  }
}
