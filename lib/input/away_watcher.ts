// Watches the keys while a stream's or a listener's caller is away between two reads.
// They stay in the inbox for the next read, except for signal keys.

import { Client, type Guard } from "../terminal/client.ts";
import { after, cancel, clockTime } from "../timer.ts";
import { Input } from "./input.ts";
import { SignalKeys, SLOW_CODE_MS } from "./signal_keys.ts";

/**
 * Without FFI, only the event loop can read, and a release cannot wait for that. So the
 * keys that were left unread are looked at once the terminal is back.
 */
async function actOnKeysLeft(
  client: Client,
  sendsInterrupt: boolean,
): Promise<void> {
  const onInterrupt = sendsInterrupt ? "signal" : "throw";
  using input = new Input({ onInterrupt }, false, client);
  input.reader.setState("watching");
  input.chars = client.specialChars();
  if (!await client.hasQueuedInput()) return;
  await input.catchUp();
  const diverts = (): boolean => client.interruptTask();
  await new SignalKeys(input, { diverts }).actOnWaiting();
}

export class AwayWatcher {
  readonly #input: Input;
  /** None if signal keys are ordinary keys. */
  readonly #signalKeys?: SignalKeys;
  /** The timer that tells a slow caller from a quick one. Many reads may share it. */
  #timer?: Guard;
  /** From this time on, the caller has been away for long enough to be watched. */
  #slowAt = Infinity;
  /** The loop that reads for a slow caller, while it runs. */
  #reading?: Promise<void>;

  constructor(input: Input, signalKeys?: SignalKeys) {
    this.#input = input;
    this.#signalKeys = signalKeys;
  }

  /** The caller's code is about to run, and what it starts may read. */
  stepAside(): void {
    const { reader, isListening } = this.#input;
    if (reader.isClosed) return;
    // Without signal keys, keep the turn from an outer listener that would act on them.
    reader.setState(this.#signalKeys ? "aside" : "watching");
    if (!this.#signalKeys && !isListening) return;
    this.#slowAt = clockTime() + SLOW_CODE_MS;
    this.#timer ??= this.#startTimer();
  }

  /**
   * The caller wants a key. Fails if it was interrupted or aborted meanwhile. Gives a
   * promise only if it must, so that a key that waits goes to the first who asks.
   */
  stepBack(): Promise<void> | undefined {
    const { reader } = this.#input;
    const signalKeys = this.#signalKeys;
    if (signalKeys?.isInterrupted) return signalKeys.reportInterruption();
    reader.throwIfAborted();
    reader.setState("waiting");
    // A reader has one wait at a time.
    if (this.#reading) return this.#reading.then(() => this.stepBack());
    signalKeys?.takeFromDriver();
  }

  /**
   * Has `close` end the input, and then acts on the signal keys that came unseen, as
   * they do while the caller blocks the event loop. Rejects for a Ctrl-C.
   */
  async finish(close: () => Promise<void>): Promise<void> {
    const { client, reader, sendsInterrupt, fillAll } = this.#input;
    const signalKeys = this.#signalKeys;
    if (reader.state === "aside") reader.setState("watching");
    if (!signalKeys || !reader.hasTurn) return await close();
    const mustRead = clockTime() >= this.#slowAt && !signalKeys.isLeftToDriver;
    if (mustRead) fillAll();
    using laterClient = mustRead && !client.readsAtOnce
      ? new Client(client.device.backend, client.handleSignals)
      : undefined;
    const closing = close();
    // Await only if need be, so that the program does not run on past Ctrl-C.
    if (!reader.isClosed) await closing;
    await Promise.all([closing, signalKeys.actOnWaiting()]);
    if (laterClient) await actOnKeysLeft(laterClient, sendsInterrupt);
  }

  #startTimer(): Guard {
    const timer = after(this.#slowAt - clockTime(), () => {
      this.#timer!.release();
      this.#timer = undefined;
      if (clockTime() < this.#slowAt) this.#timer = this.#startTimer();
      else this.#watchSlowCaller();
    });
    return this.#input.client.guard(() => cancel(timer));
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
