// Watches the keys while the application's code runs and nobody takes them. They
// stay in the inbox as type-ahead, except for signal keys.

import type { KeySignal } from "../backend/backend.ts";
import { keepToken, type Token } from "../decoder/token.ts";
import type { Guard } from "../terminal/client.ts";
import { after, cancel, clockTime, SIGNAL_MS } from "../timer.ts";
import { type Input, interrupted } from "./input.ts";

/** Code that is quicker than this leaves the keys in the driver, for any reader. */
const SLOW_CODE_MS = 50;
const QUICK_CALLER_MICROTASKS = 4;

/** What a caller adds to the watch over one piece of work. */
export interface Watch {
  /** When the work began. */
  readonly since: number;
  /** The work may run a child, so keys should be left in the driver if they can. */
  readonly mayRunChild?: boolean;
  /** Whether the caller has a use for a signal key. For Ctrl-C, the watch ends. */
  claims?(token: Token): boolean;
  beforeInterrupt(): void;
  /** Acts on the keys so far. Gives when to check again, or false to give up. */
  afterCheck(): Promise<number | false>;
}

/** How to watch for a caller whose code cannot be awaited. */
interface LoneWatch extends Pick<Watch, "mayRunChild"> {
  readonly actsOnSignals: boolean;
}

type Raise = (signal: KeySignal, token: Token) => Promise<void>;

export class Watcher {
  readonly #input: Input;
  /** Cancels the timer that tells a slow caller from a quick one. */
  #slowCaller?: Guard;
  /** The count of interrupts when the driver took over the signal keys. */
  #interrupts?: number;
  /** The rejection for a Ctrl-C that was read while the caller was away. */
  #interruption?: Promise<void>;

  /** The loop of reads that `watchAlone` has started, while it runs. */
  #reading?: Promise<void>;
  readonly #raise: Raise;

  constructor(input: Input, raise: Raise = (signal) => input.raise(signal)) {
    this.#input = input;
    this.#raise = raise;
  }

  /** Whether a Ctrl-C has come that `stepBack` has yet to report. */
  get isInterrupted(): boolean {
    return this.#interruption !== undefined;
  }

  /** The application's code is about to run, and what it starts may read. */
  stepAside(): void {
    this.#input.reader.setState("aside");
  }

  /** Rejects if the call was interrupted or aborted meanwhile. */
  stepBack(): Promise<void> | undefined {
    const input = this.#input;
    this.#slowCaller?.release();
    const interruption = this.#interruption;
    this.#interruption = undefined;
    if (interruption) return interruption;
    input.reader.throwIfAborted();
    input.reader.setState("waiting");
    // A reader has one wait at a time.
    if (this.#reading) return this.#reading.then(() => this.stepBack());
    if (this.#interrupts === undefined) return;
    this.#throwIfInterrupted();
    this.#interrupts = undefined;
    input.revise({ settings: { signalKeys: false } });
  }

  /** Watches until the work has ended. False if the person gives it up. */
  async watch(work: Promise<unknown>, watch: Watch): Promise<boolean> {
    const input = this.#input;
    const { reader } = input;
    const slowAt = watch.since + SLOW_CODE_MS;
    let [isDone, wasQuick] = [false, false];
    work.then(() => {
      [isDone, wasQuick] = [true, clockTime() < slowAt];
      reader.wake();
    });
    while (!isDone && !reader.hasEnded && clockTime() < slowAt) {
      await reader.wait(slowAt - clockTime());
    }
    if (wasQuick || reader.hasEnded) return true;

    // Read the keys unless a child may want them. The driver's SIGINT cannot say which
    // keys came before Ctrl-C, and is not sent for a Ctrl-C that is already queued.
    const ctrlC = Uint8Array.of(input.chars?.INTR ?? 0);
    const hasDriver = watch.mayRunChild &&
      !watch.claims?.(keepToken("character", ctrlC, 1)) && this.#enlistDriver();
    reader.setState("watching");
    if (!await this.checkKeys(watch)) return false;
    if (hasDriver) this.stepAside();
    for (let isLast = false; !isLast && !reader.hasEnded;) {
      // If the work blocked the event loop, keys typed meanwhile are still unread.
      if ((isLast = isDone)) await this.#awaitQueued();
      const hadTurn = reader.hasTurn;
      this.#throwIfInterrupted();
      if (!await this.checkKeys(watch)) return false;
      // Without FFI, the terminal is ours again only a moment after Ctrl-Z and fg.
      if (hadTurn) await input.awaitTurn(clockTime() + 2 * SIGNAL_MS);
      const deadline = await watch.afterCheck();
      if (deadline === false) return false;
      if (!isDone) await input.silence.wait(deadline, input.fillAll);
    }
    return true;
  }

  /** Watches until `stepBack`, for a caller whose code cannot be awaited. */
  async watchAlone(
    { mayRunChild, actsOnSignals }: LoneWatch,
  ): Promise<void> {
    // Most callers are back within a few microtasks, and so cost no timer.
    for (let left = QUICK_CALLER_MICROTASKS; left > 0; left--) await undefined;
    this.#slowCaller?.release();
    const { client, reader } = this.#input;
    if (reader.state === "waiting" || reader.isClosed) return;
    const timer = after(SLOW_CODE_MS, () => {
      if (reader.state === "waiting" || this.#reading) return;
      if (mayRunChild && client.hasTermios) this.#enlistDriver();
      else {
        const reading = this.#keepReading(actsOnSignals);
        this.#reading = reading.then(() => this.#reading = undefined);
      }
    });
    this.#slowCaller = client.guard(() => cancel(timer));
  }

  /**
   * Reads what has arrived, and acts on any signal key. For Ctrl-C it rejects or,
   * if the caller claims that key, leaves it first in the inbox and gives false.
   */
  async checkKeys(
    { claims, beforeInterrupt }: Partial<Watch> = {},
  ): Promise<boolean> {
    const input = this.#input;
    const { inbox, reader } = input;
    for (let at = 0; reader.hasTurn; at++) {
      if (at === inbox.tokens.length && !input.fill()) break;
      const token = inbox.tokens[at];
      const signal = input.signalOf(token);
      if (signal === "SIGINT") {
        // The driver, too, throws away the keys before Ctrl-C.
        inbox.drop(at);
        if (claims?.(token)) return false;
        inbox.take();
        beforeInterrupt?.();
        await (this.#interruption = this.#raise(signal, token));
      } else if (signal && !claims?.(token)) {
        inbox.take(at--);
        await this.#raise(signal, token);
      }
    }
    return true;
  }

  /** Reads all that is queued, and learns whether an ESC at its end is a key. */
  async #awaitQueued(): Promise<void> {
    const { reader, silence, inbox, fillAll } = this.#input;
    if (!reader.hasTurn) return;
    if (this.#input.client.readsAtOnce) fillAll();
    else await silence.wait(0, fillAll);
    while (reader.hasTurn && inbox.scanner.tail === "ambiguous") {
      await silence.wait(Infinity, fillAll);
      if (reader.hasTurn) fillAll();
    }
  }

  /** Turns signal keys on, so that Ctrl-C works without our reading. False if it cannot. */
  #enlistDriver(): boolean {
    const input = this.#input;
    if (!input.client.driverCanSignal || !input.sendsInterrupt) return false;
    this.#interrupts ??= input.client.interrupts;
    input.revise({ settings: { signalKeys: true } });
    return true;
  }

  /** Throws if the driver has sent a SIGINT, and the application has survived it. */
  #throwIfInterrupted(): void {
    const { interrupts } = this.#input.client;
    if ((this.#interrupts ?? interrupts) === interrupts) return;
    // The driver has dropped its own keys, but not those in the inbox.
    this.#input.inbox.drop();
    throw interrupted();
  }

  async #keepReading(actsOnSignals: boolean): Promise<void> {
    const { client, reader, inbox, silence, fillAll } = this.#input;
    const isWatching = (): boolean =>
      reader.state === "watching" && !reader.hasEnded;
    reader.setState("watching");
    try {
      while (isWatching()) {
        // While tasks run, Ctrl-C aborts them, just as a SIGINT would.
        const claims = (token: Token): boolean =>
          this.#input.signalOf(token) === "SIGINT" && !!client.guest;
        if (reader.hasTurn) fillAll();
        if (actsOnSignals && !await this.checkKeys({ claims })) {
          inbox.take();
          client.guest?.pressInterrupt?.();
        }
        if (isWatching()) await silence.wait(Infinity, fillAll);
      }
    } catch {
      // `stepBack` reports a Ctrl-C or an abort.
    }
  }
}
