// When macOS goes back to canonical mode it sets PENDIN. The next key, FIONREAD, select
// or read then types all unread input again: it is echoed, and editing keys act on it.
// We have that happen at once and under settings that change nothing. The input is then
// as on Linux: unechoed, unedited, and all of it ready to be read.

import { allocate } from "../../byte_buffer.ts";
import type { Attributes } from "../../termios/attributes.ts";
import { VERBATIM_INPUT } from "../../termios/presets.ts";
import { block } from "../../timer.ts";
import { CR } from "../../utf8.ts";
import { type Moment, unlessHungUp } from "../backend.ts";
import { Descriptor } from "./descriptor.ts";
import { pollSet } from "./poll.ts";

/** Every byte that can be EOL, with the likeliest first. */
const LINE_ENDS = [CR, ...Array(0xff).keys()];
/** How long a terminal may take to send more of a paste, once there is room. */
const REFILL_MS = 50;
/** Input that goes on for longer than this is a flood, and not a paste. */
const LONGEST_PASTE_BYTES = 1 << 20;

/** A terminal whose driver retypes its queue. */
export class RetypingDescriptor extends Descriptor {
  readonly #fullQueue: number;
  readonly #onOverflow: (bytes: Uint8Array) => void;

  /** `onOverflow` must copy the bytes, which the driver would have lost. */
  constructor(
    { fd, name }: Descriptor,
    fullQueue: number,
    onOverflow: (bytes: Uint8Array) => void,
  ) {
    super(fd, name);
    this.#fullQueue = fullQueue;
    this.#onOverflow = onOverflow;
  }

  override setAttributes(wanted: Attributes, when: Moment = "now"): void {
    const before = this.getAttributes();
    const target = wanted.patched({ PENDIN: 0 });
    const wouldRetype = target.get("ICANON") && when !== "flush" &&
      (!before.get("ICANON") || before.get("PENDIN"));
    if (!wouldRetype) return super.setAttributes(target, when);
    try {
      this.#retypeQuietly(before, when);
      super.setAttributes(target);
    } catch (error) {
      unlessHungUp(() => super.setAttributes(before.patched({ PENDIN: 0 })));
      throw error;
    }
  }

  override read(buffer: Uint8Array, limit?: number): number {
    this.#clearPending();
    return super.read(buffer, limit);
  }

  override isReadable(): boolean {
    return this.#clearPending() && super.isReadable();
  }

  override bytesWaiting(): number {
    return this.#clearPending() ? super.bytesWaiting() : 0;
  }

  /**
   * Deals with a PENDIN that a shell or a child has left. False if it must stay, since
   * a job in the background may not change the settings.
   */
  #clearPending(): boolean {
    const attributes = unlessHungUp(() => this.getAttributes());
    if (!attributes?.get("PENDIN")) return true;
    if (this.isInBackground()) return false;
    unlessHungUp(() => this.setAttributes(attributes));
    return true;
  }

  #retypeQuietly(before: Attributes, when: Moment): void {
    const raw = before.patched({ ...VERBATIM_INPUT, MIN: 0, PENDIN: 0 });
    super.setAttributes(raw, when);
    if (!before.get("ICANON") && this.#overflows()) this.#takePaste();
    const queued = super.bytesWaiting();
    const { disabled } = raw;
    const quiet = raw.patched({
      ICANON: 1,
      PENDIN: 1,
      ERASE: disabled,
      KILL: disabled,
      EOF: disabled,
    });
    // Only whole lines are counted, and late keys are told by that count. We cannot
    // see the last byte, so each in turn is made the end of a line.
    for (const EOL of LINE_ENDS) {
      super.setAttributes(quiet.patched({ EOL }));
      if (super.bytesWaiting() >= queued) return;
    }
  }

  /** Whether a paste is waiting for room in the queue. */
  #overflows(): boolean {
    const queued = super.bytesWaiting();
    if (queued < this.#fullQueue / 2 || this.isInBackground()) return false;
    // The terminal may have yet to make up for what was just read.
    if (queued < this.#fullQueue) block(REFILL_MS);
    return super.bytesWaiting() >= this.#fullQueue;
  }

  /** In canonical mode, a full queue with no whole line drops the rest of a paste. */
  #takePaste(): void {
    const chunk = allocate(this.#fullQueue);
    const more = pollSet([[this.fd, "read"]]);
    let taken = 0;
    while (taken < LONGEST_PASTE_BYTES && more.block(REFILL_MS) !== 0) {
      const count = super.read(chunk);
      if (count === 0) return;
      this.#onOverflow(chunk.subarray(0, count));
      chunk.fill(0);
      taken += count;
    }
  }
}
