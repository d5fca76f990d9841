import { nextPoll } from "../../next_poll.ts";
import { builtin } from "../../runtime.ts";
import { LONGEST_MS } from "../../timer.ts";

interface Timers {
  setImmediate(action: () => void): unknown;
  clearImmediate(immediate: unknown): void;
  setTimeout(action: () => void, ms: number): unknown;
  clearTimeout(timer: unknown): void;
}

export function timers(): Timers {
  return builtin<Timers>("node:timers");
}

/** Acts once Deno has polled every stream that is reading, and returns a way to cancel. */
export function afterPoll(action: () => void): () => void {
  const { setImmediate, clearImmediate, setTimeout, clearTimeout } = timers();
  const keepAlive = setTimeout(() => {}, LONGEST_MS);
  let immediate: unknown;
  let isCancelled = false;
  const cancel = (): void => {
    isCancelled = true;
    clearTimeout(keepAlive);
    clearImmediate(immediate);
  };
  nextPoll().then(() => {
    if (isCancelled) return;
    // The streams that the poll found ready are read before this.
    immediate = setImmediate(() => {
      cancel();
      action();
    });
  });
  return cancel;
}
