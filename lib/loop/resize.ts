import type { Input } from "../input/input.ts";
import {
  CURSOR_REPLY,
  CURSOR_REQUEST,
  Replies,
  VERSION_REPLY,
  VERSION_REQUEST,
} from "../input/replies.ts";
import type { Cell } from "../screen/layout.ts";
import { type Reflow, safestRow } from "../screen/reflow.ts";
import { clockTime } from "../timer.ts";

const REPLY_MS = 250;
const XTERM_JS_VERSION = "\x1b[>0;276;0c";
/** What GNU screen and tmux give as their kind of terminal. */
const MULTIPLEXERS = [83, 84];

/** The replies that give the cursor's place and the version, if both come in time. */
async function askTerminal(
  input: Input,
): Promise<{ cursor: string; version: string } | undefined> {
  const request = CURSOR_REQUEST + VERSION_REQUEST;
  const deadline = clockTime() + REPLY_MS;
  const replies = new Replies(input, request, [CURSOR_REPLY, VERSION_REPLY]);
  let cursor: string | undefined;
  while (true) {
    const reply = await replies.next(deadline);
    if (!reply) return undefined;
    if (!VERSION_REPLY.test(reply)) cursor = reply;
    else return cursor ? { cursor, version: reply } : undefined;
  }
}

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
  const replies = await askTerminal(input);
  if (!replies) return safestRow(reflow);
  const { cursor, version } = replies;
  const [, row, column] = CURSOR_REPLY.exec(cursor)!.map(Number);

  // A cursor that waits to wrap is on the last column, or past it, by the terminal.
  const isAt = (cell: Cell): boolean => cell.column === column - 1;
  const found = rewrapped.find(isAt) ??
    (rewrapped.length > 1 && rewrapped[0].column === column
      ? rewrapped[0]
      : undefined);
  const kind = Number(VERSION_REPLY.exec(version)![1]);
  if (MULTIPLEXERS.includes(kind)) return found?.row ?? highest;
  // The window has changed again, and we have yet to hear of it.
  if (!found && !isAt(kept)) return highest;
  const { backlog } = input.reader;
  if (!found || !isAt(kept)) backlog.rewraps = found !== undefined;
  if (backlog.rewraps) return found!.row;
  if (version === XTERM_JS_VERSION) {
    return Math.min(...shifted(row - 1));
  }
  return backlog.rewraps === false ? kept.row : Math.min(found!.row, kept.row);
}
