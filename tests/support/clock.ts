// Clocks that a test drives, so that the machine's load cannot change its result.

import { setImmediate } from "node:timers/promises";
import { type Clock, useClock } from "../../lib/timer.ts";

/** A test that gets this far on a driven clock is waiting for something in vain. */
const LONGEST_TEST_MS = 120_000;

/** A clock on which time passes only when there is nothing else to do. */
class DrivenClock implements Clock {
  #now = 0;
  /** In the order in which they are due. */
  #timers = [];
  /** What happens outside the program, and so goes on while the program is stalled. */
  #events = [];
  #stalls = [];

  now() {
    return this.#now;
  }

  /** A timer takes at least 1 ms, as a real one does. */
  setTimeout(action, ms) {
    return insert(this.#timers, { at: this.#now + Math.max(ms, 1), action });
  }

  clearTimeout(timer) {
    this.#timers = this.#timers.filter((each) => each !== timer);
  }

  pause(ms) {
    return new Promise((resolve) => this.setTimeout(resolve, ms));
  }

  /** Has something happen outside the program, such as a key press, `ms` from now. */
  outside(ms, action) {
    insert(this.#events, { at: this.#now + ms, action });
  }

  /** Holds the program up, as code that blocks does. No timer fires meanwhile. */
  block(ms) {
    const end = this.#now + ms;
    while (this.#events[0]?.at <= end) this.#runFirst(this.#events);
    this.#now = Math.max(this.#now, end);
  }

  /** Has the machine hold the program up from one time to another. */
  stall(from, to) {
    const action = () => this.block(Math.max(to - this.#now, 0));
    insert(this.#events, { at: from, action });
    this.#stalls.push({ from, to });
  }

  /** Whether the machine holds the program up at some time between these two. */
  stallsBetween(start, end) {
    return this.#stalls.some(({ from, to }) => from <= end && to >= start);
  }

  /** Goes on to the next thing that is due. False if there is none. */
  advance() {
    const [first] = [this.#events, this.#timers]
      .filter((queue) => queue.length > 0)
      .sort(([a], [b]) => a.at - b.at);
    if (first) this.#runFirst(first);
    return first !== undefined;
  }

  #runFirst(queue) {
    const { at, action } = queue.shift();
    this.#now = Math.max(this.#now, at);
    action();
  }
}

function insert(queue, entry) {
  queue.splice(queue.findLastIndex(({ at }) => at <= entry.at) + 1, 0, entry);
  return entry;
}

function modulesIn(folder) {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? modulesIn(new URL(`${name}/`, folder)) : new URL(name, folder)
  );
}

/** By static imports, since `import()` would call any export that is named `then`. */
function loadLibrary() {
  const source = modulesIn(new URL("../../lib/", import.meta.url))
    .map((url) => `import "${url}";`).join("");
  return import(`data:text/javascript,${encodeURIComponent(source)}`);
}

let loading;

/**
 * Runs `body(clock)` with ttykit on a driven clock. It suits a `TestTerminal`, and
 * nothing that waits for the system. Only one can run at a time.
 */
export async function onDrivenClock(body) {
  // A module that is still to be loaded would take real time.
  await (loading ??= loadLibrary());
  const clock = new DrivenClock();
  using _ = useClock(clock);
  const result = Promise.try(body, clock);
  let isSettled = false;
  Promise.allSettled([result]).then(() => isSettled = true);
  while (true) {
    await setImmediate();
    if (isSettled) return await result;
    if (!clock.advance() || clock.now() > LONGEST_TEST_MS) {
      throw new Error(`Still waiting after ${clock.now()} ms of driven time`);
    }
  }
}

/** Stops ttykit's time until disposal, so that only the system can time anything. */
export function stopClock() {
  return useClock(new DrivenClock());
}
