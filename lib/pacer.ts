import { clockTime, delay } from "./timer.ts";

/**
 * Pauses a loop over a stream now and then. A stream that never has to wait would
 * otherwise keep keys, timers and signals from being handled.
 */
export class Pacer {
  readonly #sliceMs: number;
  #pauseAt: number;

  /** `sliceMs` is how long the loop may run between two pauses. */
  constructor(sliceMs: number) {
    this.#sliceMs = sliceMs;
    this.#pauseAt = clockTime() + sliceMs;
  }

  get isDue(): boolean {
    return clockTime() >= this.#pauseAt;
  }

  /** Lets the event loop run, and then starts the next slice. */
  async pause(signal?: AbortSignal): Promise<void> {
    await delay(0, signal);
    this.#pauseAt = clockTime() + this.#sliceMs;
  }
}
