// What a signal does when the application does not listen to it.

import type { Signals } from "../../backend/backend.ts";
import { block, SIGNAL_MS } from "../../timer.ts";
import { cleanUps } from "../registry.ts";
import { stopJob } from "./job_control.ts";
import type { SignalListeners } from "./listeners.ts";
import { pauseAll, pauseAllForExit, resume } from "./terminals.ts";

/** When to give up on a signal that we sent. Deno needs far less time to act on one. */
export const SIGNAL_TIMEOUT_MS = 500;

/** Puts the terminals back, then dies or stops. We must not be listening to `signal`. */
export function takeDefaultAction(
  listeners: SignalListeners,
  signals: Signals,
  signal: Deno.Signal,
  toJob: boolean,
): void {
  pauseAll();
  if (signal === "SIGTSTP") stopJob(listeners, signals, toJob);
  else if (signal === "SIGINT" && cleanUps().size > 0) {
    interruptAfterCleanUps(listeners, signals, toJob);
  } else dieOf(listeners, signals, signal, toJob);
}

function dieOf(
  listeners: SignalListeners,
  signals: Signals,
  signal: Deno.Signal,
  toJob: boolean,
): void {
  pauseAllForExit();
  signals.exitInsteadOf(signal, toJob);
  signals.send(signal, toJob);
  // Blocking keeps the program from running on while the signal travels.
  block(SIGNAL_TIMEOUT_MS);
  // A listener that we cannot see took the signal. Listen again once it has passed.
  setTimeout(() => listeners.update(), SIGNAL_MS);
  resume();
}

/** Listens again while tasks clean up, so that a second Ctrl-C can cut that short. */
async function interruptAfterCleanUps(
  listeners: SignalListeners,
  signals: Signals,
  toJob: boolean,
): Promise<void> {
  const cleaned = Promise.all(cleanUps());
  // Wait a microtask: a listener added now would receive this same signal.
  await undefined;
  listeners.update();
  resume();
  await cleaned;
  listeners.leaveToApplication("SIGINT");
  takeDefaultAction(listeners, signals, "SIGINT", toJob);
}
