// The list for each query. Each way of giving a menu its choices has a class.

import type { Choices } from "../choices.ts";

export interface List {
  readonly query: string;
  readonly choices: Choices;
  /** The indexes of the rows to show, in order. */
  readonly matches: readonly number[];
  /** Why the application gave no choices, or no more. */
  readonly failure?: string;
  /** A stream had more choices than these, which were not read. */
  readonly isCut?: boolean;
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
