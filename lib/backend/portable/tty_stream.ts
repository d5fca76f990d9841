// One of node:tty's read streams. All that we need beyond its documented
// methods is here, and is checked, since Deno may change it.

import { hasTable } from "../../../ffi/platform.ts";
import { SystemCallError, UnsupportedPlatformError } from "../../errors.ts";
import { builtin, isGranted } from "../../runtime.ts";

export interface ReadCallbacks {
  /** Where the next read goes, and so how much it may take. */
  buffer(): Uint8Array;
  /** The bytes may be in a buffer of Deno's, and so more than `buffer` had room for. */
  onRead(bytes: Uint8Array): void;
  /** Input has ended or, with a code, a read has failed. */
  onEnd(code?: string): void;
}

interface Handle {
  readonly reading?: boolean;
  onread?(ownBuffer?: unknown, ...rest: unknown[]): unknown;
  setRawMode(...args: unknown[]): unknown;
  setBlocking?(isBlocking: boolean): void;
}

interface ReadStream {
  readonly _handle?: Handle | null;
  setRawMode(isRaw: boolean): void;
  destroy(error?: { code: string; syscall?: string }): void;
  readonly writableLength: number;
  write(bytes: Uint8Array): void;
  pause(): void;
  resume(): void;
  read(size: 0): void;
  ref(): void;
  unref(): void;
  on(event: "end" | "error", listener: () => void): void;
}

interface Tty {
  ReadStream: new (fd: number, options: object) => ReadStream;
}

/** What a terminal that has gone away gives. The numbers are the same on every Unix. */
const HANG_UPS = new Map<unknown, "EIO" | "ENOTTY">([[-5, "EIO"], [
  -25,
  "ENOTTY",
]]);

/** Advice to allow FFI, or "" where that is allowed already or would not help. */
export function ffiAdvice(advice: string): string {
  return hasTable() && !isGranted({ name: "ffi" }) ? advice : "";
}

function unusable(reason: string): UnsupportedPlatformError {
  return new UnsupportedPlatformError(
    `Cannot turn echo off and read keys with node:tty on Deno ` +
      `${Deno.version.deno}: ${reason}. ` +
      (ffiAdvice("Run again with --allow-ffi") ||
        "Try another version of Deno"),
  );
}

/**
 * Deno reads only from a descriptor that does not block. Where Deno cannot open
 * the terminal again, as after `su`, that descriptor is shared with all output and
 * the shell. So we keep it blocking, except between `start` and `pause`.
 */
export class TtyStream {
  readonly #stream: ReadStream;
  readonly #handle: Handle;
  /** The stream's own `destroy`, which only `close` may call. */
  readonly #destroy: () => void;
  #canWrite = true;
  #isStarted = false;
  /** What the handle last said to a change of mode. */
  #modeResult: unknown;
  /** Where the current read went, if Deno chose a buffer of its own. */
  #ownBuffer?: Uint8Array;

  constructor(fd: number, callbacks: ReadCallbacks) {
    let isBufferUsed = false;
    const buffer = (): Uint8Array => {
      isBufferUsed = true;
      return callbacks.buffer();
    };
    const callback = (count: number, given: Uint8Array): boolean => {
      // If Deno has read though paused, it will again, and that must not block.
      if (!this.#isStarted) this.setBlocking(false);
      const bytes = (this.#ownBuffer ?? given).subarray(0, count);
      if (bytes.length < count) throw unusable("onread withholds its bytes");
      callbacks.onRead(bytes);
      return this.#isStarted;
    };
    const stream = new (builtin<Tty>("node:tty").ReadStream)(fd, {
      allowHalfOpen: true,
      onread: { buffer, callback },
    });
    const handle = stream._handle;
    if (!handle) throw unusable("_handle is missing");
    handle.setBlocking?.(true);
    if (!handle.setRawMode) throw unusable("setRawMode is missing");
    if (!isBufferUsed) throw unusable("onread is ignored");
    this.#destroy = stream.destroy.bind(stream);
    // Closing puts old settings back, so neither the end nor an error may do it.
    stream.destroy = (error) => {
      if (error && error.syscall !== "write") callbacks.onEnd(error.code);
    };
    stream.on("end", () => callbacks.onEnd());
    // Node reports a failed `setRawMode` so, and `makeRaw` throws for that.
    stream.on("error", () => {});
    this.#stream = stream;
    this.#handle = handle;
    this.#overhear(handle);
  }

  /** Notes two things that the handle tells the stream, and the stream keeps from us. */
  #overhear(handle: Handle): void {
    const { setRawMode, onread } = handle;
    handle.setRawMode = (...args) => {
      this.#modeResult = setRawMode.apply(handle, args);
      return this.#modeResult;
    };
    if (!onread) return;
    handle.onread = (ownBuffer, ...rest) => {
      this.#ownBuffer = ownBuffer instanceof ArrayBuffer
        ? new Uint8Array(ownBuffer)
        : undefined;
      return onread.call(handle, ownBuffer, ...rest);
    };
  }

  /** Only the stream knows what to tell its handle, and only the handle if it worked. */
  makeRaw(): void {
    this.#modeResult = undefined;
    this.#stream.setRawMode(true);
    const result = this.#modeResult;
    if (result === 0) return;
    this.restore();
    const code = HANG_UPS.get(result);
    if (!code) throw unusable(`setRawMode gave ${result}`);
    // The caller finds out whether it was a hang-up.
    throw new SystemCallError({
      call: "setRawMode",
      device: "the terminal",
      code,
      reason: "Echo could not be turned off",
    });
  }

  restore(): void {
    this.#stream.setRawMode(false);
  }

  /** Returns whether it worked. A blocking write leaves bytes over only if it fails. */
  write(bytes: Uint8Array): boolean {
    if (!this.#canWrite) return false;
    this.#stream.write(bytes.slice());
    this.#canWrite = this.#stream.writableLength === 0;
    return this.#canWrite;
  }

  start(): void {
    this.#isStarted = true;
    this.setBlocking(false);
    this.#stream.read(0);
    // Second best, since it starts again a tick later, even if paused meanwhile.
    if (!this.#handle.reading) this.#stream.resume();
  }

  pause(): void {
    this.#isStarted = false;
    this.#stream.pause();
    this.setBlocking(true);
  }

  /** It must not block when Deno reads, or the whole process would. */
  setBlocking(isBlocking: boolean): void {
    this.#handle.setBlocking?.(isBlocking);
  }

  /** On a shared descriptor, this turns echo on. */
  close(): void {
    this.#canWrite = false;
    // Not just the handle's `close`: Deno keeps every stream until it is destroyed.
    this.#destroy();
  }

  setKeepsAlive(keepsAlive: boolean): void {
    this.#stream[keepsAlive ? "ref" : "unref"]();
  }
}
