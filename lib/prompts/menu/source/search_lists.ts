// Choices from a function of the query, which typing never waits for.

import { reasonOf } from "../../../check.ts";
import { clockTime } from "../../../timer.ts";
import {
  type Choice,
  Choices,
  type ChoiceSource,
  type Heading,
} from "../choices.ts";
import type { List, Lists } from "./lists.ts";
import type { SourceHost } from "./source.ts";

interface SearchSetup {
  readonly search: ChoiceSource;
  readonly hasGroups: boolean;
  /** How long typing must pause before the function is called. */
  readonly debounceMs: number;
  /** Aborts when the menu ends. */
  readonly ended: AbortSignal;
}

interface Reply {
  readonly given: readonly (Choice | Heading)[];
  readonly failure?: string;
}

/** A call of the function for choices. */
interface Request {
  readonly query: string;
  readonly since: number;
  readonly controller: AbortController;
  reply?: Reply;
  settled?: Promise<void>;
}

function failed(error: unknown): Reply {
  return { given: [], failure: reasonOf(error) };
}

export class SearchLists implements Lists {
  readonly #host: SourceHost;
  readonly #search: SearchSetup;
  #last?: List;
  #request?: Request;
  /** The query that is waiting for typing to pause. */
  #due?: { readonly query: string; readonly at: number };
  #hasCalled = false;

  constructor(host: SourceHost, search: SearchSetup) {
    this.#host = host;
    this.#search = search;
  }

  get busySince(): number | undefined {
    return this.#request?.since;
  }

  get deadline(): number | undefined {
    return this.#due?.at;
  }

  now(
    query: string,
    pauseMs: number = this.#search.debounceMs,
  ): List | undefined {
    if (this.#due?.query !== query) this.#due = undefined;
    if (this.#request?.query !== query) this.#abort();
    if (this.#last?.query === query) return this.#last;
    if (!this.#request && this.#hasCalled && pauseMs > 0) {
      this.#due ??= { query, at: clockTime() + pauseMs };
      if (clockTime() < this.#due.at) return undefined;
    }
    this.#due = undefined;
    this.#hasCalled = true;
    this.#request ??= this.#call(query);
    const { reply } = this.#request;
    if (!reply) return undefined;
    this.#request = undefined;
    const found = new Choices(reply.given, this.#search.hasGroups);
    const matches = [...found.all.keys()];
    this.#last = {
      query,
      choices: found,
      matches,
      failure: reply.failure,
    };
    return this.#last;
  }

  async later(query: string, signal: AbortSignal): Promise<List> {
    signal.addEventListener("abort", () => this.#abort());
    if (!this.now(query, 0)) await this.#request!.settled;
    signal.throwIfAborted();
    return this.now(query)!;
  }

  forget(): void {
    this.#last = undefined;
  }

  #abort(): void {
    this.#request?.controller.abort();
    this.#request = undefined;
  }

  #call(query: string): Request {
    const { search, ended } = this.#search;
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, ended]);
    const request: Request = { query, controller, since: clockTime() };
    const arrive = (reply: Reply): void => {
      request.reply = reply;
      this.#host.wake();
    };
    try {
      const result = this.#host.lend(() => {
        const given = search(query, { signal });
        return Array.isArray(given) ? given : Promise.resolve(given);
      }, signal);
      if (Array.isArray(result)) {
        return { ...request, reply: { given: result } };
      }
      const reply = result.then((given) => ({ given }), failed);
      request.settled = reply.then(arrive);
    } catch (error) {
      request.reply = failed(error);
    }
    return request;
  }
}
