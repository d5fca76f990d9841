// Ctrl-C, Ctrl-\ and Ctrl-Z reach a reader as keys. Every reader has them turned into
// signals here, whether it takes its keys in order or only watches them.

import type { KeySignal } from "../backend/backend.ts";
import { byteOf, keepToken, type Token } from "../decoder/token.ts";
import { InterruptError } from "../errors.ts";
import { afterCleanUps } from "../terminal/registry.ts";
import type { Arrival } from "./inbox.ts";
import type { Input } from "./input.ts";

/** Code that is quicker than this is not watched, and so leaves the keys in the driver. */
export const SLOW_CODE_MS = 50;

/** What one kind of reader adds to the handling of signal keys. */
export interface SignalKeyHooks {
  /** Whether the reader takes this signal key as an ordinary key. */
  claims?(token: Token): boolean;
  /** Is offered a Ctrl-C that waited among other keys. If true, no signal follows. */
  diverts?(): boolean;
  /** Tidies up. The signal waits for any promise that this gives. */
  beforeSignal?(signal: KeySignal, token: Token): Promise<void> | void;
  /** Runs when the reader goes on after a signal, as after Ctrl-Z and `fg`. */
  afterSignal?(): void;
}

export function interrupted(): InterruptError {
  return new InterruptError("Interrupted by Ctrl-C");
}

export class SignalKeys {
  readonly #input: Input;
  readonly #hooks: SignalKeyHooks;
  /** While the driver acts on these keys: the count of interrupts when that began. */
  #interruptsBefore?: number;
  /** The rejection for a Ctrl-C that `actOnWaiting` found, until it is reported. */
  #interruption?: Promise<void>;
  /** The last token that `actOnWaiting` passed over, after which it goes on. */
  #lastSeen?: Arrival;

  constructor(input: Input, hooks: SignalKeyHooks) {
    this.#input = input;
    this.#hooks = hooks;
  }

  /** Whether `reportInterruption` would reject. */
  get isInterrupted(): boolean {
    return this.#interruption !== undefined;
  }

  get isLeftToDriver(): boolean {
    return this.#interruptsBefore !== undefined;
  }

  /** Whether the token is for `actOn`, and not for the reader. */
  includes(token: Token): boolean {
    return this.#signalOf(token) !== undefined && !this.#hooks.claims?.(token);
  }

  /** Acts on a key that has been taken. For Ctrl-C it restores, and rejects. */
  async actOn(token: Token): Promise<void> {
    const input = this.#input;
    const signal = this.#signalOf(token)!;
    const tidying = this.#hooks.beforeSignal?.(signal, token);
    if (tidying) await tidying;
    if (signal !== "SIGINT") {
      await input.client.pressSignalKey(signal);
      return this.#hooks.afterSignal?.();
    }
    input[Symbol.dispose]();
    if (input.sendsInterrupt) await input.client.pressSignalKey(signal);
    await afterCleanUps();
    throw interrupted();
  }

  /**
   * Reads what has arrived and acts on the signal keys in it, ahead of their turn.
   * Gives false if it comes to a Ctrl-C that the reader claims, which is then next.
   * A reader that has been closed still acts on those that it had read.
   */
  async actOnWaiting(): Promise<boolean> {
    const { inbox } = this.#input;
    while (true) {
      const token = this.#findWaiting();
      if (!token) return true;
      const isInterrupt = this.#signalOf(token) === "SIGINT";
      // The driver, too, throws away the keys before Ctrl-C.
      if (isInterrupt) inbox.drop(inbox.indexOf(token));
      if (!this.includes(token)) return false;
      inbox.remove(token);
      if (isInterrupt && this.#hooks.diverts?.()) continue;
      const acting = this.actOn(token);
      if (isInterrupt) this.#interruption = acting;
      await acting;
    }
  }

  /** Rejects once for a Ctrl-C that was found while nobody awaited `actOnWaiting`. */
  async reportInterruption(): Promise<void> {
    const interruption = this.#interruption;
    this.#interruption = undefined;
    await interruption;
  }

  /** Has the driver act on these keys, so that nothing need be read. False if it cannot. */
  leaveToDriver(): boolean {
    const input = this.#input;
    const ctrlC = keepToken(
      "character",
      Uint8Array.of(input.chars?.INTR ?? 0),
      1,
    );
    const isWanted = input.sendsInterrupt && !this.#hooks.claims?.(ctrlC);
    if (!isWanted || !input.client.driverCanSignal) return false;
    this.#interruptsBefore ??= input.client.interrupts;
    input.revise({ settings: { signalKeys: true } });
    return true;
  }

  /** Undoes `leaveToDriver`. Throws if the driver has sent a SIGINT meanwhile. */
  takeFromDriver(): void {
    if (this.#interruptsBefore === undefined) return;
    this.throwIfDriverInterrupted();
    this.#interruptsBefore = undefined;
    this.#input.revise({ settings: { signalKeys: false } });
  }

  throwIfDriverInterrupted(): void {
    const { client, inbox } = this.#input;
    const before = this.#interruptsBefore;
    if (before === undefined || before === client.interrupts) return;
    // The driver has dropped its own keys, but not those in the inbox.
    inbox.drop();
    throw interrupted();
  }

  /** The first Ctrl-C or unclaimed signal key that waits. It reads no further. */
  #findWaiting(): Arrival | undefined {
    const input = this.#input;
    const { inbox, reader } = input;
    if (!reader.hasTurn && !reader.isClosed) return undefined;
    let index = this.#lastSeen ? inbox.indexOf(this.#lastSeen) + 1 : 0;
    for (; index < inbox.length || !reader.isClosed && input.fill(); index++) {
      const token = inbox.at(index)!;
      if (this.#signalOf(token) === "SIGINT" || this.includes(token)) {
        return token;
      }
      this.#lastSeen = token;
    }
  }

  /** The signal that the driver would send for this key. */
  #signalOf(token: Token): KeySignal | undefined {
    const { chars } = this.#input;
    const byte = byteOf(token);
    if (byte === undefined || !chars) return undefined;
    if (byte === chars.INTR) return "SIGINT";
    if (byte === chars.QUIT) return "SIGQUIT";
    return byte === chars.SUSP ? "SIGTSTP" : undefined;
  }
}
