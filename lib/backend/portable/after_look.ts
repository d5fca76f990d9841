// Deno has no call that looks at a terminal now. It does so between turns of its
// event loop, so to be sure that nothing has come we let enough of those pass.

import { builtin } from "../../builtin.ts";
import { IS_WINDOWS } from "../../paths.ts";

interface Timers {
  setImmediate(action: () => void): unknown;
  clearImmediate(immediate: unknown): void;
}

/**
 * A loop that never sleeps looks once in 61 turns. A timer would not do, since one
 * that is already due runs with no look before it.
 */
const TURNS = 64;
/** There another thread may do the looking, which needs time and not turns. */
const THREAD_MS = IS_WINDOWS || Deno.build.os === "darwin" ? 2 : 0;

/** Acts once any stream that is flowing has been looked at. Gives a way to cancel. */
export function afterLook(action: () => void): () => void {
  const { setImmediate, clearImmediate } = builtin<Timers>("node:timers");
  const until = performance.now() + THREAD_MS;
  let left = TURNS;
  const turn = (): void => {
    if (performance.now() < until || --left > 0) next = setImmediate(turn);
    else action();
  };
  let next = setImmediate(turn);
  return () => clearImmediate(next);
}
