export type Timer = ReturnType<typeof setTimeout>;

/** The longest wait that a timer or `poll` can take. */
export const LONGEST_MS = 0x7fffffff;

/** Time for a signal that is already on its way to reach its listeners. */
export const SIGNAL_MS = 50;

/** Where the time and the timers come from. */
export interface Clock {
  now(): number;
  setTimeout(action: () => void, ms: number): Timer;
  clearTimeout(timer: Timer): void;
}

/** The timers are looked up at each call, since Deno loads them when first touched. */
let clock: Clock = {
  now: performance.now.bind(performance),
  setTimeout: (action, ms) => setTimeout(action, ms),
  clearTimeout: (timer) => clearTimeout(timer),
};

/** The time in milliseconds, which fake timers that come later do not stop. */
export function clockTime(): number {
  return clock.now();
}

/** Keeps using the present timers, even if a test fakes the global ones later. */
export function keepRealTimers(): void {
  clock = {
    now: clock.now,
    setTimeout: setTimeout.bind(globalThis),
    clearTimeout: clearTimeout.bind(globalThis),
  };
}

/** Runs on another clock until disposal, so that ttykit's own tests can drive time. */
export function useClock(other: Clock): Disposable {
  const before = clock;
  clock = other;
  return { [Symbol.dispose]: () => void (clock = before) };
}

export function after(ms: number, action: () => void): Timer {
  return clock.setTimeout(action, ms);
}

/** Deno takes about 10 ms to load its timers, even just to clear nothing. */
export function cancel(timer: Timer | undefined): void {
  if (timer !== undefined) clock.clearTimeout(timer);
}

/** Resolves after a time, or as soon as the signal aborts. */
export function delay(ms: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const end = (): void => {
      cancel(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = after(Math.max(ms, 0), end);
    signal?.addEventListener("abort", end);
  });
}

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export async function abortable<T>(
  work: T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  if (!signal) return await work;
  const aborted = Promise.withResolvers<never>();
  const abort = (): void => aborted.reject(signal.reason);
  if (signal.aborted) abort();
  signal.addEventListener("abort", abort);
  try {
    return await Promise.race([aborted.promise, work]);
  } finally {
    signal.removeEventListener("abort", abort);
  }
}

/** Stops the whole thread, timers and listeners too. */
export function block(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
