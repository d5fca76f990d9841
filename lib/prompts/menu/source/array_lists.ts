// Choices in an array, which a filter may narrow.

import type { Choices } from "../choices.ts";
import { type Filter, Matcher, type Ranking } from "../filter/matcher.ts";
import type { List, Lists } from "./lists.ts";

export class ArrayLists implements Lists {
  readonly #choices: Choices;
  readonly #matcher?: Matcher;
  #underWay?: { readonly query: string; readonly ranking: Ranking };

  constructor(choices: Choices, filter: Filter) {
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
    let list = this.now(query);
    while (!list) list = this.now(query);
    return Promise.resolve(list);
  }
}
