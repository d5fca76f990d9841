// A person who types at random speeds, at a program whose code takes random times.
//
// They know the exceptions of docs/reference/type-ahead.md, and so hold back a key
// that would be typed at a busy prompt. Every other key comes whenever it comes: in a
// burst, during slow code, or while the program is stalled.

import { ENTER, TAB } from "./random_form.ts";

const SPINNER_MS = 150;
/** Nobody can time a key to come just before the spinner. */
const SAFE_MS = 100;
/** How long a prompt may still be busy once its code has ended or its choices have come. */
const LINGER_MS = 25;
const LOOK_MS = 10;

const GAPS_MS = [0, 0, 1, 5, 30, 70, 600];
const CODE_MS = [0, 1, 5, 60, 170, 700];

/** The keys, in the groups that must each be typed with no pause. */
function groupsOf(keys) {
  const groups = [];
  for (const key of keys) {
    const last = groups.at(-1) ?? "";
    // After a pause, the Enter of a one-key answer would answer the next question.
    const isHabit = key === ENTER && /[yn]$/.test(last);
    // Short of Enter, a key that waits gives up a slow completion.
    const isCompleting = last.lastIndexOf(TAB) > last.lastIndexOf(ENTER);
    if (isHabit || isCompleting) groups[groups.length - 1] += key;
    else groups.push(key);
  }
  return groups;
}

export class Typist {
  #tty;
  #clock;
  #random;
  /** The program's code that is running. */
  #running = new Set();
  /** Since when some code has been running, with no break. */
  #busySince = 0;

  constructor(tty, clock, random) {
    this.#tty = tty;
    this.#clock = clock;
    this.#random = random;
  }

  /** Options for `runPlan`, with which the person learns what the program is doing. */
  program = {
    takeTime: () => this.#takeTime({ isShown: false }),
    work: () => this.#takeTime({ isShown: true }),
    streamOf: (choices) => {
      this.#begin({ makesKeysLate: true })();
      return ReadableStream.from(choices);
    },
  };

  /** Starts to type, with pauses or in one burst. */
  type(keys) {
    const isBurst = this.#random(4) === 0;
    this.#typeNext(isBurst ? [keys.join("")] : groupsOf(keys));
  }

  #typeNext(groups) {
    let gapMs = 0;
    while (gapMs === 0 && groups.length > 0) {
      if (this.#wouldBeLate()) gapMs = LOOK_MS;
      else {
        this.#tty.type(groups.shift());
        gapMs = this.#oneOf(GAPS_MS);
      }
    }
    if (gapMs > 0) this.#clock.outside(gapMs, () => this.#typeNext(groups));
  }

  /** Keys that a stall hides until the spinner is due count as typed at the spinner. */
  #wouldBeLate() {
    if (this.#running.size === 0) return false;
    const now = this.#clock.now();
    return [...this.#running].some(({ makesKeysLate }) => makesKeysLate) ||
      now >= this.#busySince + SAFE_MS ||
      this.#clock.stallsBetween(this.#busySince, now + SPINNER_MS);
  }

  /** Code that may block, then await, then block again. A task `isShown` at once. */
  #takeTime({ isShown }) {
    const blockMs = () => this.#random(5) === 0 ? this.#oneOf(CODE_MS) : 0;
    const [firstMs, awaitMs, lastMs] = [
      blockMs(),
      this.#oneOf(CODE_MS),
      blockMs(),
    ];
    const end = this.#begin({ makesKeysLate: isShown || firstMs + lastMs > 0 });
    this.#clock.block(firstMs);
    if (awaitMs === 0) return end();
    return this.#clock.pause(awaitMs).then(() => {
      this.#clock.block(lastMs);
      end();
    });
  }

  /** Notes that some code has begun, and gives the function to call at its end. */
  #begin(code) {
    if (this.#running.size === 0) this.#busySince = this.#clock.now();
    this.#running.add(code);
    return () => {
      this.#clock.setTimeout(() => this.#running.delete(code), LINGER_MS);
    };
  }

  #oneOf(values) {
    return values[this.#random(values.length)];
  }
}
