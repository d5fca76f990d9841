// A task leaves the keys to whoever reads next. It only tells the owner of late keys
// when it begins and ends.

import type { Client } from "../../terminal/client.ts";
import type { SharedTurns } from "../../terminal/protocol.ts";

export class Busy {
  readonly #client: Client;
  readonly #turns: SharedTurns;
  #isOver = false;

  constructor(client: Client) {
    this.#client = client;
    this.#turns = client.device.turns;
  }

  /** Await this before the task shows, so that no late key passes for an early one. */
  begin(): Promise<void> {
    this.#client.lateKeys.busyBegan();
    return this.#client.markLateFromNow();
  }

  /** A second call does nothing. */
  async end(): Promise<void> {
    if (this.#isOver) return;
    this.#isOver = true;
    const client = this.#client;
    client.lateKeys.busyEnded(await client.hasQueuedInput() === false);
    // A stream that is waiting has to learn that its keys are no longer late.
    this.#turns.wakeAll();
  }
}
