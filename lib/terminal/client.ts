import { TerminalError } from "../../ffi/errors.ts";
import type { Constant } from "../../ffi/table.ts";
import type { Patch } from "../termios/attributes.ts";
import { Device } from "./device.ts";
import type { Hold } from "./holds.ts";
import type { Opened } from "../backend/posix/open.ts";
import { endHandOver } from "./restore.ts";

/** Undoes a change to a terminal when it is released or disposed. */
export interface Guard extends Disposable {
  /** Undoes the change. A second call does nothing. */
  release(): void;
}

/** A guard whose change can be revised without losing its place in the order. */
export interface Lease extends Guard {
  revise(patch: Patch): void;
}

/** One user's share of a device. Closing it ends that user's holds and reads. */
export class Client implements Disposable {
  readonly handleSignals: boolean;
  readonly #device: Device;
  readonly #guards = new Set<Guard>();
  #isClosed = false;

  constructor(opened: Opened, handleSignals = true) {
    this.#device = Device.acquire(opened);
    this.handleSignals = handleSignals;
  }

  get device(): Device {
    if (!this.#isClosed) return this.#device;
    throw new TerminalError(
      `Cannot use ${this.#device.descriptor.name}: this Terminal is closed. ` +
        "Open another",
    );
  }

  /** Runs `undo` once: on release, or when the client closes. */
  guard(undo: () => void): Guard {
    const release = (): void => {
      if (this.#guards.delete(guard)) undo();
    };
    const guard: Guard = { release, [Symbol.dispose]: release };
    this.#guards.add(guard);
    return guard;
  }

  hold(change: Omit<Hold, "handleSignals">, when?: Constant): Lease {
    const { holds } = this.device;
    const hold = { ...change, handleSignals: this.handleSignals };
    holds.add(hold, when);
    return {
      ...this.guard(() => holds.remove(hold)),
      revise(patch: Patch): void {
        hold.patch = patch;
        holds.refresh();
      },
    };
  }

  async handOver<T>(action: () => T | Promise<T>): Promise<T> {
    const { turns, holds, timedRead } = this.device;
    // Keeps our signal listeners in place even if nothing else is held.
    using _ = this.hold({ patch: {} });
    turns.depth++;
    try {
      if (timedRead) await timedRead;
      holds.refresh();
      return await action();
    } finally {
      turns.depth--;
      await endHandOver();
    }
  }

  [Symbol.dispose](): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    try {
      for (const guard of [...this.#guards].reverse()) guard.release();
    } finally {
      this.#device.release();
    }
  }
}
