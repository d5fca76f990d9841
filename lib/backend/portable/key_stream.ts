import { allocate, ByteBuffer, copyBytes } from "../../byte_buffer.ts";
import { IS_WINDOWS } from "../../runtime.ts";
import { cancel, LONGEST_MS, type Timer } from "../../timer.ts";
import type { Appetite, Waiter } from "../backend.ts";
import { afterPoll } from "./after_poll.ts";
import { openOnlyFor } from "./node_tty.ts";
import { TtyStream } from "./tty_stream.ts";

interface Wait {
  readonly appetite?: Appetite;
  readonly resolve: (isReady: boolean) => void;
  readonly reject: (error: unknown) => void;
  timer?: Timer;
  cancelPoll?: () => void;
  isFeeding?: boolean;
  isYielding?: boolean;
  isEnding?: boolean;
  isOver?: boolean;
}

function callOff({ timer, cancelPoll }: Wait): void {
  cancel(timer);
  cancelPoll?.();
}

/**
 * The terminal's input through `onread`. It reads only during a wait, and only
 * as many bytes as the waiter is sure to want.
 */
export class KeyStream {
  hasEnded = false;
  /** What a NUL stands for among the bytes that are already queued. */
  queuedNul = 0;
  /** The descriptor in use, followed by those to try if it cannot be read. */
  #fds: readonly number[];
  #stream: TtyStream;
  /** An earlier stream, kept because it has the terminal's original settings. */
  #retired?: TtyStream;
  #isUnreadable = false;
  #isRaw = false;
  /** Whether Ctrl-D has ended the stream, as it does outside raw mode. */
  #isSpent = false;
  /** Where Deno is asked to put each read. */
  readonly #chunk = allocate(4096);
  readonly #byte = this.#chunk.subarray(0, 1);
  /** What has arrived. The part from `#start` is yet to be read. */
  readonly #arrivals = new ByteBuffer();
  #start = 0;
  #wanted = 1;
  #keepsAlive = true;
  /** The wait that the stream is reading for. */
  #listener?: Wait;

  constructor(fds: readonly number[]) {
    this.#fds = fds;
    this.#stream = this.#open();
  }

  /** Opens a new stream, if Ctrl-D has ended the last one. */
  renew(): void {
    if (!this.#isSpent) return;
    this.#stream.setKeepsAlive(false);
    this.#isSpent = false;
    this.#keepsAlive = true;
    try {
      this.#stream = this.#reopen();
    } catch {
      // What ended the stream was a hang-up, not Ctrl-D.
      this.hasEnded = true;
    }
  }

  #open(): TtyStream {
    return new TtyStream(this.#fds[0], {
      buffer: () =>
        this.#wanted > 1 ? this.#chunk.subarray(0, this.#wanted) : this.#byte,
      onRead: (bytes) => this.receive(bytes),
      onEnd: (code) => code === "EBADF" ? this.#tryNext() : this.#ended(),
    });
  }

  #reopen(): TtyStream {
    try {
      return this.#open();
    } catch {
      // Linux lets a shared descriptor have one stream at a time.
      this.#stream.close();
      return this.#open();
    }
  }

  /** Moves on from a write-only descriptor, which only a failed read reveals. */
  #tryNext(): void {
    const wait = this.#listener;
    this.#stream.pause();
    try {
      if (this.#fds.length === 1) throw openOnlyFor("writing");
      this.#fds = this.#fds.slice(1);
      const next = this.#open();
      if (this.#isRaw) next.makeRaw();
      this.#retired ??= this.#stream;
      this.#stream = next;
      next.setKeepsAlive(this.#keepsAlive);
      if (wait) next.start();
    } catch (error) {
      this.#isUnreadable = true;
      wait?.reject(error);
      this.standDown();
    }
  }

  #ended(): void {
    if (this.#isRaw) this.hasEnded = true;
    else this.#isSpent = true;
    this.standDown();
  }

  get length(): number {
    return this.#arrivals.length - this.#start;
  }

  setRaw(isRaw: boolean): void {
    if (!isRaw) {
      this.#stream.restore();
      this.#retired?.restore();
    } else if (Deno.build.os === "darwin") this.#makeRawAndListenAnew();
    else this.#stream.makeRaw();
    this.#isRaw = isRaw;
  }

  /**
   * In raw mode a half-typed line becomes readable, but macOS wakes the streams just
   * too early to see it. A new stream does check the queue, so we open one. A second
   * change of mode would wake the old stream too, but would echo the line.
   */
  #makeRawAndListenAnew(): void {
    this.standDown();
    // Before raw mode begins, since closing a stream may turn echo on.
    if (this.#retired) this.#stream.close();
    this.#stream = this.#retired ?? this.#stream;
    this.#retired = undefined;
    this.#stream.makeRaw();
    try {
      const next = this.#open();
      this.#retired = this.#stream;
      this.#stream = next;
    } catch (error) {
      this.#stream.restore();
      throw error;
    }
    this.#stream.setKeepsAlive(this.#keepsAlive);
  }

  /** Returns whether the write worked. */
  write(bytes: Uint8Array): boolean {
    this.yieldToOutput();
    return this.#stream.write(bytes);
  }

  /** Ends the wait, so that the descriptor blocks when other programs use it. */
  standDown(): void {
    if (this.#listener) this.#finish(this.#listener);
  }

  /** Makes the descriptor block for our write, and a `console` write that follows. */
  yieldToOutput(): void {
    const wait = this.#listener;
    if (!wait || wait.isYielding || IS_WINDOWS) return;
    wait.isYielding = true;
    if (wait.isFeeding) return this.#stream.setBlocking(true);
    this.#stream.pause();
    Promise.resolve().then(() => {
      wait.isYielding = false;
      if (this.#listener === wait) this.#stream.start();
    });
  }

  read(buffer: Uint8Array, limit: number): number | null {
    const count = Math.min(limit, this.length);
    const taken = this.#arrivals.view().subarray(
      this.#start,
      this.#start + count,
    );
    this.#start += count;
    copyBytes(taken, count, buffer);
    taken.fill(0);
    if (this.length === 0) this.discard();
    return count === 0 && this.hasEnded ? null : count;
  }

  discard(): void {
    this.#arrivals.truncate(0);
    this.#start = 0;
  }

  waiter(): Waiter {
    let current: Wait | undefined;
    const wake = (): void => {
      if (current && !current.isOver) this.#finish(current);
    };
    return {
      wake,
      [Symbol.dispose]: wake,
      unref: () => {
        if (this.#listener === current) this.#setKeepsAlive(false);
      },
      wait: (timeoutMs, wantsInput, appetite) =>
        new Promise((resolve, reject) => {
          if (wantsInput && this.#isReady) return resolve(true);
          if (wantsInput && this.#isUnreadable) throw openOnlyFor("writing");
          current = { appetite, resolve, reject };
          this.#begin(current, timeoutMs, wantsInput);
        }),
    };
  }

  get #isReady(): boolean {
    return this.length > 0 || this.hasEnded;
  }

  #begin(wait: Wait, timeoutMs: number, wantsInput: boolean): void {
    if (timeoutMs !== Infinity) {
      this.#afterPoll(wait, timeoutMs, () => this.#finish(wait));
    } else if (wantsInput && this.queuedNul) {
      this.#afterPoll(wait, 0, () => {});
    }
    // A Windows console's read of a whole line cannot be withdrawn.
    if (!wantsInput || this.#isSpent || IS_WINDOWS && !this.#isRaw) return;
    this.#listener = wait;
    this.#setKeepsAlive(true);
    this.#stream.start();
  }

  #setKeepsAlive(keepsAlive: boolean): void {
    if (keepsAlive !== this.#keepsAlive) {
      this.#stream.setKeepsAlive(keepsAlive);
    }
    this.#keepsAlive = keepsAlive;
  }

  /** Acts once a delay has passed and Deno has then polled the terminal. */
  #afterPoll(wait: Wait, delayMs: number, action: () => void): void {
    const poll = (): void => {
      wait.cancelPoll = afterPoll(() => {
        if (this.#listener === wait) this.queuedNul = 0;
        action();
      });
    };
    if (delayMs <= 0) poll();
    else wait.timer = setTimeout(poll, Math.min(delayMs, LONGEST_MS));
  }

  /** Keeps bytes that have left the driver, wanted or not, and wipes the original. */
  receive(bytes: Uint8Array): void {
    bytes[0] ||= this.queuedNul;
    this.#arrivals.append(bytes);
    bytes.fill(0);
    if (this.#listener) this.#feed(this.#listener);
  }

  /** This runs for each read of a burst, with no microtask in between. */
  #feed(wait: Wait): void {
    let wanted = 0;
    wait.isFeeding = true;
    try {
      wanted = wait.appetite?.() ?? 0;
    } catch (error) {
      wait.reject(error);
    }
    wait.isFeeding = false;
    if (wait.isYielding && this.#listener === wait) {
      wait.isYielding = false;
      this.#stream.setBlocking(false);
    }
    const goesOn = wanted > 0 && this.length === 0 && this.#listener === wait;
    this.#wanted = goesOn ? wanted : 1;
    if (!goesOn) this.#finish(wait);
    else if (!IS_WINDOWS) this.#finishAfterBurst(wait);
    else {
      // A console gives one piece in each pass of the event loop.
      callOff(wait);
      wait.timer = setTimeout(() => this.#finish(wait), 1);
    }
  }

  #finishAfterBurst(wait: Wait): void {
    if (wait.isEnding) return;
    wait.isEnding = true;
    Promise.resolve().then(() => this.#finish(wait));
  }

  #finish(wait: Wait): void {
    wait.isOver = true;
    callOff(wait);
    const isListener = this.#listener === wait;
    if (isListener) {
      this.#listener = undefined;
      this.#stream.pause();
    }
    // Deno runs microtasks when it loads a global, so resolving now could resume the
    // reader inside its own `appetite`. `#feed` calls this again afterwards.
    if (wait.isFeeding) return;
    wait.resolve(isListener && this.#isReady);
  }
}
