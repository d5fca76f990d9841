import type { Input } from "../input/input.ts";
import { ask, CURSOR_REQUEST } from "../input/queries.ts";
import type { Cell } from "../screen/layout.ts";
import type { Reflow } from "../screen/reflow.ts";
import { terminalType } from "../backend/posix/environment.ts";

const REPLY_MS = 250;
const VERSION_REQUEST = "\x1b[>c";
const XTERM_JS_VERSION = "\x1b[>0;276;0c";

/** Whether this terminal rewraps, once a resize has shown it. */
let knownToRewrap: boolean | undefined;

/** Finds which way a resize moved the cursor, by asking the terminal. */
export async function cursorAfterResize(
  input: Input,
  reflow: Reflow,
): Promise<Cell> {
  const { rewrapped, kept, shifted } = reflow;
  if (rewrapped.row === kept.row && kept.row === shifted.row) return kept;
  if (/^(tmux|screen)/.test(terminalType())) return rewrapped;

  const deadline = performance.now() + REPLY_MS;
  const replies = await ask(
    input,
    CURSOR_REQUEST + VERSION_REQUEST,
    "device",
    deadline,
  );
  if (!replies) return kept;
  if (rewrapped.column !== kept.column) {
    knownToRewrap = replies.at(-2)?.values[1] === rewrapped.column + 1;
  }
  if (!knownToRewrap && replies.at(-1)!.sequence === XTERM_JS_VERSION) {
    return shifted;
  }
  // In doubt, better to leave a stale row than to erase earlier output.
  return (knownToRewrap ?? rewrapped.row < kept.row) ? rewrapped : kept;
}
