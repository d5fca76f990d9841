// Keeps Ctrl-C working while the application's code runs, and nobody takes keys.

import { byteOf } from "../decoder/token.ts";
import type { Guard } from "../terminal/client.ts";
import { after, cancel, SIGNAL_MS } from "../timer.ts";
import { type Input, interrupted } from "./input.ts";

const QUICK_CALLER_TURNS = 4;

export class Lookout {
  readonly #input: Input;
  /** Cancels the timer that tells a slow caller from a quick one. */
  #slowCaller?: Guard;
  /** The count of interrupts when the driver took over the signal keys. */
  #interrupts?: number;
  /** How a Ctrl-C ended that came while nobody was there to hear of it. */
  #interruption?: Promise<void>;

  constructor(input: Input) {
    this.#input = input;
  }

  /** The application's code is about to run, and what it starts may read. */
  stepAside(): void {
    this.#input.reader.setState("aside");
  }

  /** Rejects if the call was interrupted or aborted meanwhile. */
  stepBack(): Promise<void> | undefined {
    const input = this.#input;
    this.#slowCaller?.release();
    if (this.#interruption) return this.#interruption;
    input.reader.throwIfAborted();
    input.reader.setState("waiting");
    if (this.#interrupts === undefined) return;
    this.throwIfInterrupted();
    this.#interrupts = undefined;
    input.revise({ settings: { signalKeys: false } });
  }

  /** Has the driver act on the signal keys, which takes no input, if it may. */
  enlistDriver(): boolean {
    const input = this.#input;
    const { hasDriver, driverMaySignal } = input.reader;
    if (!hasDriver || !driverMaySignal || !input.sendsInterrupt) return false;
    this.#interrupts ??= input.client.interrupts;
    input.revise({ settings: { signalKeys: true } });
    return true;
  }

  /** For a SIGINT from the driver that the application has listened to. */
  throwIfInterrupted(): void {
    const { interrupts } = this.#input.client;
    if ((this.#interrupts ?? interrupts) === interrupts) return;
    // The driver has dropped the keys before it, but not those that we had read.
    this.#input.inbox.drop();
    throw interrupted();
  }

  /** Reads what has arrived into the inbox. Rejects if Ctrl-C is among it. */
  readAhead(beforeInterrupt?: () => void): Promise<void> | undefined {
    const input = this.#input;
    const { tokens } = input.inbox;
    for (let at = 0; input.reader.hasTurn; at++) {
      if (at === tokens.length && !input.fill()) return;
      if (input.signalFor(byteOf(tokens[at])) !== "SIGINT") continue;
      // As the driver does, it takes along what was typed before it.
      input.inbox.drop(at + 1);
      beforeInterrupt?.();
      return input.raise("SIGINT");
    }
  }

  /** Keeps watch by itself until `stepBack`, for a caller that we cannot await. */
  async watchAlone(): Promise<void> {
    // Most callers are back within a few microtasks, and so cost no timer.
    for (let turns = 0; turns < QUICK_CALLER_TURNS; turns++) await undefined;
    this.#slowCaller?.release();
    const { reader } = this.#input;
    if (reader.state !== "aside" || reader.isClosed) return;
    const timer = after(
      SIGNAL_MS,
      () => reader.hasDriver ? this.enlistDriver() : this.#keepReading(),
    );
    this.#slowCaller = this.#input.client.guard(() => cancel(timer));
  }

  async #keepReading(): Promise<void> {
    const { reader } = this.#input;
    reader.setState("watching");
    try {
      while (reader.state === "watching" && !reader.hasEnded) {
        this.#interruption = this.readAhead();
        await (this.#interruption ?? reader.wait(Infinity));
      }
    } catch {
      // A Ctrl-C or an abort is for `stepBack` to report.
    }
  }
}
