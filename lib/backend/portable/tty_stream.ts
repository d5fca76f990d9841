// One of node:tty's read streams. All that we need beyond its documented
// methods is here, and is checked, since Deno may change it.

import { hasTable } from "../../../ffi/platform.ts";
import { SystemCallError, UnsupportedPlatformError } from "../../errors.ts";
import { builtin, isGranted } from "../../runtime.ts";

export interface ReadCallbacks {
  /** Where the next read goes, and so how much it may take. */
  buffer(): Uint8Array;
  /** False stops the stream, and sooner than `pause`. */
  onRead(count: number): boolean;
  /** Input has ended or, with a code, a read has failed. */
  onEnd(code?: string): void;
}

interface Handle {
  setRawMode(isRaw: boolean): unknown;
  setBlocking?(isBlocking: boolean): void;
}

interface ReadStream {
  readonly _handle?: Handle | null;
  readonly _readableState?: { autoDestroy: boolean };
  destroy(error?: { code: string; syscall?: string }): void;
  readonly writableLength: number;
  write(bytes: Uint8Array): void;
  pause(): void;
  read(size: 0): void;
  ref(): void;
  unref(): void;
  on(event: "end", listener: () => void): void;
}

interface Tty {
  ReadStream: new (fd: number, options: object) => ReadStream;
}

/** The same on every Unix. */
const EIO = 5;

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

  constructor(fd: number, callbacks: ReadCallbacks) {
    let isBufferUsed = false;
    const buffer = (): Uint8Array => {
      isBufferUsed = true;
      return callbacks.buffer();
    };
    const stream = new (builtin<Tty>("node:tty").ReadStream)(fd, {
      allowHalfOpen: true,
      onread: { buffer, callback: callbacks.onRead },
    });
    const { _handle: handle, _readableState: state } = stream;
    if (!handle) throw unusable("_handle is missing");
    handle.setBlocking?.(true);
    if (!handle.setRawMode) throw unusable("setRawMode is missing");
    if (!state) throw unusable("_readableState is missing");
    if (!isBufferUsed) throw unusable("onread is ignored");
    this.#destroy = stream.destroy.bind(stream);
    // Closing puts old settings back, so neither the end nor an error may do it.
    state.autoDestroy = false;
    stream.destroy = (error) => {
      if (error && error.syscall !== "write") callbacks.onEnd(error.code);
    };
    stream.on("end", () => callbacks.onEnd());
    this.#stream = stream;
    this.#handle = handle;
  }

  /** Uses the handle, since the stream's own `setRawMode` hides a failure. */
  makeRaw(): void {
    const result = this.#handle.setRawMode(true);
    if (result === 0) return;
    this.restore();
    // EIO may mean a hang-up, which the caller deals with.
    if (result !== -EIO) throw unusable(`setRawMode gave ${result}`);
    throw new SystemCallError({
      call: "setRawMode",
      device: "the terminal",
      code: "EIO",
      reason: "Echo could not be turned off",
    });
  }

  restore(): void {
    this.#handle.setRawMode(false);
  }

  /** Returns whether it worked. A blocking write leaves bytes over only if it fails. */
  write(bytes: Uint8Array): boolean {
    if (!this.#canWrite) return false;
    this.#stream.write(bytes.slice());
    this.#canWrite = this.#stream.writableLength === 0;
    return this.#canWrite;
  }

  start(): void {
    this.setBlocking(false);
    // Not `resume`, which starts again a tick later, even if paused meanwhile.
    this.#stream.read(0);
  }

  pause(): void {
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
