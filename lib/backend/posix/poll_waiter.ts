import { fcntl, libc, retainLibc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { Waiter } from "../backend.ts";
import { setCallKeepsAlive } from "../deno_internals.ts";
import { type Descriptor, syscall } from "./descriptor.ts";
import { type Direction, type PollSet, pollSet } from "./poll.ts";

const wakeByte = new Uint8Array(1);

interface WakeUp {
  pipe: Int32Array;
  withDevice: PollSet;
  alone: PollSet;
  library: Disposable;
}

/**
 * Waits for a descriptor on another thread. It reads no input, and a pipe wakes
 * it, so a cancelled wait neither loses a key nor keeps the process alive.
 */
export class PollWaiter implements Waiter {
  readonly #descriptor: Descriptor;
  readonly #direction: Direction;
  #wakeUp?: WakeUp;
  #state: "idle" | "waiting" | "woken" = "idle";
  #isDisposed = false;
  #call?: Promise<number>;

  constructor(descriptor: Descriptor, direction: Direction = "read") {
    this.#descriptor = descriptor;
    this.#direction = direction;
  }

  async wait(timeoutMs: number, wantsDevice: boolean): Promise<boolean> {
    this.#wakeUp ??= this.#open();
    const { pipe, withDevice, alone } = this.#wakeUp;
    const set = wantsDevice ? withDevice : alone;
    this.#state = "waiting";
    try {
      this.#call = set.wait(timeoutMs);
      const count = await this.#call;
      // -1 is nearly always EINTR, but errno is per thread: repeat the call here.
      if (count === -1) {
        syscall(set.call, this.#descriptor.name, () => set.block(0));
      }
      return wantsDevice && set.isReady(1);
    } finally {
      if (this.#state !== "waiting") libc.read(pipe[0], wakeByte, 1n);
      this.#state = "idle";
      if (this.#isDisposed) this.#close();
    }
  }

  /** Waits for the descriptor alone, unless the signal aborts first. */
  async ready(signal?: AbortSignal): Promise<void> {
    const wake = (): void => this.wake();
    signal?.addEventListener("abort", wake);
    try {
      while (!signal?.aborted && !await this.wait(Infinity, true));
    } finally {
      signal?.removeEventListener("abort", wake);
    }
    signal?.throwIfAborted();
  }

  unref(): void {
    if (this.#call) setCallKeepsAlive(this.#call, false);
  }

  wake(): void {
    if (this.#state !== "waiting") return;
    this.#state = "woken";
    // Whoever wakes us awaits the call, so it must keep the process alive again.
    setCallKeepsAlive(this.#call!, true);
    libc.write(this.#wakeUp!.pipe[1], wakeByte, 1n);
  }

  [Symbol.dispose](): void {
    this.#isDisposed = true;
    if (this.#state === "idle") this.#close();
    else this.wake();
  }

  #open(): WakeUp {
    const { fd, name } = this.#descriptor;
    const { F_SETFD, FD_CLOEXEC } = platform().constants;
    const pipe = new Int32Array(2);
    syscall("pipe", name, () => libc.pipe(pipe));
    for (const end of pipe) fcntl(end, F_SETFD, FD_CLOEXEC);
    return {
      pipe,
      withDevice: pollSet([[pipe[0], "read"], [fd, this.#direction]]),
      alone: pollSet([[pipe[0], "read"]]),
      library: retainLibc(),
    };
  }

  #close(): void {
    for (const end of this.#wakeUp?.pipe ?? []) libc.close(end);
    this.#wakeUp?.library[Symbol.dispose]();
    this.#wakeUp = undefined;
  }
}
