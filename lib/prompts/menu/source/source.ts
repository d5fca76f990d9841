// Where a menu's choices come from: an array, a search or a stream.

import type { Session } from "../../../loop/session.ts";
import type { Choices, Item } from "../choices.ts";
import type { Filter } from "../filter/matcher.ts";
import type { Lists } from "./lists.ts";

/** The prompt on whose behalf the application is called. */
export type SourceHost = Pick<Session, "lend" | "wake">;

/** What is wanted of the choices to check an answer that no person typed. */
export interface Wanted {
  /** What to search for. */
  readonly queries: readonly string[];
  /** No more is read or searched for once such a choice has come. */
  isSought?(item: Item): boolean;
}

/** The choices among which an answer is looked for, or why there are none. */
export type Gathered = Choices | { readonly failure: string };

export interface Source extends Disposable {
  /** The choices that are known with no query. A stream adds to them. */
  readonly choices: Choices;
  /**
   * Whether every query narrows the same items. A search instead gives new items each
   * time, in its own order, and only the query that found a choice finds it again.
   */
  readonly hasOneList: boolean;
  /** Whether `choices` is complete from the start. */
  readonly isWhole: boolean;
  lists(host: SourceHost, filter: Filter): Lists | Promise<Lists>;
  gather(wanted: Wanted): Promise<Gathered>;
  /** Gives a promise if the terminal must be left alone for now. */
  beforeAsking?(signal?: AbortSignal): Promise<void> | undefined;
}
