/**
 * Aborts `follower` when any of the signals does, until disposal. It stands in for
 * `AbortSignal.any`, whose result a long-lived signal would never free.
 */
export function followSignals(
  follower: AbortController,
  optional: readonly (AbortSignal | undefined)[],
): Disposable {
  const signals = optional.filter((each) => !!each);
  const abort = (): void =>
    follower.abort(signals.find(({ aborted }) => aborted)!.reason);
  if (signals.some(({ aborted }) => aborted)) abort();
  for (const signal of signals) signal.addEventListener("abort", abort);
  return {
    [Symbol.dispose](): void {
      for (const signal of signals) signal.removeEventListener("abort", abort);
    },
  };
}
