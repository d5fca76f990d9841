// Some terminals send CR LF for Enter. The scanner drops an LF after a CR until it
// is flushed, and this decides when: once that CR is known to end its burst.

import type { Scanner } from "../decoder/scanner.ts";
import type { Reader } from "../terminal/reader.ts";

interface Source {
  readonly scanner: Scanner;
  readonly bytesSeen: number;
}

export class LineEnd {
  readonly #source: Source;
  /** What `bytesSeen` comes to with all that was queued when a reader last left. */
  #burstEnd?: number;
  /** What `bytesSeen` was when a reader that cannot peek wanted no more. */
  #stoppedAt?: number;
  /** What `bytesSeen` was when such a reader last found the queue empty. */
  #emptyAt?: number;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Whether only a read can tell if an LF follows the last CR. */
  isInDoubt({ canPeek }: Reader): boolean {
    return this.#source.scanner.isAfterReturn && !canPeek;
  }

  /** Whether nothing had been typed after the last key, so far as is known. */
  wasLastKey(reader: Reader): boolean {
    return reader.canPeek
      ? !reader.hasInput()
      : this.#emptyAt === this.#source.bytesSeen;
  }

  afterToken(reader: Reader): void {
    const { scanner, bytesSeen } = this.#source;
    if (!scanner.isAfterReturn || !reader.canPeek) return;
    if (bytesSeen === this.#burstEnd || !reader.hasInput()) scanner.flush();
  }

  readingStops(): void {
    this.#stoppedAt = this.#source.bytesSeen;
  }

  /** Must not be put off: between readers, the driver turns an Enter into LF. */
  afterWait(reader: Reader): Promise<void> | undefined {
    const { scanner, bytesSeen } = this.#source;
    if (!scanner.isAfterReturn || bytesSeen !== this.#stoppedAt) return;
    this.#stoppedAt = undefined;
    return reader.isQueueEmpty().then((isEmpty) => {
      if (!isEmpty || this.#source.bytesSeen !== bytesSeen) return;
      this.#emptyAt = bytesSeen;
      scanner.flush();
    });
  }

  /** An LF that is queued after this is an Enter of its own. */
  readerLeaves(reader: Reader): void {
    const { scanner, bytesSeen } = this.#source;
    if (!scanner.isAfterReturn || !reader.canPeek) return;
    this.#burstEnd = bytesSeen + reader.countInput();
  }

  forgetBurst(): void {
    this.#burstEnd = undefined;
  }
}
