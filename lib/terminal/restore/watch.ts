// The one way to have a terminal put back when the process ends or stops.

import type { Signals } from "../../backend/backend.ts";
import type { Hold } from "../protocol.ts";
import { listenForExit } from "./exit.ts";
import { listeners } from "./on_signal.ts";
import { heldTerminals, type Restorable, setHeld } from "./terminals.ts";

export type { Restorable };

/** Call before changing a terminal, and again after putting it back. */
export function watch(terminal: Restorable, isHeld: boolean): void {
  if (!terminal.signals) return;
  setHeld(terminal, isHeld);
  listeners.update();
}

/**
 * Listens for an exit and for job control, or stops listening. That takes time, so a
 * prompt does both while echo is off. No exit can come in the instant that this
 * leaves unwatched, and the shell restores the terminal if a stop does.
 */
export function watchExit(terminal: Restorable, isHeld: boolean): void {
  const held = heldTerminals();
  const isOnlyOne = held.length === 1 && held[0] === terminal;
  if (!isOnlyOne || isHeld === listeners.hearsJobControl) return;
  listenForExit(isHeld);
  listeners.setHearsJobControl(isHeld);
}

/** Hears of SIGINT as a hold would, for a caller that has no terminal. */
export function watchInterrupts(
  signals: Signals,
  onInterrupt: () => boolean,
): Disposable {
  const hold: Hold = { settings: {}, handleSignals: true };
  const nothing = (): void => {};
  const placeholder: Restorable = {
    signals,
    isHandedOver: false,
    isPaused: false,
    hasReader: false,
    has: (test) => Boolean(test(hold)),
    pause: nothing,
    resume: nothing,
    resized: nothing,
    exiting: nothing,
    interrupted: onInterrupt,
  };
  watch(placeholder, true);
  watchExit(placeholder, true);
  return {
    [Symbol.dispose](): void {
      watchExit(placeholder, false);
      watch(placeholder, false);
    },
  };
}
