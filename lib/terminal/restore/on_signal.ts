// Decides who gets a signal: a child, a task, the application, or the default action.

import type { Signals } from "../../backend/backend.ts";
import { takeDefaultAction } from "./default_action.ts";
import { isMeantForChild } from "./hand_over.ts";
import { onContinue } from "./job_control.ts";
import { SignalListeners } from "./listeners.ts";
import { announceResize, heldTerminals, pauseAllForExit } from "./terminals.ts";

/** The status that a shell reports for a process that SIGTERM ended. */
const TERMINATED = 143;

export const listeners: SignalListeners = new SignalListeners(onSignal);

let interruptCount = 0;

/** How many SIGINTs from outside have left the process running. */
export function interruptsOutlived(): number {
  return interruptCount;
}

function onSignal(signals: Signals, signal: Deno.Signal): void {
  if (signal === "SIGWINCH") return announceResize();
  if (signal === "SIGCONT") return onContinue(listeners, signals);
  if (isMeantForChild(signal)) return;
  // The holds already know of a SIGINT that we sent ourselves, for a Ctrl-C.
  const isOurs = signal === listeners.awaited?.signal;
  if (signal === "SIGTSTP" && signals.isUnderDenoTask?.()) {
    if (isOurs) listeners.awaited?.heard();
    // We do not stop, but the driver's signal has stopped our children.
    else signals.send("SIGCONT", true);
    return;
  }
  if (signal === "SIGINT" && !isOurs && interruptHolds()) return;
  if (signal === "SIGTERM" && signals.isRestart()) return onRestart();

  if (!listeners.isTakenByApplication(signal)) {
    takeDefaultAction(listeners, signals, signal, false);
  } else if (isOurs) listeners.awaited?.heard();
  else if (signal === "SIGINT") interruptCount++;
}

/** Tells every terminal of a SIGINT. True if a task keeps the process alive. */
function interruptHolds(): boolean {
  return heldTerminals().map((each) => each.interrupted()).includes(true);
}

/** `deno run --watch` is about to drop the program, whatever its listeners do. */
function onRestart(): void {
  const isTaken = listeners.isTakenByApplication("SIGTERM");
  pauseAllForExit();
  if (!isTaken) Deno.exit(TERMINATED);
}
