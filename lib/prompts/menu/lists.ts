// The list for each query. Each way of giving a menu its choices has a class.

import type { Session } from "../../loop/session.ts";
import type { Choices } from "./choices.ts";
import { Matcher, type Ranking } from "./filter/matcher.ts";
import type { Menu } from "./menu.ts";

export interface List {
  readonly query: string;
  readonly choices: Choices;
  /** The indexes of the rows to show, in order. */
  readonly matches: readonly number[];
  /** Why the application gave no choices, or no more. */
  readonly failure?: string;
  /** When choices began to arrive, while more still may. */
  readonly growingSince?: number;
}

export interface Lists {
  /** When the slow code began that is still at work, if any is. */
  readonly busySince?: number;
  /** When `now` will have something new for the same query. */
  readonly deadline?: number;
  /** The list for a query or, having asked for it, nothing yet. */
  now(query: string): List | undefined;
  /** The list for a query, however long that takes, and until it is enough. */
  later(
    query: string,
    signal: AbortSignal,
    isEnough?: (growing: List) => boolean,
  ): Promise<List>;
  /** Has the application asked again, even for the same query. */
  forget?(): void;
}

/** Choices in an array, which a filter may narrow. */
export class Filtered implements Lists {
  readonly #choices: Choices;
  readonly #matcher?: Matcher;
  #underWay?: { readonly query: string; readonly ranking: Ranking };

  constructor({ choices, filter }: Menu) {
    this.#choices = choices;
    if (filter) this.#matcher = new Matcher(choices.all, filter);
  }

  get deadline(): number | undefined {
    return this.#underWay && 0;
  }

  now(query: string): List | undefined {
    const choices = this.#choices;
    if (!this.#matcher) {
      return { query, choices, matches: [...choices.all.keys()] };
    }
    if (this.#underWay?.query !== query) {
      this.#underWay = { query, ranking: this.#matcher.rank(query) };
    }
    const { done, value } = this.#underWay.ranking.next();
    if (!done) return undefined;
    this.#underWay = undefined;
    return { query, choices, matches: value };
  }

  later(query: string): Promise<List> {
    let list;
    while (!(list = this.now(query)));
    return Promise.resolve(list);
  }
}

export async function listsOf(session: Session, menu: Menu): Promise<Lists> {
  if (menu.source) {
    return new (await import("./searched.ts")).Searched(session, menu);
  }
  if (!menu.iterable) return new Filtered(menu);
  const { Growing } = await import("./growing.ts");
  return new Growing(session, menu, new Filtered(menu));
}
