// A task leaves the keys to whoever reads next, and only marks where those begin
// that were typed during it. `Input` drops an Enter there that follows no text.

import { Inbox } from "../../input/inbox.ts";
import type { Client } from "../../terminal/client.ts";

/** Call when a task shows, or shows again. An earlier task's mark stays. */
export async function markImpatience(client: Client): Promise<void> {
  const { backend, backlog, turns } = client.device;
  // Where the queue cannot be counted, a line in it has all that follows kept.
  const isUncounted = !backend.canPeek && await client.hasLine();
  if (turns.current()?.state === "waiting") return;
  const queued = isUncounted ? Infinity : backend.bytesWaiting();
  backlog.impatientFrom ??= Inbox.of(backlog).bytesSeen + backlog.length +
    queued;
}

/** Call when the last task ends: with nothing typed, any later Enter is meant. */
export async function unmarkIfPatient(client: Client): Promise<void> {
  const { backlog } = client.device;
  const isQueueEmpty = await client.hasLine() === false;
  if (isQueueEmpty && Inbox.of(backlog).tokens.length === 0) {
    backlog.impatientFrom = undefined;
  }
}
