import type { Appetite, Waiter } from "../backend/backend.ts";
import { letSignalsIn } from "../let_signals_in.ts";
import type { Client, Guard } from "./client.ts";
import type { Claim, SharedBacklog, SharedDevice } from "./protocol.ts";

/** Under a flood of input, timers and signals get to run this often. */
const BYTES_BETWEEN_WAITS = 65536;

/** One caller's bytes from a device, which it gets when it is its turn. */
export class Reader implements Claim, Disposable {
  readonly backlog: SharedBacklog;
  readonly isPrompt: boolean;
  readonly depth: number;
  state: Claim["state"] = "waiting";
  admits?: () => boolean;
  /** The terminal has hung up or been closed. */
  hasEnded = false;
  isClosed = false;
  readonly #device: SharedDevice;
  readonly #waiter: Waiter;
  #signal?: AbortSignal;
  readonly #guard: Guard;
  /** Bytes known to be in the driver's queue, which saves asking for each. */
  #known = 0;
  #sinceWait = 0;
  #waiting?: Promise<boolean>;
  /** Whether the wait has no time, and so only looks for input. */
  #isLooking = false;

  constructor(client: Client, signal?: AbortSignal, isPrompt = false) {
    signal?.throwIfAborted();
    const { backend, backlog, turns } = client.device;
    this.#device = client.device;
    this.backlog = backlog;
    this.isPrompt = isPrompt;
    this.depth = turns.depth;
    this.#waiter = backend.waiter();
    this.#signal = signal;
    const wake = (): void => this.wake();
    signal?.addEventListener("abort", wake);
    turns.add(this);
    this.#guard = client.guard(() => {
      this.hasEnded = true;
      this.isClosed = true;
      signal?.removeEventListener("abort", wake);
      this.#waiter[Symbol.dispose]();
      turns.remove(this);
    });
  }

  get hasTurn(): boolean {
    return this.#device.turns.current() === this && !this.#device.timedRead;
  }

  throwIfAborted(): void {
    this.#signal?.throwIfAborted();
  }

  /** Lets a call that has been aborted still read, to tidy up. */
  ignoreSignal(): void {
    this.#signal = undefined;
  }

  setState(state: Claim["state"]): void {
    this.state = state;
    this.#device.turns.wakeAll();
  }

  /** Forgets how much was seen to be queued, since another program may have read it. */
  recount(): void {
    this.#known = 0;
  }

  /** Ends the current wait early. A look goes on, since its result must be sure. */
  wake(): void {
    this.recount();
    if (!this.#isLooking || !this.hasTurn) this.#waiter.wake();
  }

  /** Resolves once no wait is under way, so that another caller may start one. */
  async endWait(): Promise<void> {
    this.wake();
    await Promise.allSettled([this.#waiting, this.#device.timedRead]);
  }

  /** Whether bytes have arrived. Only the reader whose turn it is may ask. */
  hasInput(): boolean {
    if (this.backlog.length > 0) return true;
    this.#known ||= this.#device.backend.bytesWaiting();
    return this.#known > 0;
  }

  /** How many bytes have arrived, or undefined if only a read could tell. */
  countInput(): number | undefined {
    const { backend } = this.#device;
    if (!backend.canPeek) return undefined;
    return this.backlog.length + backend.bytesWaiting();
  }

  /** Where input cannot be counted: true only if nothing more has arrived. */
  async isQueueEmpty(): Promise<boolean> {
    if (this.hasInput()) return false;
    return await this.#device.backend.isQueueEmpty?.() ?? false;
  }

  /** Reads up to `limit` bytes that have already arrived. Never blocks. */
  readNow(buffer: Uint8Array, limit: number): number {
    if (this.backlog.length > 0) return this.backlog.take(buffer, limit);
    if (this.#sinceWait >= BYTES_BETWEEN_WAITS || !this.hasInput()) return 0;
    const count = this.#device.backend
      .read(buffer, Math.min(limit, this.#known));
    if (count === null) this.hasEnded = true;
    this.#known = count ? this.#known - count : 0;
    this.#sinceWait += count ?? 0;
    return count ?? 0;
  }

  /** True when it is our turn and a read will not block. May return early. */
  async wait(timeoutMs: number, appetite?: Appetite): Promise<boolean> {
    this.throwIfAborted();
    if (this.isClosed || this.hasEnded && this.hasTurn) return false;
    this.#sinceWait = 0;
    this.#isLooking = timeoutMs <= 0;
    this.#waiting = this.#waiter.wait(timeoutMs, this.hasTurn, appetite);
    // A caller that never comes back must not keep the process alive.
    if (this.state === "watching" && timeoutMs === Infinity) {
      this.#waiter.unref?.();
    }
    const isReady = await this.#waiting;
    this.throwIfAborted();
    if (!isReady || !this.hasTurn) return false;
    this.#known ||= 1;
    return true;
  }

  /**
   * Reads one byte on the driver's timer, if it has one. True if the time ran out.
   * The byte goes to the backlog, so that a cancelled caller does not lose it.
   */
  timeOutInDriver(ms: number): Promise<boolean> | undefined {
    const device = this.#device;
    const byte = new Uint8Array(new ArrayBuffer(1));
    const read = device.backend.readTimed?.(byte, ms);
    if (!read) return undefined;
    device.timedRead = read;
    device.retain();
    return read.then((count) => {
      if (count === 1) device.backlog.putBack(byte);
      byte.fill(0);
      device.timedRead = undefined;
      device.turns.wakeAll();
      device.release();
      return count === 0;
    });
  }

  /** Call before reporting the end, so that SIGHUP reliably comes first. */
  async awaitHangUpSignal(): Promise<void> {
    if (!this.isClosed && this.#device.backend.isPersons) {
      await letSignalsIn();
    }
  }

  [Symbol.dispose](): void {
    this.#guard.release();
  }
}
