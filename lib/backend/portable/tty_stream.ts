// A terminal, through the handle beneath node:tty's streams. Deno does not document
// the handle and may change it, so all that we use of it is here, and is checked.

import { UnsupportedPlatformError } from "../../../ffi/errors.ts";
import { hasTable } from "../../../ffi/platform.ts";
import { binding } from "../../builtin.ts";
import { SystemCallError } from "../../errors.ts";
import { isGranted } from "../../permissions.ts";

export interface Listener {
  /** Where the next read goes, and so how much it may take. */
  buffer(): Uint8Array;
  /** Returns whether to go on reading. */
  onRead(count: number): boolean;
  /** The code is "EOF" at the end of input, or names a failure. */
  onEnd(code: string): void;
}

/** A result is 0, or a negative error number. */
interface Handle {
  onread(): void;
  useUserBuffer(buffer: Uint8Array): void;
  readStart(): number;
  readStop(): void;
  writeBuffer(request: object, bytes: Uint8Array): number;
  setRawMode(isRaw: boolean): number;
  setBlocking(isBlocking: boolean): void;
  ref(): void;
  unref(): void;
  close(): void;
}

interface Bindings {
  TTY: {
    new (fd: number, failure: { code?: string }): Handle;
    isTTY(fd: number): boolean;
  };
  /** Holds the outcome of the last read and write, at the two indexes below. */
  streamBaseState: Int32Array;
  kReadBytesOrError: number;
  kLastWriteWasAsync: number;
  errname(error: number): string;
}

/** The same on every Unix. */
const EIO = 5;

/** Advice to allow FFI, or "" where that is allowed already or would not help. */
export function ffiAdvice(advice: string): string {
  return hasTable() && !isGranted({ name: "ffi" }) ? advice : "";
}

function unusable(reason: string): UnsupportedPlatformError {
  return new UnsupportedPlatformError(
    `Cannot turn echo off and read keys with tty_wrap on Deno ` +
      `${Deno.version.deno}: ${reason}. ` +
      (ffiAdvice("Run again with --allow-ffi") ||
        "Try another version of Deno"),
  );
}

function check(owner: object | undefined, names: string): void {
  const missing = names.split(" ")
    .find((name) => Reflect.get(owner ?? {}, name) === undefined);
  if (missing) throw unusable(`${missing} is missing`);
}

let loaded: Bindings | undefined;

function bindings(): Bindings {
  if (loaded) return loaded;
  const { TTY } = binding<Bindings>("tty_wrap");
  const { errname } = binding<Bindings>("uv");
  const all = { ...binding<Bindings>("stream_wrap"), TTY, errname };
  check(
    all,
    "TTY errname streamBaseState kReadBytesOrError kLastWriteWasAsync",
  );
  check(TTY, "isTTY");
  check(TTY!.prototype, "useUserBuffer readStart readStop writeBuffer");
  check(TTY!.prototype, "setRawMode setBlocking ref unref close");
  return loaded = all as Bindings;
}

/** False once the terminal has hung up, too. */
export function isTerminal(fd: number): boolean {
  return bindings().TTY.isTTY(fd);
}

/**
 * Deno reads only from a descriptor that does not block. Where Deno cannot open
 * the terminal again, as after `su`, that descriptor is shared with all output and
 * the shell. So we keep it blocking, except between `start` and `pause`.
 */
export class TtyStream {
  readonly #handle: Handle;
  readonly #listener: Listener;
  #isReading = false;
  #canWrite = true;

  constructor(fd: number, listener: Listener) {
    const failure: { code?: string } = {};
    this.#handle = new (bindings().TTY)(fd, failure);
    if (failure.code) {
      throw new SystemCallError({
        call: "uv_tty_init",
        device: "the terminal",
        code: failure.code,
        reason: "Deno could not open it",
      });
    }
    this.#listener = listener;
    this.#handle.setBlocking(true);
    this.#handle.useUserBuffer(listener.buffer());
    this.#handle.onread = () => this.#afterRead();
  }

  #afterRead(): void {
    const { streamBaseState, kReadBytesOrError, errname } = bindings();
    const count = streamBaseState[kReadBytesOrError];
    if (count < 0) this.#listener.onEnd(errname(count));
    if (count <= 0) return;
    const goesOn = this.#listener.onRead(count);
    this.#handle.useUserBuffer(this.#listener.buffer());
    if (!goesOn) this.#stopReading();
  }

  makeRaw(): void {
    const result = this.#handle.setRawMode(true);
    if (result === 0) return;
    this.restore();
    if (result !== -EIO) throw unusable(`setRawMode gave ${result}`);
    // EIO may mean a hang-up, which the caller deals with.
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
    const { streamBaseState, kLastWriteWasAsync } = bindings();
    return this.#canWrite &&=
      this.#handle.writeBuffer({}, bytes.slice()) === 0 &&
      !streamBaseState[kLastWriteWasAsync];
  }

  start(): void {
    this.setBlocking(false);
    if (this.#isReading) return;
    this.#isReading = true;
    const result = this.#handle.readStart();
    if (result < 0) this.#listener.onEnd(bindings().errname(result));
  }

  pause(): void {
    this.#stopReading();
    this.setBlocking(true);
  }

  #stopReading(): void {
    if (this.#isReading) this.#handle.readStop();
    this.#isReading = false;
  }

  /** The descriptor must not block when Deno reads, or the whole process would. */
  setBlocking(isBlocking: boolean): void {
    this.#handle.setBlocking(isBlocking);
  }

  /** On a shared descriptor, this turns echo on. */
  close(): void {
    this.#handle.close();
  }

  setKeepsAlive(keepsAlive: boolean): void {
    this.#handle[keepsAlive ? "ref" : "unref"]();
  }
}
