// Reads of plain bytes. A blocked `read` cannot be withdrawn, so the
// asynchronous one keeps the driver's rules for MIN and TIME itself.

import type { Attributes } from "../termios/attributes.ts";
import type { Client } from "./client.ts";
import type { Descriptor } from "../backend/posix/descriptor.ts";
import type { Device } from "./device.ts";
import { Reader } from "./reader.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";

const MS_PER_TENTH = 100;

async function awaitInput(reader: Reader, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  const { backlog, descriptor } = reader.device;
  // Always one real wait, or a loop of empty reads would starve the event loop.
  for (let hasWaited = false; !reader.hasEnded; hasWaited = true) {
    if (reader.hasTurn) {
      backlog.undecode();
      if (backlog.length > 0 || descriptor.isReadable()) return true;
    }
    const remaining = deadline - performance.now();
    if (hasWaited && remaining <= 0) break;
    await reader.wait(remaining);
  }
  return false;
}

/** Reads what has arrived, where the driver might hold out for MIN bytes. */
function readArrived(descriptor: Descriptor, buffer: Uint8Array): number {
  return unlessHungUp(() => {
    const attributes = descriptor.getAttributes();
    if (attributes.get("ICANON") || attributes.get("MIN") <= 1) {
      return descriptor.read(buffer);
    }
    descriptor.setAttributes(attributes.patched({ MIN: 0, TIME: 0 }));
    try {
      return descriptor.read(buffer);
    } finally {
      descriptor.setAttributes(attributes);
    }
  }) ?? 0;
}

/** Waits for some bytes: a count, 0 on time-out, null at the end. */
async function readSome(
  reader: Reader,
  buffer: Uint8Array,
  timeoutMs: number,
): Promise<number | null> {
  const { backlog, descriptor } = reader.device;
  const deadline = performance.now() + timeoutMs;
  do {
    if (!await awaitInput(reader, deadline - performance.now())) {
      return reader.hasEnded ? null : 0;
    }
    // Another reader may have come between the answer and this line.
  } while (!reader.hasTurn || !backlog.length && !descriptor.isReadable());
  return backlog.take(buffer, buffer.length) ||
    readArrived(descriptor, buffer) || null;
}

async function readAtLeast(
  client: Client,
  reader: Reader,
  buffer: Uint8Array,
  attributes: Attributes,
): Promise<number | null> {
  const { backlog } = reader.device;
  const wanted = Math.min(attributes.get("MIN"), buffer.length);
  const gapMs = attributes.get("TIME") * MS_PER_TENTH || Infinity;
  // With no timer, poll stays quiet until MIN bytes are queued. That leaves
  // them with the driver, but is too late if we need fewer.
  const needsFewer = wanted - backlog.length < attributes.get("MIN");
  using _ = needsFewer && gapMs === Infinity
    ? client.hold({ patch: { MIN: 1 } })
    : undefined;
  let filled = 0;
  try {
    while (filled < wanted) {
      const timeoutMs = filled === 0 ? Infinity : gapMs;
      const count = await readSome(reader, buffer.subarray(filled), timeoutMs);
      if (!count) break;
      filled += count;
    }
  } catch (error) {
    backlog.putBack(buffer.subarray(0, filled));
    throw error;
  }
  return filled || null;
}

export async function read(
  client: Client,
  buffer: Uint8Array,
  signal?: AbortSignal,
): Promise<number | null> {
  using reader = new Reader(client, signal);
  if (buffer.length === 0) return 0;
  const { backlog, descriptor } = reader.device;
  const attributes = unlessHungUp(() => descriptor.getAttributes());
  if (!attributes) return null;
  if (attributes.get("ICANON")) return await readSome(reader, buffer, Infinity);
  if (attributes.get("MIN") === 0) {
    const timeoutMs = attributes.get("TIME") * MS_PER_TENTH;
    return await readSome(reader, buffer, timeoutMs);
  }
  if (reader.hasTurn) backlog.undecode();
  return await readAtLeast(client, reader, buffer, attributes);
}

export function readSync(device: Device, buffer: Uint8Array): number | null {
  if (buffer.length === 0) return 0;
  const { backlog, descriptor } = device;
  backlog.undecode();
  const count = backlog.take(buffer, buffer.length) || descriptor.read(buffer);
  if (count > 0) return count;
  const attributes = unlessHungUp(() => descriptor.getAttributes());
  const canTimeOut = attributes?.get("ICANON") === 0 && !attributes.get("MIN");
  return canTimeOut && !descriptor.isAtEnd() ? 0 : null;
}

export async function poll(
  client: Client,
  timeoutMs: number,
  signal?: AbortSignal,
): Promise<boolean> {
  using reader = new Reader(client, signal);
  return await awaitInput(reader, timeoutMs);
}
