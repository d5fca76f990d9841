import type { Descriptor } from "../backend/posix/descriptor.ts";
import { Holds } from "./holds.ts";
import { CONTROLLING, type Opened } from "../backend/posix/open.ts";
import { Turns } from "./turns.ts";

/** Input that a higher layer has read and decoded, but no caller has taken. */
export interface ReadAhead {
  /** Gives it up, as the bytes that it came from. */
  surrender(): Uint8Array;
}

/** Input that has left the driver's queue and awaits the next reader. */
export class Backlog {
  readAhead?: ReadAhead;
  #bytes: Uint8Array = new Uint8Array();

  get length(): number {
    return this.#bytes.length;
  }

  putBack(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const joined = new Uint8Array(bytes.length + this.#bytes.length);
    joined.set(bytes);
    joined.set(this.#bytes, bytes.length);
    this.#bytes.fill(0);
    this.#bytes = joined;
  }

  /** Turns what was decoded back into bytes, for a reader that wants those. */
  undecode(): void {
    if (this.readAhead) this.putBack(this.readAhead.surrender());
  }

  take(buffer: Uint8Array, limit: number): number {
    const taken = this.#bytes.subarray(0, limit);
    buffer.set(taken);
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
const lastingBacklogs = new Map<string, Backlog>();

/** What all who have one terminal open must share. */
export class Device {
  readonly descriptor: Descriptor;
  readonly turns: Turns = new Turns();
  readonly holds: Holds;
  readonly backlog: Backlog;
  /** Set while a read runs on the driver's timer, when no other may start. */
  timedRead?: Promise<unknown>;
  readonly #identity: string;
  #users = 0;

  private constructor({ descriptor, identity }: Opened) {
    this.#identity = identity;
    this.descriptor = descriptor;
    this.holds = new Holds(descriptor, this.turns);
    this.backlog = lastingBacklogs.get(identity) ?? new Backlog();
    // Prompts open and close the person's terminal each time. The name of any
    // other may pass to a new device once it is closed.
    if (this.isControlling || descriptor.name === "stdin") {
      lastingBacklogs.set(identity, this.backlog);
    }
  }

  /** Takes over a descriptor, and counts one more user of its device. */
  static acquire(opened: Opened): Device {
    const known = devices.get(opened.identity);
    if (known) opened.descriptor.close();
    else devices.set(opened.identity, new Device(opened));
    return devices.get(opened.identity)!.retain();
  }

  get isControlling(): boolean {
    return this.#identity === CONTROLLING;
  }

  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users > 0) return;
    devices.delete(this.#identity);
    this.descriptor.close();
  }
}
