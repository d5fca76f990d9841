// The back end without FFI: the person's terminal, with no permission, anywhere.

import { reasonOf } from "../../check.ts";
import { SystemCallError, TerminalError } from "../../errors.ts";
import { grantedVariable, IS_WINDOWS } from "../../runtime.ts";
import { abortable } from "../../timer.ts";
import {
  type Backend,
  CONTROLLING,
  type Settings,
  type Signals,
  type Size,
  type SpecialChars,
  usableSize,
  USUAL_CHARS,
  type Waiter,
} from "../backend.ts";
import { asOwnOutput } from "../own_output.ts";
import { KeyStream } from "./key_stream.ts";
import { findInputs, isTerminal, openOutput, type Output } from "./node_tty.ts";
import { allowsPeeking, peek } from "./peek.ts";
import { PORTABLE_SIGNALS } from "./signals.ts";

/** A write in progress cannot be withdrawn, so each is kept short. */
const ASYNC_WRITE_BYTES = 1024;

const ESC = 0x1b;

function failure(call: string, cause: unknown): TerminalError {
  if (cause instanceof TerminalError) return cause;
  const reason = reasonOf(cause);
  return new SystemCallError({
    call,
    device: "the terminal",
    code: "EIO",
    reason,
  });
}

/** It has zeros if it is not known. */
function consoleSize(): Size {
  try {
    return Deno.consoleSize();
  } catch {
    return { columns: 0, rows: 0 };
  }
}

/** Too short for anyone to stop a job and continue it, or to grant a permission. */
const INSTANT_MS = 10;
/** For this long after we took the terminal, assume that nobody has changed it. */
const JUST_TAKEN_MS = 50;

let instance: PortableBackend | undefined;

export class PortableBackend implements Backend {
  readonly kind = "portable";
  readonly name = "the terminal";
  readonly identity = CONTROLLING;
  readonly isPersons = true;
  readonly canPeek = false;
  readonly signals: Signals = PORTABLE_SIGNALS;
  readonly #fds: number[] = findInputs();
  readonly #fd: number = this.#fds[0];
  readonly #output: Output = openOutput((bytes) => this.#keys.write(bytes));
  #keys!: KeyStream;
  #mayPeek: boolean = allowsPeeking(() =>
    this.#keys = new KeyStream(this.#fds)
  );
  #isRaw = false;
  /** A peek that has yet to look, and so can serve another caller too. */
  #freshPeek?: Promise<boolean | undefined>;
  /** When we took the terminal. Undefined while we do not hold it. */
  #takenAt?: number;
  /** When we last left raw mode, which shows that the job was in the foreground. */
  #cookedAt = -Infinity;

  /** There is one instance, since closing a stream puts old settings back, and late. */
  static open(): PortableBackend {
    return instance ??= new PortableBackend();
  }

  /** That instance, if a prompt has only just ended on it. */
  static justUsed(): PortableBackend | undefined {
    return instance && instance.#wasJustRaw ? instance : undefined;
  }

  get #wasJustRaw(): boolean {
    return performance.now() - this.#cookedAt < INSTANT_MS;
  }

  get echoesLineEnds(): boolean {
    return !this.#isRaw && !IS_WINDOWS;
  }

  apply(settings: readonly Settings[]): void {
    if (settings.length === 0) {
      this.#takenAt = undefined;
      this.#keys.standDown();
    } else if (this.#takenAt === undefined) {
      this.#output.enableEscapes?.();
      this.#takenAt = performance.now();
    }
    const isRaw = settings.some(({ keys }) => keys !== undefined);
    if (settings.length > 0) this.#keys.renew();
    if (isRaw === this.#isRaw) return;
    this.#keys.setRaw(isRaw);
    this.#isRaw = isRaw;
    if (!isRaw) this.#cookedAt = performance.now();
    // Outside canonical mode, Linux reads a Ctrl-D typed ahead as a NUL.
    const spoilsEof = isRaw && Deno.build.os === "linux";
    this.#keys.queuedNul = spoilsEof ? USUAL_CHARS.EOF! : 0;
  }

  forget(): void {}

  /** We cannot check, so assume so, unless we have only just taken the terminal. */
  isDisturbed(): boolean {
    return performance.now() - (this.#takenAt ?? -Infinity) > JUST_TAKEN_MS;
  }

  isConnected(): boolean {
    return isTerminal(this.#fd);
  }

  isInBackground(): boolean {
    return false;
  }

  /** The system stops a background job when it first changes the settings. */
  awaitForeground(): void {}

  specialChars(): SpecialChars {
    return IS_WINDOWS
      ? { ...USUAL_CHARS, QUIT: null, SUSP: null }
      : USUAL_CHARS;
  }

  size(): Size {
    const { columns, rows } = consoleSize();
    return usableSize(columns, rows);
  }

  isSizeGuessed(): boolean {
    return consoleSize().columns === 0;
  }

  variable(name: string): string {
    return grantedVariable(name);
  }

  receives(fd: 1 | 2): boolean {
    return (fd === 1 ? Deno.stdout : Deno.stderr).isTerminal();
  }

  write(bytes: Uint8Array): void {
    this.#prepareFor(bytes);
    this.#keys.yieldToOutput();
    try {
      while (bytes.length > 0) {
        bytes = bytes.subarray(
          asOwnOutput(() => this.#output.writeSync(bytes)),
        );
      }
    } catch (error) {
      throw failure("write", error);
    }
  }

  async writeAsync(bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    this.#prepareFor(bytes);
    while (bytes.length > 0) {
      const part = bytes.subarray(0, ASYNC_WRITE_BYTES);
      const write = asOwnOutput(() => this.#output.write(part))
        .catch((error) => Promise.reject(failure("write", error)));
      bytes = bytes.subarray(await abortable(write, signal));
    }
  }

  /** A child may turn escape codes off at any time, and we cannot ask if one has. */
  #prepareFor(bytes: Uint8Array): void {
    if (IS_WINDOWS && bytes.includes(ESC)) this.#output.enableEscapes?.();
  }

  waiter(): Waiter {
    return this.#keys.waiter();
  }

  bytesWaiting(): number {
    return this.#keys.length;
  }

  isQueueEmpty(): Promise<boolean> | undefined {
    if (!this.#isRaw) return undefined;
    return this.hasLine()?.then((hasInput) => hasInput === false);
  }

  hasLine(): Promise<boolean | undefined> | undefined {
    if (!this.#mayPeek) return undefined;
    // Many tasks may ask at once, and each peek takes a descriptor.
    this.#freshPeek ??= peek(
      this.#fd,
      () => this.#freshPeek = undefined,
      (bytes) => this.#keepTaken(bytes),
    );
    return this.#freshPeek;
  }

  /** A peek that takes input would rob a child or the shell, so there are no more. */
  #keepTaken(bytes: Uint8Array): void {
    this.#mayPeek = false;
    this.#keys.receive(bytes);
  }

  read(buffer: Uint8Array, limit: number): number | null {
    return this.#keys.read(buffer, limit);
  }

  discardInput(): void {
    this.#keys.discard();
  }

  close(): void {}
}
