import type { Input } from "../input/input.ts";
import { ask, CURSOR_REQUEST } from "../input/queries.ts";
import type { Cell } from "../screen/layout.ts";
import { type Reflow, safestRow } from "../screen/reflow.ts";
import { clockTime } from "../timer.ts";

const REPLY_MS = 250;
const VERSION_REQUEST = "\x1b[>c";
const XTERM_JS_VERSION = "\x1b[>0;276;0c";
/** What GNU screen and tmux give as their kind of terminal. */
const MULTIPLEXERS = [83, 84];

/** Whether this terminal rewraps, once a resize has shown it. */
let knownToRewrap: boolean | undefined;

/**
 * The row of the region that a resize left the cursor on, by asking the
 * terminal. In doubt, better to leave a stale row than to erase earlier output.
 */
export async function rowAfterResize(
  input: Input,
  reflow: Reflow,
): Promise<number> {
  const { rewrapped, kept, shifted, highest } = reflow;
  const rows = [...rewrapped, kept].map(({ row }) => row).concat(shifted());
  if (rows.every((row) => row === highest)) return highest;
  const request = CURSOR_REQUEST + VERSION_REQUEST;
  const deadline = clockTime() + REPLY_MS;
  const replies = await ask(input, request, "device", deadline);
  const [row, column] = replies?.at(-2)?.values ?? [];
  if (column === undefined) return safestRow(reflow);

  // Some count a cursor that waits to wrap as on the last column, some as past it.
  const isAt = (cell: Cell): boolean => cell.column === column - 1;
  const found = rewrapped.find(isAt) ??
    (rewrapped.length > 1 && rewrapped[0].column === column
      ? rewrapped[0]
      : undefined);
  const version = replies!.at(-1)!;
  if (MULTIPLEXERS.includes(version.values[0])) return found?.row ?? highest;
  // The window has changed again, and we have yet to hear of it.
  if (!found && !isAt(kept)) return highest;
  if (!found || !isAt(kept)) knownToRewrap = found !== undefined;
  if (knownToRewrap) return found!.row;
  if (version.sequence === XTERM_JS_VERSION) {
    return Math.min(...shifted(row - 1));
  }
  return knownToRewrap === false ? kept.row : Math.min(found!.row, kept.row);
}
