// The list for each query: from a filter at once, or from a function in time.

import { reasonOf } from "../../check.ts";
import { type Next, Pending } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { type Choice, Choices, type Heading } from "./choices.ts";
import { Matcher } from "./matcher.ts";
import type { Menu } from "./menu.ts";
import type { Selection } from "./selection.ts";

export interface List {
  readonly query: string;
  readonly choices: Choices;
  /** The indexes of the rows to show, in order. */
  readonly matches: readonly number[];
  /** Why the function gave no choices. */
  readonly failure?: string;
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

export class Lists {
  readonly #session: Session;
  readonly #menu: Menu;
  readonly #matcher?: Matcher;
  #last?: List;
  #request?: Request;
  /** The query that is waiting for typing to pause. */
  #due?: { readonly query: string; readonly at: number };
  #hasCalled = false;

  constructor(session: Session, menu: Menu) {
    const { filter, source, choices } = menu;
    this.#session = session;
    this.#menu = menu;
    if (filter && !source) this.#matcher = new Matcher(choices.all, filter);
  }

  /** When the call began that has yet to answer, if there is one. */
  get busySince(): number | undefined {
    return this.#request?.since;
  }

  /** When `now` will do something new for the same query. */
  get deadline(): number | undefined {
    return this.#due?.at;
  }

  /** The list for a query or, having asked for it, nothing yet. */
  now(
    query: string,
    pauseMs: number = this.#menu.debounceMs,
  ): List | undefined {
    if (this.#due?.query !== query) this.#due = undefined;
    if (this.#request?.query !== query) this.#abort();
    if (this.#last?.query === query) return this.#last;
    const { choices, source } = this.#menu;
    if (!source) {
      const matches = this.#matcher?.rank(query) ?? [...choices.all.keys()];
      return this.#last = { query, choices, matches };
    }
    if (!this.#request && this.#hasCalled && pauseMs > 0) {
      this.#due ??= { query, at: performance.now() + pauseMs };
      if (performance.now() < this.#due.at) return undefined;
    }
    this.#due = undefined;
    this.#hasCalled = true;
    const { reply } = this.#request ??= this.#call(query);
    if (!reply) return undefined;
    this.#request = undefined;
    const found = new Choices(reply.given, this.#menu.limits !== undefined);
    const matches = [...found.all.keys()];
    return this.#last = {
      query,
      choices: found,
      matches,
      failure: reply.failure,
    };
  }

  /** The list for a query, however long that takes. The signal aborts its call. */
  async later(query: string, signal: AbortSignal): Promise<List> {
    signal.addEventListener("abort", () => this.#abort());
    if (!this.now(query, 0)) await this.#request!.settled;
    signal.throwIfAborted();
    return this.now(query)!;
  }

  /** Ticks from before a form went back count once the function finds them again. */
  recall<State extends { readonly selection: Selection }>(
    state: State,
  ): Next<State> {
    let { selection } = state;
    const { queries } = selection.ticks;
    if (!this.#menu.source || queries.size === 0) return state;
    return new Pending("list", state, async (signal) => {
      for (const query of queries) {
        selection = selection.meet((await this.later(query, signal)).choices);
      }
      return { ...state, selection };
    });
  }

  /** Has the function called again, even for the same query. */
  forget(): void {
    this.#last = undefined;
  }

  #abort(): void {
    this.#request?.controller.abort();
    this.#request = undefined;
  }

  #call(query: string): Request {
    const { source, ended } = this.#menu;
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, ended]);
    const request: Request = { query, controller, since: performance.now() };
    const arrive = (reply: Reply): void => {
      request.reply = reply;
      this.#session.wake();
    };
    try {
      const result = this.#session.lend(() => {
        const given = source!(query, { signal });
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
