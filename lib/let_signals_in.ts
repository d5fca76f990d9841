import { nextPoll } from "./next_poll.ts";
import { after, cancel, delay, LONGEST_MS, SIGNAL_MS } from "./timer.ts";

/**
 * Gives a signal time to arrive, and resolves once its listeners have heard it, or
 * once `stop` aborts. On a busy machine, a timer alone can run before the listeners.
 */
export async function letSignalsIn(
  ms: number = SIGNAL_MS,
  stop?: AbortSignal,
): Promise<void> {
  await delay(ms, stop);
  if (stop?.aborted) return;
  const keepAlive = after(LONGEST_MS, () => {});
  // Twice: a thread of Deno's passes signals on, and may not run until we first wait.
  await nextPoll();
  await nextPoll();
  cancel(keepAlive);
}
