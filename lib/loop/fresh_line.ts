import type { Input } from "../input/input.ts";
import {
  CURSOR_REPLY,
  CURSOR_REQUEST,
  IN_FLIGHT_MS,
  Replies,
} from "../input/replies.ts";
import { clockTime } from "../timer.ts";

/**
 * Ends a line that earlier output has left open, by asking where the cursor is. A region
 * does this by wrapping, which takes a known width.
 */
export async function askForFreshLine(input: Input): Promise<void> {
  const replies = new Replies(input, CURSOR_REQUEST, [CURSOR_REPLY]);
  const reply = await replies.next(clockTime() + IN_FLIGHT_MS);
  const column = reply && CURSOR_REPLY.exec(reply)![2];
  if (Number(column) > 1) input.client.send("\n");
}
