// Watches the keys while a stream's or a listener's caller is away between two reads.
// They stay in the inbox for the next read, except for signal keys.

import type { Guard } from "../terminal/client.ts";
import { after, cancel } from "../timer.ts";
import type { Input } from "./input.ts";
import { type SignalKeys, SLOW_CODE_MS } from "./signal_keys.ts";

export class AwayWatcher {
  readonly #input: Input;
  /** None if signal keys are ordinary keys. */
  readonly #signalKeys?: SignalKeys;
  /** Cancels the timer that tells a slow caller from a quick one. */
  #timer?: Guard;
  /** The loop that reads for a slow caller, while it runs. */
  #reading?: Promise<void>;

  constructor(input: Input, signalKeys?: SignalKeys) {
    this.#input = input;
    this.#signalKeys = signalKeys;
  }

  /** The caller's code is about to run, and what it starts may read. */
  stepAside(): void {
    const { client, reader, isListening } = this.#input;
    if (reader.isClosed) return;
    // Without signal keys, keep the turn from an outer listener that would act on them.
    reader.setState(this.#signalKeys ? "aside" : "watching");
    this.#timer?.release();
    if (!this.#signalKeys && !isListening) return;
    const timer = after(SLOW_CODE_MS, () => this.#watchSlowCaller());
    this.#timer = client.guard(() => cancel(timer));
  }

  /**
   * The caller wants a key. Fails if it was interrupted or aborted meanwhile. Gives a
   * promise only if it must, so that a key that waits goes to the first who asks.
   */
  stepBack(): Promise<void> | undefined {
    const { reader } = this.#input;
    const signalKeys = this.#signalKeys;
    this.#timer?.release();
    if (signalKeys?.isInterrupted) return signalKeys.reportInterruption();
    reader.throwIfAborted();
    reader.setState("waiting");
    // A reader has one wait at a time.
    if (this.#reading) return this.#reading.then(() => this.stepBack());
    signalKeys?.takeFromDriver();
  }

  #watchSlowCaller(): void {
    const { client, reader, isListening } = this.#input;
    if (reader.state === "waiting" || this.#reading) return;
    // The body of a loop may run a child, which should find the keys in the driver.
    if (!isListening && client.hasTermios) this.#signalKeys?.leaveToDriver();
    else {
      this.#reading = this.#readWhileAway()
        // `stepBack` reports a Ctrl-C or an abort.
        .catch(() => {})
        .finally(() => this.#reading = undefined);
    }
  }

  async #readWhileAway(): Promise<void> {
    const { reader, silence, fillAll } = this.#input;
    const isAway = (): boolean =>
      reader.state === "watching" && !reader.hasEnded;
    reader.setState("watching");
    while (isAway()) {
      if (reader.hasTurn) fillAll();
      await this.#signalKeys?.actOnWaiting();
      if (isAway()) await silence.wait(Infinity, fillAll);
    }
  }
}
