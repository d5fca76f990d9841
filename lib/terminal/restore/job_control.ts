// Stopping the job at Ctrl-Z, and taking the terminals again at `fg`.

import type { Signals } from "../../backend/backend.ts";
import { block, SIGNAL_MS } from "../../timer.ts";
import type { SignalListeners } from "./listeners.ts";
import {
  announceResize,
  holderOf,
  resume,
  scheduleResumption,
} from "./terminals.ts";

/** What a shell may send to a job that is stopped. */
const SENT_TO_STOPPED_JOB = ["SIGTERM", "SIGHUP", "SIGCONT"] as const;

/** Returns when the job is continued. The terminals must have been put back. */
export function stopJob(
  listeners: SignalListeners,
  signals: Signals,
  toJob: boolean,
): void {
  // While `onContinue` waits, the application's timers would draw on the shell's
  // screen. So block instead, if no listener needs the event loop to hear `kill %1`.
  const blocks = !signals.seesForeground && holderOf((hold) => hold.screen) &&
    !SENT_TO_STOPPED_JOB.some((signal) => listeners.removeAndProbe(signal));
  signals.stop(toJob);
  if (blocks) block(SIGNAL_MS);
  // Wait a microtask: a listener added now would receive this same signal.
  queueMicrotask(() => {
    listeners.update();
    if (blocks) resumeAndRedraw();
    else onContinue(listeners, signals);
  });
}

export function onContinue(listeners: SignalListeners, signals: Signals): void {
  if (signals.seesForeground) return resumeAndRedraw();
  // Resuming may stop the job again, so first wait for the SIGTERM of `kill %1`.
  scheduleResumption(() => {
    // After `bg`, resuming lasts until `fg`, whose SIGCONT must not redraw again.
    listeners.remove("SIGCONT");
    resumeAndRedraw();
    listeners.update();
  }, SIGNAL_MS);
}

/** The window may have been resized while the job was stopped. */
function resumeAndRedraw(): void {
  resume();
  announceResize();
}
