import type { SharedBacklog } from "./protocol.ts";

/**
 * Where late input begins. An older copy of ttykit has no `LateKeys`, and knows only
 * `impatientFrom`, so this keeps the two in step.
 */
export class LateMark {
  readonly #backlog: SharedBacklog;
  readonly #position: () => number;
  #from?: number;
  /** What `impatientFrom` was at the last look. If it differs, an older copy wrote it. */
  #lastSeen?: number;

  constructor(backlog: SharedBacklog, position: () => number) {
    this.#backlog = backlog;
    this.#position = position;
  }

  /** Undefined if no input is late. Infinity until the early keys have been counted. */
  get from(): number | undefined {
    const { impatientFrom, readAhead } = this.#backlog;
    if (impatientFrom !== this.#lastSeen) {
      this.#lastSeen = impatientFrom;
      const offset = this.#position() - (readAhead?.bytesTaken ?? 0);
      this.#from = impatientFrom === undefined
        ? undefined
        : impatientFrom + offset;
    }
    return this.#from;
  }

  set from(from: number | undefined) {
    this.#from = from;
    // An older copy has its own count of bytes. It can be told only "all" or "unknown".
    if (from === undefined) this.#lastSeen = undefined;
    else this.#lastSeen = from > this.#position() ? Infinity : 0;
    this.#backlog.impatientFrom = this.#lastSeen;
  }
}
