import { fcntl, libc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { Descriptor } from "./descriptor.ts";
import { syscall } from "./syscall.ts";
import { type WaitSet, waitSet } from "./poll.ts";

const token = new Uint8Array(1);

/**
 * Waits for input on another thread. It consumes nothing, and a pipe wakes it,
 * so a cancelled wait neither loses a key nor holds the process open.
 */
export class Waiter implements Disposable {
  readonly #descriptor: Descriptor;
  #wakeUp?: { pipe: Int32Array; withInput: WaitSet; alone: WaitSet };
  #state: "idle" | "waiting" | "woken" = "idle";
  #isDisposed = false;

  constructor(descriptor: Descriptor) {
    this.#descriptor = descriptor;
  }

  /** True once there is input; false on time-out or when woken. */
  async wait(timeoutMs: number, wantsInput = true): Promise<boolean> {
    const { pipe, withInput, alone } = this.#wakeUp ??= this.#open();
    const set = wantsInput ? withInput : alone;
    this.#state = "waiting";
    try {
      // -1 is nearly always EINTR, but only a call from here can tell.
      const count = await set.wait(timeoutMs);
      if (count === -1) {
        syscall(set.call, this.#descriptor.name, () => set.block(0));
      }
      return wantsInput && set.isReady(1);
    } finally {
      if (this.#state !== "waiting") libc.read(pipe[0], token, 1n);
      this.#state = "idle";
      if (this.#isDisposed) this.#close();
    }
  }

  wake(): void {
    if (this.#state !== "waiting") return;
    this.#state = "woken";
    libc.write(this.#wakeUp!.pipe[1], token, 1n);
  }

  [Symbol.dispose](): void {
    this.#isDisposed = true;
    if (this.#state === "idle") this.#close();
    else this.wake();
  }

  #open(): { pipe: Int32Array; withInput: WaitSet; alone: WaitSet } {
    const { fd, name } = this.#descriptor;
    const { F_SETFD, FD_CLOEXEC } = platform().constants;
    const pipe = new Int32Array(2);
    syscall("pipe", name, () => libc.pipe(pipe));
    for (const end of pipe) fcntl(end, F_SETFD, FD_CLOEXEC);
    return {
      pipe,
      withInput: waitSet([pipe[0], fd], "read"),
      alone: waitSet([pipe[0]], "read"),
    };
  }

  #close(): void {
    for (const end of this.#wakeUp?.pipe ?? []) libc.close(end);
    this.#wakeUp = undefined;
  }
}
