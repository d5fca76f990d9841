// A prompt lends its turn to its own callbacks. A prompt that a callback starts, even
// after an `await`, goes ahead of the lender. Any other waits for the lender to end.

import { AsyncVariable } from "../backend/deno_internals.ts";
import type { Drawing } from "../terminal/protocol.ts";

export interface Loan {
  /** The prompt that lends, known by its drawing. */
  readonly lender: Drawing;
  readonly signal?: AbortSignal;
  readonly outer?: Loan;
  isOver?: boolean;
}

const current = new AsyncVariable<Loan>();

/** Runs `code` on the lender's turn, until it settles or the signal aborts. */
export function lend<T>(
  lender: Drawing,
  code: () => T,
  signal?: AbortSignal,
): T {
  const loan: Loan = { lender, signal, outer: current.get() };
  const end = (): void => {
    loan.isOver = true;
  };
  let result: T | undefined;
  try {
    result = current.run(loan, code);
    return result;
  } finally {
    if (result instanceof Promise) result.then(end, end);
    else end();
  }
}

/** The loan that the code now running is under, from this lender or from any. */
export function openLoan(lender?: Drawing): Loan | undefined {
  for (let loan = current.get(); loan; loan = loan.outer) {
    const isOpen = !loan.isOver && !loan.signal?.aborted;
    if (isOpen && loan.lender === (lender ?? loan.lender)) return loan;
  }
}

/** Set in code that a prompt waits for. It aborts if the wait is given up. */
export const waitSignal: AsyncVariable<AbortSignal> = new AsyncVariable();
