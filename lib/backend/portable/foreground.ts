// Stopping a background job before it takes the shell's settings for the
// person's. A read of no bytes does that, and changes nothing.

import { readNothing, readNothingSync } from "../deno_internals.ts";
import { opensTerminal } from "./terminal_count.ts";

/** Our last asynchronous read, until it settles. */
let scout: { isFirst: boolean } | undefined;

/**
 * A synchronous read would wait behind a pending one, with the whole process.
 * Deno starts asynchronous reads one at a time, each on a copy of the
 * descriptor: so if ours gets a copy at once, no other is pending.
 */
function isStdinFree(): boolean {
  scout ??= {
    isFirst: opensTerminal(() => readNothing(() => scout = undefined)),
  };
  return scout.isFirst;
}

export function awaitForeground(): void {
  if (isStdinFree()) readNothingSync();
}
