// The timing of the spinner, which prompts and tasks share.

import type { Arrival } from "../input/inbox.ts";
import type { Input } from "../input/input.ts";
import { clockTime } from "../timer.ts";

const SPINNER_DELAY_MS = 150;
const FRAME_MS = 80;

/** The number of the spinner's frame. It is negative until the spinner shows. */
export function spinnerFrame(since: number): number {
  return Math.floor((clockTime() - since - SPINNER_DELAY_MS) / FRAME_MS);
}

/** When the spinner's next frame is due. */
export function nextFrameAt(since: number): number {
  return since + SPINNER_DELAY_MS +
    Math.max(spinnerFrame(since) + 1, 0) * FRAME_MS;
}

/** The spinner of a prompt that waits. */
export class Spinner implements Disposable {
  since: number = clockTime();
  readonly #input: Input;
  /**
   * Where the input ended at the last look before the spinner was due. If the code then
   * blocks, the keys that come unseen are more likely late than early.
   */
  #shownAt: number;
  #state: "due" | "showing" | "making late" | "paused" = "due";

  constructor(input: Input) {
    this.#input = input;
    this.#shownAt = input.endOfInput();
  }

  get isShowing(): boolean {
    return this.#state === "showing" || this.#state === "making late";
  }

  get nextFrameAt(): number {
    return nextFrameAt(this.since);
  }

  /** Whether the spinner was showing when this key was typed. */
  precedes({ end }: Arrival): boolean {
    return this.isShowing && end > this.#shownAt;
  }

  /** Call after each look at the keys. */
  update(): void {
    if (this.#state === "paused") this.since = clockTime();
    if (this.isShowing) return;
    const { lateKeys, reader } = this.#input;
    const seenUntil = lateKeys.position + (reader.countInput() ?? 0);
    this.#state = spinnerFrame(this.since) < 0 ? "due" : "showing";
    this.#shownAt = this.isShowing
      ? Math.min(this.#shownAt, seenUntil)
      : seenUntil;
  }

  /** Tells the owner of late keys of this spinner, if it shows. */
  makeInputLate(): void {
    if (this.#state !== "showing") return;
    this.#state = "making late";
    this.#input.lateKeys.busyBegan();
    this.#input.client.markLate(this.#shownAt);
  }

  /** Hides it. The next `update` begins its delay anew. */
  pause(): void {
    const { lateKeys, reader } = this.#input;
    if (this.#state === "making late") {
      lateKeys.busyEnded(reader.isClosed || !reader.countInput());
    }
    this.#state = "paused";
  }

  [Symbol.dispose](): void {
    this.pause();
  }
}
