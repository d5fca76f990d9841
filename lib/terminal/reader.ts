import { delay } from "../timer.ts";
import type { Client, Guard } from "./client.ts";
import type { Device } from "./device.ts";
import type { Claim } from "./turns.ts";
import { Waiter } from "../backend/posix/waiter.ts";

/** Under a flood of input, timers and signals get a look in this often. */
const BYTES_BETWEEN_WAITS = 65536;
/** SIGHUP comes with a hang-up, but takes longer to reach its listeners. */
const SIGHUP_GRACE_MS = 50;

/** One caller's access to a device's input, shared by {@linkcode Turns}. */
export class Reader implements Claim, Disposable {
  readonly device: Device;
  readonly isPrompt: boolean;
  readonly depth: number;
  isWaiting = true;
  /** The terminal has hung up or been closed. */
  hasEnded = false;
  isClosed = false;
  readonly #waiter: Waiter;
  readonly #signal?: AbortSignal;
  readonly #guard: Guard;
  /** Bytes known to be in the driver's queue, which saves asking for each. */
  #known = 0;
  #sinceWait = 0;

  constructor(client: Client, signal?: AbortSignal, isPrompt = false) {
    signal?.throwIfAborted();
    this.device = client.device;
    this.isPrompt = isPrompt;
    this.depth = this.device.turns.depth;
    this.#waiter = new Waiter(this.device.descriptor);
    this.#signal = signal;
    const wake = (): void => this.wake();
    signal?.addEventListener("abort", wake);
    this.device.turns.add(this);
    this.#guard = client.guard(() => {
      this.hasEnded = this.isClosed = true;
      signal?.removeEventListener("abort", wake);
      this.#waiter[Symbol.dispose]();
      this.device.turns.remove(this);
    });
  }

  get hasTurn(): boolean {
    return this.device.turns.current() === this && !this.device.timedRead;
  }

  throwIfAborted(): void {
    this.#signal?.throwIfAborted();
  }

  setWaiting(isWaiting: boolean): void {
    this.isWaiting = isWaiting;
    this.device.turns.wakeAll();
  }

  /** Ends the current wait early. */
  wake(): void {
    this.#known = 0;
    this.#waiter.wake();
  }

  /** Whether bytes have arrived. Only the reader whose turn it is may ask. */
  hasInput(): boolean {
    if (this.device.backlog.length > 0) return true;
    return (this.#known ||= this.device.descriptor.bytesWaiting()) > 0;
  }

  /** Reads up to `limit` bytes that have already arrived. Never blocks. */
  readNow(buffer: Uint8Array, limit: number): number {
    const { backlog, descriptor } = this.device;
    if (backlog.length > 0) return backlog.take(buffer, limit);
    if (this.#sinceWait >= BYTES_BETWEEN_WAITS || !this.hasInput()) return 0;
    const count = descriptor.read(buffer, Math.min(limit, this.#known));
    this.#known = count === 0 ? 0 : this.#known - count;
    this.#sinceWait += count;
    if (count === 0 && descriptor.isAtEnd()) this.hasEnded = true;
    return count;
  }

  /** True when it is our turn and a read will not block. May return early. */
  async wait(timeoutMs: number): Promise<boolean> {
    this.throwIfAborted();
    if (this.isClosed || this.hasEnded && this.hasTurn) return false;
    this.#sinceWait = 0;
    const isReady = await this.#waiter.wait(timeoutMs, this.hasTurn);
    this.throwIfAborted();
    if (!isReady || !this.hasTurn) return false;
    this.#known ||= 1;
    return true;
  }

  /**
   * Lets the driver time a read by MIN and TIME, and tells if it timed out.
   * A byte goes to the backlog, so it outlives a cancelled caller.
   */
  async timeOutInDriver(): Promise<boolean> {
    const device = this.device.retain();
    const byte = new Uint8Array(new ArrayBuffer(1));
    const read = device.timedRead = device.descriptor.readAsync(byte);
    const count = await read;
    if (count === 1) device.backlog.putBack(byte);
    byte.fill(0);
    device.timedRead = undefined;
    device.turns.wakeAll();
    device.release();
    return count === 0;
  }

  /** Call before reporting the end, so that SIGHUP reliably comes first. */
  async awaitHangUpSignal(): Promise<void> {
    if (this.isClosed || !this.device.isControlling) return;
    await delay(SIGHUP_GRACE_MS);
  }

  [Symbol.dispose](): void {
    this.#guard.release();
  }
}
