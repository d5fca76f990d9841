// Deno cannot be told to poll a terminal. It polls between passes of the event loop,
// so to be sure that no input has come, we wait for enough passes.

import { builtin, IS_WINDOWS } from "../../runtime.ts";

interface Timers {
  setImmediate(action: () => void): unknown;
  clearImmediate(immediate: unknown): void;
}

/**
 * An event loop that never sleeps polls once in 61 passes. A timer would not do,
 * since a timer that is already due runs with no poll before it.
 */
const PASSES = 64;
/** On these systems another thread may poll, which takes time and not passes. */
const THREAD_MS = IS_WINDOWS || Deno.build.os === "darwin" ? 2 : 0;

/** Acts once Deno has polled every stream that is reading. Returns a way to cancel. */
export function afterPoll(action: () => void): () => void {
  const { setImmediate, clearImmediate } = builtin<Timers>("node:timers");
  const until = performance.now() + THREAD_MS;
  let left = PASSES;
  const pass = (): void => {
    if (performance.now() < until || --left > 0) next = setImmediate(pass);
    else action();
  };
  let next = setImmediate(pass);
  return () => clearImmediate(next);
}
