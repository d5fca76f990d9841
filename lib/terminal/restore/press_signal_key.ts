import type { KeySignal, Signals } from "../../backend/backend.ts";
import { letSignalsIn } from "../../let_signals_in.ts";
import { cancel, type Timer } from "../../timer.ts";
import { SIGNAL_TIMEOUT_MS, takeDefaultAction } from "./default_action.ts";
import { listeners } from "./on_signal.ts";

/** Does what the driver would, for a Ctrl-C, Ctrl-\ or Ctrl-Z that was read as a key. */
export async function pressSignalKey(
  signals: Signals,
  signal: KeySignal,
  toJob: boolean,
): Promise<void> {
  if (signals.isIgnored(signal)) return void signals.send(signal, toJob);
  if (signal === "SIGTSTP" && signals.isUnderDenoTask?.()) {
    // Our own listener keeps the process from stopping. A child would have none.
    return await sendToApplication(signals, signal, false);
  }
  // Only by removing a listener of our own can we learn of the application's.
  if (signals.mayListen(signal, false)) listeners.add(signals, signal);
  if (listeners.leaveToApplication(signal)) {
    await sendToApplication(signals, signal, toJob);
  } else takeDefaultAction(listeners, signals, signal, toJob);
}

/** Resolves once the application's listener has heard the signal. */
async function sendToApplication(
  signals: Signals,
  signal: KeySignal,
  toJob: boolean,
): Promise<void> {
  let timer: Timer | undefined;
  await new Promise<void>((heard) => {
    listeners.awaited = { signal, heard };
    timer = setTimeout(heard, SIGNAL_TIMEOUT_MS);
    listeners.add(signals, signal);
    if (!signals.send(signal, toJob)) heard();
  });
  cancel(timer);
  // The application's listener may have raised the signal again.
  await letSignalsIn();
  listeners.awaited = undefined;
  listeners.update();
}
