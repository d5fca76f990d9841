export type Timer = ReturnType<typeof setTimeout>;

/** Deno takes about 10 ms to load its timers, even just to clear nothing. */
export function cancel(timer: Timer | undefined): void {
  if (timer !== undefined) clearTimeout(timer);
}

export function delay(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
