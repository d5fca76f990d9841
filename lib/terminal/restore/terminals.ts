// The terminals on which something is held: putting them back, and taking them again.

import type { Signals } from "../../backend/backend.ts";
import { cancel, type Timer } from "../../timer.ts";
import type { Hold } from "../protocol.ts";

/** A terminal on which something is held. */
export interface Restorable {
  readonly signals: Signals | undefined;
  readonly isHandedOver: boolean;
  readonly isPaused: boolean;
  readonly hasReader: boolean;
  has(test: (hold: Hold) => unknown): boolean;
  /** Puts the terminal back as it was found. */
  pause(): void;
  /** Takes it again, or stays paused while the job is in the background. */
  resume(): void;
  resized(): void;
  /** Tells the holds of a SIGINT. True if the newest task keeps the process alive. */
  interrupted(): boolean;
  /** Tells the holds that the process is about to end. */
  exiting(): void;
}

/**
 * How often a background job checks whether it is in the foreground. A check may stop
 * the job, so this must leave time to hear the SIGTERM of `kill %1` first.
 */
const FOREGROUND_POLL_MS = 50;

const terminals = new Set<Restorable>();
/** The next attempt to take the terminals again. */
let resumption: Timer | undefined;

export function heldTerminals(): Restorable[] {
  return [...terminals];
}

export function setHeld(terminal: Restorable, isHeld: boolean): void {
  const wasEmpty = terminals.size === 0;
  if (isHeld) terminals.add(terminal);
  else terminals.delete(terminal);
  const isEmpty = terminals.size === 0;
  if (isEmpty !== wasEmpty) cancel(resumption);
}

/** The first terminal with a hold that passes a test. */
export function holderOf(
  test: (hold: Hold) => unknown,
): Restorable | undefined {
  return heldTerminals().find((terminal) => terminal.has(test));
}

export function announceResize(): void {
  for (const terminal of terminals) terminal.resized();
}

export function pauseAll(): void {
  for (const terminal of terminals) terminal.pause();
}

export function pauseAllForExit(): void {
  pauseAll();
  for (const terminal of terminals) terminal.exiting();
}

/** Takes terminals again, or keeps trying while the job is in the background. */
export function resume(which: Iterable<Restorable> = terminals): void {
  for (const terminal of which) terminal.resume();
  cancel(resumption);
  if (!isAnyPaused()) return;
  resumption = setTimeout(checkForeground, FOREGROUND_POLL_MS);
  Deno.unrefTimer(resumption);
}

/** Replaces the next attempt to take the terminals again. */
export function scheduleResumption(attempt: () => void, ms: number): void {
  cancel(resumption);
  resumption = setTimeout(attempt, ms);
}

function isAnyPaused(): boolean {
  return heldTerminals().some(({ isPaused }) => isPaused);
}

/**
 * Shells send no signal when they bring a running job to the foreground, so we
 * poll. A job that wants input stops instead, like any background reader.
 */
function checkForeground(): void {
  resume();
  if (!isAnyPaused()) announceResize();
  const wantingInput = heldTerminals()
    .find(({ isPaused, hasReader }) => isPaused && hasReader);
  if (!wantingInput) return;
  wantingInput.signals!.stopForInput();
  resume();
}
