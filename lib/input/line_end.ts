// Some terminals send CR LF for Enter, so the scanner drops an LF that follows a CR.
// `LineEnd` flushes the scanner once the CR is known to be the last of its burst.
// A later LF is then an Enter of its own.

import type { Scanner } from "../decoder/scanner.ts";
import type { Reader } from "../terminal/reader.ts";

/** The part of the inbox that `LineEnd` needs. */
interface Intake {
  readonly scanner: Scanner;
  readonly bytesSeen: number;
}

export class LineEnd {
  readonly #intake: Intake;
  /** The value of `bytesSeen` at the end of what the last reader left queued. */
  #burstEnd?: number;
  /** What `bytesSeen` was when a reader last wanted no more. */
  #stoppedAt?: number;
  /** What `bytesSeen` was when the queue was last found empty after a CR. */
  #emptyAt?: number;

  constructor(intake: Intake) {
    this.#intake = intake;
  }

  /** Whether only a read can tell if an LF follows the last CR. */
  isInDoubt(reader: Reader): boolean {
    return this.#intake.scanner.isAfterReturn &&
      reader.countInput() === undefined;
  }

  /** Whether nothing had been typed after the last key, so far as is known. */
  wasLastKey(reader: Reader): boolean {
    const queued = reader.countInput();
    if (queued !== undefined) return queued === 0;
    return this.#emptyAt === this.#intake.bytesSeen;
  }

  afterToken(reader: Reader): void {
    const { scanner, bytesSeen } = this.#intake;
    if (!scanner.isAfterReturn) return;
    if (bytesSeen === this.#burstEnd || reader.countInput() === 0) {
      scanner.flush();
    }
  }

  readingStops(): void {
    this.#stoppedAt = this.#intake.bytesSeen;
  }

  /** Checks for an LF at once, since between readers the driver makes Enter an LF. */
  afterWait(reader: Reader): Promise<void> | undefined {
    const { scanner, bytesSeen } = this.#intake;
    if (!scanner.isAfterReturn || bytesSeen !== this.#stoppedAt) return;
    this.#stoppedAt = undefined;
    return reader.isQueueEmpty().then((isEmpty) => {
      if (!isEmpty || this.#intake.bytesSeen !== bytesSeen) return;
      this.#emptyAt = bytesSeen;
      scanner.flush();
    });
  }

  /** An LF that is queued after this is an Enter of its own. */
  readerLeaves(reader: Reader): void {
    const { scanner, bytesSeen } = this.#intake;
    const queued = scanner.isAfterReturn ? reader.countInput() : undefined;
    if (queued !== undefined) this.#burstEnd = bytesSeen + queued;
  }

  forgetBurst(): void {
    this.#burstEnd = undefined;
  }
}
