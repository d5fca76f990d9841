// What a pause means: ESC alone is the Esc key, and half a sequence is given up.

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

  /** Closes an old ESC or habit, so that it does not join a key typed since. */
  closeStale(): void {
    const { scanner, silentSince = Infinity } = this.#inbox;
    const isOver = clockTime() >= silentSince + this.escapeMs;
    if (scanner.tail === "ambiguous" && isOver) scanner.flush();
    if (this.#reader.countInput() === 0) endHabitIfOver(this.#reader);
  }

  /**
   * Gives a promise if input that is already queued has to be read before we can
   * tell what it means. A prompt waits for that before it shows.
   */
  catchUp(): Promise<unknown> | undefined {
    const isInDoubt = this.#inbox.lineEnd.isInDoubt(this.#reader) ||
      clockTime() >= habitExpiry(this.#reader);
    return isInDoubt && this.#reader.countInput() === undefined
      ? this.wait(0)
      : undefined;
  }

  /**
   * Waits until there may be more to take, or until the deadline. With `feed`, a
   * back end that cannot peek reads a whole burst in one wait.
   */
  wait(deadline = Infinity, feed?: Feed): Promise<unknown> {
    const [reader, { scanner, lineEnd }] = [this.#reader, this.#inbox];
    if (!reader.hasTurn) return reader.wait(deadline - clockTime());
    const isCertain = scanner.tail === "none" && !reader.backlog.habit &&
      !this.#endsImpatience && !lineEnd.isInDoubt(reader);
    const waiting = isCertain
      ? reader.wait(deadline - clockTime(), this.#appetite(feed))
      : this.#waitInDoubt(deadline, feed);
    return waiting.then(() => lineEnd.afterWait(reader));
  }

  /** Impatience ends once a reader that wants keys finds the queue empty. */
  get #endsImpatience(): boolean {
    const { backlog, state } = this.#reader;
    return backlog.impatientFrom !== undefined && state === "waiting";
  }

  #appetite(feed?: Feed): () => number {
    const inbox = this.#inbox;
    return () => {
      if (feed ? feed() : !inbox.fill(this.#reader)) return inbox.safeBytes;
      inbox.lineEnd.readingStops();
      return 0;
    };
  }

  async #waitInDoubt(deadline: number, feed?: Feed): Promise<void> {
    const [reader, inbox] = [this.#reader, this.#inbox];
    const { tail } = inbox.scanner;
    const isFresh = inbox.silentSince === undefined;
    const since = inbox.silentSince ??= clockTime();
    const patience = tail === "ambiguous" ? 0 : PATIENCE_MS[tail];
    const expiry = inbox.lineEnd.isInDoubt(reader)
      ? since
      : since + Math.max(patience, this.escapeMs);
    const endsImpatience = this.#endsImpatience;
    const until = endsImpatience
      ? 0
      : Math.min(expiry, deadline, habitExpiry(reader));
    const seen = inbox.bytesSeen;

    const inDriver = isFresh && tail === "ambiguous" && until === expiry &&
      reader.state === "waiting" &&
      reader.timeOutInDriver(this.escapeMs);
    const isSilent = inDriver
      ? await inDriver
      : !await reader.wait(until - clockTime(), this.#appetite(feed)) &&
        seen === inbox.bytesSeen && reader.hasTurn && !reader.hasInput();
    if (isSilent && (inDriver || clockTime() >= expiry)) {
      inbox.scanner.flush();
    }
    if (isSilent) endHabitIfOver(reader);
    if (isSilent && endsImpatience) reader.backlog.impatientFrom = undefined;
    reader.throwIfAborted();
  }
}
