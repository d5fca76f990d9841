import { IS_WINDOWS } from "./runtime.ts";

/** Any time above 0 will do, but on these systems another thread may have to poll. */
const WAIT_MS = IS_WINDOWS || Deno.build.os === "darwin" ? 2 : 0.01;

/**
 * Resolves once Deno has polled for input and signals. It does not keep the process alive.
 * Deno cannot be told to poll, but only a poll notices that `Atomics.waitAsync` has timed
 * out. `setTimeout` would not do, since a timer that is due runs with no poll before it.
 */
export function nextPoll(): Promise<unknown> {
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  const { value: timedOut } = Atomics.waitAsync(neverNotified, 0, 0, WAIT_MS);
  return Promise.resolve(timedOut);
}
