// Terminal's reads of plain bytes. A blocked `read` cannot be withdrawn, so the
// asynchronous one keeps the driver's rules for MIN and TIME itself.

import { unlessHungUp } from "../backend/backend.ts";
import type { Descriptor } from "../backend/posix/descriptor.ts";
import type { Attributes } from "../termios/attributes.ts";
import type { Client } from "./client.ts";
import { Reader } from "./reader.ts";

const MS_PER_TENTH = 100;

export class MinTimeReader extends Reader {
  readonly #client: Client;
  readonly #descriptor: Descriptor;

  constructor(client: Client, descriptor: Descriptor, signal?: AbortSignal) {
    super(client, signal);
    this.#client = client;
    this.#descriptor = descriptor;
  }

  async poll(timeoutMs: number): Promise<boolean> {
    const deadline = performance.now() + timeoutMs;
    // Always one real wait, or a loop of empty reads would starve the event loop.
    for (let hasWaited = false; !this.hasEnded; hasWaited = true) {
      if (this.#canRead()) return true;
      const remaining = deadline - performance.now();
      if (hasWaited && remaining <= 0) break;
      await this.wait(remaining);
    }
    return false;
  }

  async read(buffer: Uint8Array): Promise<number | null> {
    if (buffer.length === 0) return 0;
    const attributes = unlessHungUp(() => this.#descriptor.getAttributes());
    if (!attributes) return null;
    if (attributes.get("ICANON")) return await this.#readSome(buffer, Infinity);
    return attributes.get("MIN") === 0
      ? await this.#readSome(buffer, attributes.get("TIME") * MS_PER_TENTH)
      : await this.#readAtLeast(buffer, attributes);
  }

  #canRead(): boolean {
    if (!this.hasTurn) return false;
    this.backlog.undecode();
    return this.backlog.length > 0 || this.#descriptor.isReadable();
  }

  /** Waits for some bytes: a count, 0 on time-out, null at the end. */
  async #readSome(buffer: Uint8Array, ms: number): Promise<number | null> {
    const deadline = performance.now() + ms;
    do {
      if (!await this.poll(deadline - performance.now())) {
        return this.hasEnded ? null : 0;
      }
      // Another reader may have come in while this one awaited the poll.
    } while (!this.#canRead());
    return this.backlog.take(buffer, buffer.length) ||
      this.#descriptor.readArrived(buffer) || null;
  }

  async #readAtLeast(
    buffer: Uint8Array,
    attributes: Attributes,
  ): Promise<number | null> {
    const wanted = Math.min(attributes.get("MIN"), buffer.length);
    const gapMs = attributes.get("TIME") * MS_PER_TENTH || Infinity;
    if (this.hasTurn) this.backlog.undecode();
    // With no timer, poll stays quiet until MIN bytes are queued. That leaves
    // the bytes with the driver, but waits too long if we need fewer than MIN.
    const needsFewer = wanted - this.backlog.length < attributes.get("MIN");
    using _ = needsFewer && gapMs === Infinity
      ? this.#client.hold({ settings: { termios: { MIN: 1 } } })
      : undefined;
    let filled = 0;
    try {
      while (filled < wanted) {
        const timeoutMs = filled === 0 ? Infinity : gapMs;
        const count = await this.#readSome(buffer.subarray(filled), timeoutMs);
        if (!count) break;
        filled += count;
      }
    } catch (error) {
      this.backlog.putBack(buffer.subarray(0, filled));
      throw error;
    }
    return filled || null;
  }
}

export function readSync(
  { device: { backlog } }: Client,
  descriptor: Descriptor,
  buffer: Uint8Array,
): number | null {
  if (buffer.length === 0) return 0;
  backlog.undecode();
  const count = backlog.take(buffer, buffer.length) || descriptor.read(buffer);
  if (count > 0) return count;
  const attributes = unlessHungUp(() => descriptor.getAttributes());
  const canTimeOut = attributes?.get("ICANON") === 0 && !attributes.get("MIN");
  return canTimeOut && !descriptor.isAtEnd() ? 0 : null;
}
