// While a child such as an editor has the terminal, Ctrl-C and Ctrl-\ are the child's.

import { letSignalsIn } from "../../let_signals_in.ts";
import { heldTerminals, type Restorable, resume } from "./terminals.ts";

/** How many hand-overs have ended so lately that a signal may still be on its way. */
let endingHandOvers = 0;

/** As under system(3), the parent ignores the signals of these two keys. */
export function isMeantForChild(signal: Deno.Signal): boolean {
  if (signal !== "SIGINT" && signal !== "SIGQUIT") return false;
  return endingHandOvers > 0 ||
    heldTerminals().some(({ isHandedOver }) => isHandedOver);
}

/**
 * Takes the terminal back at once. The key that ended the child signalled us
 * too, and Deno may deliver that signal after the child's exit, so we ignore it.
 */
export async function endHandOver(terminal: Restorable): Promise<void> {
  // A job sent to the background meanwhile must leave the terminal alone.
  resume([terminal]);
  if (!terminal.signals) return;
  endingHandOvers++;
  await letSignalsIn();
  endingHandOvers--;
}
