// A list is the items to show for one query. Each kind of source has a class
// that makes lists.

import type { Choices } from "../choices.ts";

export interface List {
  readonly query: string;
  readonly choices: Choices;
  /** The indexes of the items to show, in order. */
  readonly matches: readonly number[];
  /** Why the application gave no choices, or no more. */
  readonly failure?: string;
  /** A stream had more choices than these, which were not read. */
  readonly isCut?: boolean;
  /** When choices began to arrive, while more still may. */
  readonly growingSince?: number;
}

export interface Lists {
  /** When the application's code began, if it is still running. */
  readonly busySince?: number;
  /** When `now` will have something new for the same query. */
  readonly deadline?: number;
  /** The list for a query if it is ready. Otherwise asks for it, and gives undefined. */
  now(query: string): List | undefined;
  /** Waits for a query's list, until it is complete or `isEnough` accepts it. */
  later(
    query: string,
    signal: AbortSignal,
    isEnough?: (growing: List) => boolean,
  ): Promise<List>;
  /** Drops the last list, so that the same query calls the application again. */
  forget?(): void;
}
