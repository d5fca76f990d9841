import { IS_WINDOWS } from "../../paths.ts";
import { cancel, LONGEST_MS, type Timer } from "../../timer.ts";
import type { Appetite, Waiter } from "../backend.ts";
import { foregroundCheck } from "../deno_internals.ts";
import { afterLook } from "./after_look.ts";
import { openOnlyFor } from "./node_tty.ts";
import { TtyStream } from "./tty_stream.ts";

interface Wait {
  readonly appetite?: Appetite;
  readonly resolve: (isReady: boolean | Promise<boolean>) => void;
  readonly reject: (error: unknown) => void;
  timer?: Timer;
  stopLooking?: () => void;
  isFeeding?: boolean;
  isYielding?: boolean;
  isEnding?: boolean;
  isOver?: boolean;
}

function callOff({ timer, stopLooking }: Wait): void {
  cancel(timer);
  stopLooking?.();
}

/**
 * The terminal's input through `onread`. It reads only during a wait, and only
 * as many bytes as the waiter is sure to want.
 */
export class KeyStream {
  hasEnded = false;
  /** What a NUL stands for among the bytes that are already queued. */
  queuedNul = 0;
  /** The descriptor in use, and those to try if it cannot be read. */
  #fds: readonly number[];
  #stream: TtyStream;
  /** A stream that is read no more, but has the settings to put back. */
  #retired?: TtyStream;
  #isUnreadable = false;
  #isRaw = false;
  /** Line by line, Ctrl-D ends the stream, though not the terminal. */
  #isSpent = false;
  readonly #chunk = new Uint8Array(new ArrayBuffer(4096));
  readonly #byte = this.#chunk.subarray(0, 1);
  /** The part of the chunk that has arrived and is yet to be read. */
  #start = 0;
  #end = 0;
  #wanted = 1;
  #keepsAlive = true;
  /** The wait that the stream is flowing for. */
  #listener?: Wait;

  constructor(fds: readonly number[]) {
    this.#fds = fds;
    this.#stream = this.#open();
  }

  /** Goes on with a new stream, if Ctrl-D has ended the last. */
  renew(): void {
    if (!this.#isSpent) return;
    this.#stream.setKeepsAlive(false);
    this.#isSpent = false;
    this.#keepsAlive = true;
    try {
      this.#stream = this.#reopen();
    } catch {
      // It was a hang-up after all.
      this.hasEnded = true;
    }
  }

  #open(): TtyStream {
    return new TtyStream(this.#fds[0], {
      buffer: () =>
        this.#wanted > 1 ? this.#chunk.subarray(0, this.#wanted) : this.#byte,
      onRead: (count) => this.#arrived(count),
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

  /** Only a read shows that a descriptor is for writing, and it takes nothing. */
  #tryNext(): void {
    const wait = this.#listener;
    this.#stream.pause();
    try {
      if (this.#fds.length === 1) throw openOnlyFor("writing");
      this.#fds = this.#fds.slice(1);
      const next = this.#open();
      if (this.#isRaw) next.makeRaw();
      [this.#retired, this.#stream] = [this.#retired ?? this.#stream, next];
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
    return this.#end - this.#start;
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
   * macOS wakes its listeners just before half a line becomes readable, but
   * looks at the queue for each new one. A second change of mode would wake
   * them too, and echo the line.
   */
  #makeRawAndListenAnew(): void {
    this.standDown();
    // Now, since closing may turn echo on.
    if (this.#retired) this.#stream.close();
    this.#stream = this.#retired ?? this.#stream;
    this.#retired = undefined;
    this.#stream.makeRaw();
    try {
      [this.#retired, this.#stream] = [this.#stream, this.#open()];
    } catch (error) {
      this.#stream.restore();
      throw error;
    }
    this.#stream.setKeepsAlive(this.#keepsAlive);
  }

  /** Whether it worked. */
  write(bytes: Uint8Array): boolean {
    this.yieldToOutput();
    return this.#stream.write(bytes);
  }

  /** Ends the wait, so that the descriptor blocks when others get it. */
  standDown(): void {
    if (this.#listener) this.#finish(this.#listener);
  }

  /** Has writes block for now: ours, and the `console`'s that they make way for. */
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
    for (let index = 0; index < count; index++) {
      buffer[index] = this.#chunk[this.#start];
      this.#chunk[this.#start++] = 0;
    }
    return count === 0 && this.hasEnded ? null : count;
  }

  discard(): void {
    this.#chunk.fill(0);
    this.#start = this.#end;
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
      this.#afterLook(wait, timeoutMs, () => this.#finish(wait));
    } else if (wantsInput && this.queuedNul) {
      this.#afterLook(wait, 0, () => {});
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

  /** Acts after a delay, and a last look at the terminal. */
  #afterLook(wait: Wait, delayMs: number, action: () => void): void {
    const look = (): void => {
      wait.stopLooking = afterLook(() => {
        if (this.#listener === wait) this.queuedNul = 0;
        action();
      });
    };
    if (delayMs <= 0) look();
    else wait.timer = setTimeout(look, Math.min(delayMs, LONGEST_MS));
  }

  /** No promise settles between the calls for one burst of input. */
  #arrived(count: number): boolean {
    const wait = this.#listener!;
    this.#start = 0;
    this.#end = count;
    this.#chunk[0] ||= this.queuedNul;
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
    if (!goesOn) this.#finish(wait, true);
    else if (!IS_WINDOWS) this.#finishAfterBurst(wait);
    else {
      // A console gives one piece in each turn of the event loop.
      callOff(wait);
      wait.timer = setTimeout(() => this.#finish(wait), 1);
    }
    return goesOn;
  }

  #finishAfterBurst(wait: Wait): void {
    if (wait.isEnding) return;
    wait.isEnding = true;
    Promise.resolve().then(() => this.#finish(wait));
  }

  #finish(wait: Wait, isStopping = false): void {
    wait.isOver = true;
    callOff(wait);
    const isListener = this.#listener === wait;
    if (isListener) {
      this.#listener = undefined;
      if (isStopping) this.#stream.setBlocking(true);
      else this.#stream.pause();
    }
    // Deno runs microtasks as it loads a global, so the waiter could go on from
    // within its own feeding. `#arrived` comes back here afterwards.
    if (wait.isFeeding) return;
    const isReady = isListener && this.#isReady;
    // So that a call which ends at its first key leaves nothing open.
    const check = isStopping ? foregroundCheck() : undefined;
    wait.resolve(check ? check.then(() => isReady) : isReady);
  }
}
