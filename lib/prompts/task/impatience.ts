// A task leaves the keys to whoever reads next. It only notes how much input came
// before it. Past that point, `Input` drops an Enter that follows no text.

import { Inbox } from "../../input/inbox.ts";
import type { Client } from "../../terminal/client.ts";
import type { SharedDevice } from "../../terminal/protocol.ts";

/** Without FFI a mark takes a moment to make, and Ctrl-C may come in that time. */
const interrupted = new WeakSet<SharedDevice>();

/** Call when a task shows, or shows again. An earlier task's count stays. */
export async function markImpatience(client: Client): Promise<void> {
  const { device, device: { backend, backlog, turns } } = client;
  interrupted.delete(device);
  // If a line is queued and cannot be counted, no later Enter is dropped either.
  const isUncounted = !client.readsAtOnce && await client.hasLine();
  if (interrupted.has(device)) return;
  if (turns.current()?.state === "waiting") return;
  const queued = isUncounted ? Infinity : backend.bytesWaiting();
  backlog.impatientFrom ??= Inbox.of(backlog).bytesSeen + backlog.length +
    queued;
}

/** Call at Ctrl-C, which empties the queue: any later Enter is meant. */
export function unmarkImpatience(device: SharedDevice): void {
  interrupted.add(device);
  device.backlog.impatientFrom = undefined;
}

/** Call when the last task ends: with nothing typed, any later Enter is meant. */
export async function unmarkIfPatient(client: Client): Promise<void> {
  const { backlog } = client.device;
  const isQueueEmpty = await client.hasLine() === false;
  if (isQueueEmpty && Inbox.of(backlog).tokens.length === 0) {
    backlog.impatientFrom = undefined;
  }
}
