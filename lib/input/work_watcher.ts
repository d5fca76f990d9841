// Watches the keys while a prompt awaits the application's code. They stay in the
// inbox as type-ahead, except for signal keys.

import { clockTime, SIGNAL_MS } from "../timer.ts";
import type { Input } from "./input.ts";
import { type SignalKeys, SLOW_CODE_MS } from "./signal_keys.ts";

export interface Work {
  /** Resolves when the work ends, however it does. */
  readonly ending: Promise<unknown>;
  readonly since: number;
  /** The work may run a child, so keys should be left in the driver if they can. */
  readonly mayRunChild: boolean;
  /** Acts on the keys so far. Gives when to look again, or false to give up. */
  afterLook(): Promise<number | false>;
}

export class WorkWatcher {
  readonly #input: Input;
  readonly #signalKeys: SignalKeys;
  readonly #work: Work;
  #endedAt = Infinity;

  constructor(input: Input, signalKeys: SignalKeys, work: Work) {
    this.#input = input;
    this.#signalKeys = signalKeys;
    this.#work = work;
    work.ending.then(() => {
      this.#endedAt = clockTime();
      input.reader.wake();
    });
  }

  /** Watches until the work has ended. False if the person gives it up. */
  async watch(): Promise<boolean> {
    const input = this.#input;
    const { reader } = input;
    if (!await this.#provesSlow()) return true;
    // Read the keys unless a child may want them. The driver's SIGINT cannot say which
    // keys came before Ctrl-C, and is not sent for a Ctrl-C that is already queued.
    const isLeftToDriver = this.#work.mayRunChild &&
      this.#signalKeys.leaveToDriver();
    reader.setState("watching");
    if (!await this.#signalKeys.actOnWaiting()) return false;
    if (isLeftToDriver) reader.setState("aside");
    else await input.catchUp();

    while (!reader.hasEnded) {
      if (this.#isDone) {
        // If the work blocked the event loop, keys typed meanwhile are still unread.
        await this.#readRest();
        return await this.#look() !== false;
      }
      const deadline = await this.#look();
      if (deadline === false) return false;
      if (!this.#isDone) await input.silence.wait(deadline, input.fillAll);
    }
    return true;
  }

  get #isDone(): boolean {
    return this.#endedAt !== Infinity;
  }

  /** Waits for as long as quick code may take, and reads nothing. */
  async #provesSlow(): Promise<boolean> {
    const { reader } = this.#input;
    const slowAt = this.#work.since + SLOW_CODE_MS;
    while (!this.#isDone && !reader.hasEnded && clockTime() < slowAt) {
      await reader.wait(slowAt - clockTime());
    }
    return this.#endedAt >= slowAt && !reader.hasEnded;
  }

  async #look(): Promise<number | false> {
    const input = this.#input;
    const hadTurn = input.reader.hasTurn;
    this.#signalKeys.throwIfDriverInterrupted();
    if (!await this.#signalKeys.actOnWaiting()) return false;
    // Without FFI, the terminal is ours again only a moment after Ctrl-Z and fg.
    if (hadTurn) await input.awaitTurn(clockTime() + 2 * SIGNAL_MS);
    return await this.#work.afterLook();
  }

  /** Reads all that is queued, and learns whether an ESC at its end is a key. */
  async #readRest(): Promise<void> {
    const { reader, silence, inbox, fillAll } = this.#input;
    await this.#input.catchUp();
    while (reader.hasTurn && inbox.scanner.tail === "ambiguous") {
      await silence.wait(Infinity, fillAll);
      if (reader.hasTurn) fillAll();
    }
  }
}
