import {
  type Backend,
  CONTROLLING,
  type KeySignal,
} from "../backend/backend.ts";
import { allocate, copyBytes } from "../byte_buffer.ts";
import { Holds } from "./holds.ts";
import type {
  Habit,
  ReadAhead,
  Registry,
  SharedBacklog,
  SharedDevice,
} from "./protocol.ts";
import { findRegistry, publishRegistry } from "./registry.ts";
import { endHandOver } from "./restore/hand_over.ts";
import { interruptsOutlived } from "./restore/on_signal.ts";
import { pressSignalKey } from "./restore/press_signal_key.ts";
import { Turns } from "./turns.ts";

class Backlog implements SharedBacklog {
  readAhead?: ReadAhead;
  habit?: Habit;
  #bytes: Uint8Array = new Uint8Array();

  get length(): number {
    return this.#bytes.length;
  }

  putBack(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const joined = allocate(bytes.length + this.length);
    copyBytes(bytes, bytes.length, joined);
    copyBytes(this.#bytes, this.length, joined, bytes.length);
    this.#bytes.fill(0);
    this.#bytes = joined;
  }

  append(bytes: Uint8Array): void {
    const earlier = this.#bytes;
    this.#bytes = new Uint8Array();
    this.putBack(bytes);
    this.putBack(earlier);
    earlier.fill(0);
  }

  undecode(): void {
    const bytes = this.readAhead?.surrender();
    if (bytes) this.putBack(bytes);
    bytes?.fill(0);
  }

  take(buffer: Uint8Array, limit: number): number {
    const taken = this.#bytes.subarray(0, limit);
    copyBytes(taken, taken.length, buffer);
    taken.fill(0);
    this.#bytes = this.#bytes.subarray(taken.length);
    return taken.length;
  }

  clear(): void {
    this.undecode();
    this.#bytes = this.#bytes.fill(0).subarray(0, 0);
  }
}

const devices = new Map<string, Device>();
/**
 * Each prompt opens and closes the person's terminal, so its backlog has to outlast
 * the device. Other backlogs do not, as a closed terminal's name may be used again.
 */
const lastingBacklogs = new Map<string, Backlog>();

class Device implements SharedDevice {
  readonly turns = new Turns();
  readonly holds: Holds;
  readonly backlog: Backlog;
  timedRead?: Promise<unknown>;
  #users = 0;

  constructor(readonly backend: Backend) {
    this.holds = new Holds(backend, this.turns);
    this.backlog = lastingBacklogs.get(backend.identity) ?? new Backlog();
    if (backend.isPersons) lastingBacklogs.set(backend.identity, this.backlog);
    backend.onOverflow = (bytes) => this.backlog.append(bytes);
  }

  get interrupts(): number {
    return interruptsOutlived();
  }

  async pressSignalKey(signal: KeySignal): Promise<void> {
    const { signals, isPersons, identity } = this.backend;
    if (signal === "SIGINT") this.holds.interrupted();
    // Keys on any other terminal, such as a serial line, signal none of ours.
    if (!signals || !isPersons) return;
    await pressSignalKey(signals, signal, identity === CONTROLLING);
  }

  async handOver<T>(action: () => T | Promise<T>): Promise<T> {
    this.backlog.habit = undefined;
    this.turns.depth++;
    try {
      if (this.timedRead) await this.timedRead;
      this.holds.refresh();
      return await action();
    } finally {
      this.turns.depth--;
      await endHandOver(this.holds);
    }
  }

  retain(): void {
    this.#users++;
  }

  release(): void {
    if (--this.#users > 0) return;
    devices.delete(this.backend.identity);
    this.backend.close();
  }
}

function acquire(backend: Backend): Device {
  const device = devices.get(backend.identity) ?? new Device(backend);
  if (device.backend !== backend) backend.close();
  devices.set(backend.identity, device);
  device.retain();
  return device;
}

export function registry(): Registry {
  return findRegistry() ?? publishRegistry({ acquire, standIns: [] });
}
