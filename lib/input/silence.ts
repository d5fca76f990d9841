// What a pause means: ESC alone is the Esc key, and half a sequence is given up.

import type { Appetite } from "../backend/backend.ts";
import type { Reader } from "../terminal/reader.ts";
import { clockTime } from "../timer.ts";
import { endHabitIfOver, habitExpiry } from "./habit.ts";
import type { Inbox } from "./inbox.ts";

/** How long a slow link may pause within a sequence or a paste. */
const PATIENCE_MS = { unfinished: 1200, paste: 2000, none: Infinity } as const;

/** Takes the tokens that have arrived, and tells whether it wants more. */
export type Feed = () => boolean;

/** One reader's waits for input. A wait that ends in silence closes an open token. */
export class Silence {
  /** How long ESC waits for the rest of a sequence. */
  escapeMs: number;
  readonly #reader: Reader;
  readonly #inbox: Inbox;

  constructor(reader: Reader, inbox: Inbox, escapeMs: number) {
    this.#reader = reader;
    this.#inbox = inbox;
    this.escapeMs = escapeMs;
  }

  /** Whether the next byte means one thing if it is queued now, and another if not. */
  get isInDoubt(): boolean {
    const reader = this.#reader;
    if (this.#inbox.lineEnd.isInDoubt(reader)) return true;
    return clockTime() >= habitExpiry(reader) &&
      reader.countInput() === undefined;
  }

  /** Closes an old ESC or habit, so that it does not join a key typed since. */
  closeStale(): void {
    const { scanner, silentSince = Infinity } = this.#inbox;
    const isOver = clockTime() >= silentSince + this.escapeMs;
    if (scanner.tail === "ambiguous" && isOver) scanner.flush();
    if (this.#reader.countInput() === 0) {
      endHabitIfOver(this.#reader, this.#inbox);
    }
  }

  /**
   * Waits until there may be more to take, or until the deadline. With a deadline that
   * has passed, it tells whether the queue is empty. `feed` lets a back end that must
   * read to learn of input take a whole burst in one wait.
   */
  async wait(deadline = Infinity, feed?: Feed): Promise<boolean> {
    const reader = this.#reader;
    const inbox = this.#inbox;
    if (!reader.hasTurn) {
      await reader.wait(deadline - clockTime());
      return false;
    }
    const isFresh = inbox.silentSince === undefined;
    inbox.silentSince ??= clockTime();
    const expiry = inbox.silentSince + this.#patienceMs;
    const until = inbox.lateKeys.isUncounted
      ? 0
      : Math.min(expiry, deadline, habitExpiry(reader));
    const isLook = until <= clockTime();

    const inDriver = isFresh && until === expiry && this.#timeEscapeInDriver();
    const isSilent = await (inDriver || this.#staysSilent(until, feed));
    if (isSilent) {
      if (inDriver || clockTime() >= expiry) inbox.scanner.flush();
      endHabitIfOver(reader, inbox);
      if (isLook) inbox.lateKeys.queueEmptied();
    }
    reader.throwIfAborted();
    await inbox.lineEnd.afterWait(reader);
    return isSilent && isLook;
  }

  /** How long a silence must last to close what is open. */
  get #patienceMs(): number {
    const { lineEnd, scanner: { tail } } = this.#inbox;
    if (lineEnd.isInDoubt(this.#reader)) return 0;
    if (tail === "ambiguous") return this.escapeMs;
    return Math.max(PATIENCE_MS[tail], this.escapeMs);
  }

  /** Has the driver's TIME tell Esc from a sequence, if it can. True if it was Esc. */
  #timeEscapeInDriver(): Promise<boolean> | undefined {
    const reader = this.#reader;
    // Such a read cannot be cut short, so a reader that only watches does not make one.
    const isDue = this.#inbox.scanner.tail === "ambiguous" &&
      reader.state === "waiting";
    return isDue ? reader.timeOutInDriver(this.escapeMs) : undefined;
  }

  async #staysSilent(until: number, feed?: Feed): Promise<boolean> {
    const reader = this.#reader;
    const seen = this.#inbox.bytesSeen;
    if (await reader.wait(until - clockTime(), this.#appetite(feed))) {
      return false;
    }
    return seen === this.#inbox.bytesSeen && reader.hasTurn &&
      !reader.hasInput();
  }

  #appetite(feed?: Feed): Appetite {
    const inbox = this.#inbox;
    return () => {
      if (feed ? feed() : !inbox.fill(this.#reader)) return inbox.safeBytes;
      inbox.lineEnd.readingStops();
      return 0;
    };
  }
}
