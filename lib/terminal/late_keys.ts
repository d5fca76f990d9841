// The one owner of the question "was this key typed before or after the spinner?".
//
// Input is late from the moment that a spinner or a task's row shows, until a prompt
// has caught up with it. A late Enter or Ctrl-D answers no prompt, unless late text
// came before it or it ends a line of text. If a task fails, no key that it hid does.

import { LateMark } from "./late_mark.ts";
import type { KeyFacts, SharedBacklog, SharedLateKeys } from "./protocol.ts";

export class LateKeys implements SharedLateKeys {
  #position = 0;
  readonly #mark: LateMark;
  /** How many spinners and tasks show. */
  #busyCount = 0;
  /** Whether the last key taken was text, whose line an Enter would end. */
  #isInLine = false;
  /** Where the input ends that a failed task hid. Infinity until that is counted. */
  #hiddenUntil = 0;

  private constructor(backlog: SharedBacklog) {
    this.#mark = new LateMark(backlog, () => this.#position);
  }

  /** It is kept on the backlog, which all copies share, and which outlasts a prompt. */
  static of(backlog: SharedBacklog): SharedLateKeys {
    backlog.lateKeys ??= new LateKeys(backlog);
    return backlog.lateKeys;
  }

  get position(): number {
    return this.#position;
  }

  get isBusy(): boolean {
    return this.#busyCount > 0;
  }

  get mayBeWaiting(): boolean {
    return this.#mark.from !== undefined;
  }

  get isUncounted(): boolean {
    return this.mayBeWaiting &&
      (this.#mark.from === Infinity || this.#hiddenUntil === Infinity);
  }

  isUnwanted({ end, role }: KeyFacts): boolean {
    if (role === "other" || role === "interrupt") return false;
    if (this.#isLate(end) && end <= this.#hiddenUntil) return true;
    if (role === "text" || this.#isInLine) return false;
    // In doubt, a lost Enter is the greater harm, and so is a prompt that Ctrl-D ends.
    return this.#isLate(end) || role === "eof" && this.#mark.from === Infinity;
  }

  bytesRead(count: number): void {
    this.#position += count;
  }

  busyBegan(): void {
    this.#busyCount++;
    this.#isInLine = false;
  }

  lateFrom(position: number): void {
    this.#mark.from ??= position;
  }

  busyEnded(isQueueEmpty: boolean): void {
    this.#busyCount--;
    const isNoneLate = isQueueEmpty && !this.#isLate(this.#position);
    if (isNoneLate && !this.isBusy) this.caughtUp();
  }

  taskFailed(): void {
    if (this.mayBeWaiting) this.#hiddenUntil = Infinity;
  }

  queueEmptied(): void {
    this.#hiddenUntil = Math.min(this.#hiddenUntil, this.#position);
    // Also if the early keys were counted, since a child may have read some of them.
    if (this.#position < (this.#mark.from ?? 0)) {
      this.#mark.from = this.#position;
    }
  }

  keyTaken({ end, role }: KeyFacts): void {
    if (role === "other") return;
    this.#isInLine = role !== "enter" && role !== "eof";
    const mayBeLate = this.#isLate(end) || this.#mark.from === Infinity;
    // The person is typing ahead on purpose, so every key after this one counts.
    if (this.#isInLine && mayBeLate) this.caughtUp();
  }

  keyGone(end: number): void {
    if (this.#isLate(end)) this.#mark.from = end;
  }

  readerLeft(): void {
    this.#isInLine = false;
  }

  caughtUp(): void {
    this.#mark.from = undefined;
    this.#hiddenUntil = 0;
  }

  #isLate(end: number): boolean {
    return end > (this.#mark.from ?? Infinity);
  }
}
