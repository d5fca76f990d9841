import { builtin, IS_WINDOWS } from "../../runtime.ts";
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

/** Any time above 0 will do, but on these systems another thread may have to poll. */
const WAIT_MS = IS_WINDOWS || Deno.build.os === "darwin" ? 2 : 0.01;

/**
 * Acts once Deno has polled every stream that is reading, and returns a way to cancel.
 * Deno cannot be told to poll, but only a poll notices that `Atomics.waitAsync` has timed
 * out. `setTimeout` would not do, since a timer that is due runs with no poll before it.
 */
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
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  const { value: timedOut } = Atomics.waitAsync(neverNotified, 0, 0, WAIT_MS);
  Promise.resolve(timedOut).then(() => {
    if (isCancelled) return;
    // The streams that the poll found ready are read before this.
    immediate = setImmediate(() => {
      cancel();
      action();
    });
  });
  return cancel;
}
