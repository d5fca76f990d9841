// What a system must provide. posix/ does it with libc, portable/ with
// node:tty, and lib/testing/ in memory. The layers above are the same for all
// three.

import { SystemCallError } from "../errors.ts";
import type { Patch } from "../termios/attributes.ts";

/** The size of a terminal's window, in cells. */
export interface Size {
  /** The width. */
  columns: number;
  /** The height. */
  rows: number;
}

/** What drives a terminal: libc, `node:tty`, or a `TestTerminal`. */
export type BackendKind = "posix" | "portable" | "virtual";

/** What one hold asks of the driver. */
export interface Settings {
  /** Every byte at once and unechoed, with this many milliseconds for Esc. */
  readonly keys?: number;
  /**
   * Asks for canonical mode, with as little echo as lets Deno ask for a
   * permission. Ignored while any hold has `keys`.
   */
  readonly wholeLines?: boolean;
  /** With `keys` or `wholeLines`: keeps ISIG on, so that the driver acts on Ctrl-C. */
  readonly signalKeys?: boolean;
  /** A line feed starts a new line, even inside `raw()`. */
  readonly lines?: boolean;
  /** Only for a back end with termios. */
  readonly termios?: Patch;
  /**
   * When the settings first apply: at once, after output drains, or with input
   * flushed too.
   */
  readonly when?: Moment;
}

export type Moment = "now" | "drain" | "flush";

/** The person's editing and signal keys, as bytes. Null where a key is disabled. */
export type SpecialChars = Readonly<
  Record<
    "INTR" | "QUIT" | "SUSP" | "EOF" | "ERASE" | "KILL" | "WERASE" | "LNEXT",
    number | null
  >
>;

/**
 * Gives how many more bytes to take, or 0 to stop, and may call `read`. A back
 * end that must take input to learn of it calls this after each piece.
 */
export type Appetite = () => number;

/** One caller's way to wait for input. */
export interface Waiter extends Disposable {
  /** True once `read` has something; false on time-out or when woken. */
  wait(
    timeoutMs: number,
    wantsInput: boolean,
    appetite?: Appetite,
  ): Promise<boolean>;
  wake(): void;
  /** Lets the process end during the current wait. */
  unref?(): void;
}

/** The signals that the terminal driver sends for a key. */
export type KeySignal = "SIGINT" | "SIGQUIT" | "SIGTSTP";

/** How a system listens to signals and sends them. */
export interface Signals {
  /** Whether the foreground can be told from the background without stopping the job. */
  readonly seesForeground: boolean;
  /** Whether the system throws this signal away. */
  isIgnored(signal: Deno.Signal): boolean;
  /** Whether `deno task` waits for us. An older copy's back end lacks this. */
  isUnderDenoTask?(): boolean;
  /** Whether a listener would do more good than harm. */
  mayListen(signal: Deno.Signal, guardsScreen: boolean): boolean;
  listen(signal: Deno.Signal, listener: () => void): void;
  unlisten(signal: Deno.Signal, listener: () => void): void;
  /** Whether the SIGTERM just heard came from `--watch`. False if unknown. */
  isRestart(): boolean;
  /**
   * Sends a signal to the job if possible, else to the process. False if
   * neither works.
   */
  send(signal: Deno.Signal, toJob: boolean): boolean;
  /** Stops until continued. We must not be listening to SIGTSTP. */
  stop(toJob: boolean): void;
  /** Stops a job in the background that wants input. */
  stopForInput(): void;
  /** Ends the process where the signal itself cannot; otherwise returns. */
  exitInsteadOf(signal: Deno.Signal, toJob: boolean): void;
}

/** One open terminal. After a hang-up its methods throw; see `unlessHungUp`. */
export interface Backend {
  readonly kind: BackendKind;
  /** For error messages. */
  readonly name: string;
  /** The same for every way of opening one device. */
  readonly identity: string;
  /**
   * Whether this is the terminal of the person running the program, so its keys
   * signal us.
   */
  readonly isPersons: boolean;
  /** Absent where there is nothing to restore when the process ends. */
  readonly signals?: Signals;
  /** Whether `bytesWaiting` counts input that has not been taken yet. */
  readonly canPeek: boolean;
  /** Whether Enter now moves the cursor down by itself. */
  readonly echoesLineEnds?: boolean;
  /** Called at a resize, by a back end that has no signal for it. */
  onResize?: () => void;
  /** Called with input that the driver would have lost. It must copy the bytes. */
  onOverflow?: (bytes: Uint8Array) => void;

  /**
   * Applies each of these in order to the settings that were found. With none,
   * restores those.
   */
  apply(settings: readonly Settings[]): void;
  /**
   * Forgets the settings that were found, once nothing is held. The next
   * `apply` reads them anew.
   */
  forget(): void;
  /** Whether someone else may have changed what `apply` set. */
  isDisturbed(): boolean;
  /**
   * Whether another program has set the terminal up for a prompt, while only a
   * task holds it.
   */
  isTakenByOther?(): boolean;
  /** Whether echo was already off when the terminal was taken. */
  wasEchoOff?(): boolean;
  /** Whether the driver now sends a line feed with no carriage return. */
  needsReturns?(): boolean;
  /** Whether a write would block, as after Ctrl-S. */
  isStalled?(): boolean;
  /** Tells a refusal from a hang-up, since both fail with EIO. */
  isConnected?(): boolean;
  isInBackground(): boolean;
  /**
   * Stops a background job until `fg`, since it would otherwise find the
   * shell's settings.
   */
  awaitForeground(): void;
  specialChars(): SpecialChars;
  size(): Size;
  /** Whether `size` gives the usual size, since the terminal does not know its own. */
  isSizeGuessed?(): boolean;
  /** `TERM` or a variable of the locale, or "" if it is not known. */
  variable(name: string): string;
  /** Whether stdout (1) or stderr (2) leads to this terminal. */
  receives(fd: 1 | 2): boolean;

  write(bytes: Uint8Array): void;
  writeAsync(bytes: Uint8Array, signal?: AbortSignal): Promise<void>;

  waiter(): Waiter;
  bytesWaiting(): number;
  /** Without `canPeek`: a slower check, which is true only if no input waits. */
  isQueueEmpty?(): Promise<boolean> | undefined;
  /**
   * Whether a whole line or an end-of-file waits, if that can be told. It takes no
   * input, and does not stop a background job.
   */
  hasLine?(): boolean | undefined | Promise<boolean | undefined>;
  /** Up to `limit` bytes that have arrived: a count, or null at the end. */
  read(buffer: Uint8Array, limit: number): number | null;
  /** Reads one byte on the driver's timer. Undefined if the driver cannot time `ms`. */
  readTimed?(
    byte: Uint8Array<ArrayBuffer>,
    ms: number,
  ): Promise<number> | undefined;
  /**
   * Before keys are read: takes a queued EOF, which leaving canonical mode
   * would spoil.
   */
  rescueEndOfFile?(): number | undefined;
  /** Throws away unread input, except what only reading could remove. */
  discardInput(): void;
  close(): void;
}

/** Gives stdin's bytes to `sink`, one by one, until it returns true or they end. */
export type PipeReader = (
  sink: (byte: number) => boolean,
  signal?: AbortSignal,
) => Promise<void>;

/** The identity of the person's terminal, by whatever name it is opened. */
export const CONTROLLING = "/dev/tty";

/** What `stty sane` gives. */
export const USUAL_CHARS: SpecialChars = {
  INTR: 0x03,
  QUIT: 0x1c,
  SUSP: 0x1a,
  EOF: 0x04,
  ERASE: 0x7f,
  KILL: 0x15,
  WERASE: 0x17,
  LNEXT: 0x16,
};

/**
 * The size, or 80 by 24 in place of the zeros that a new pseudo-terminal or a
 * serial line reports.
 */
export function usableSize(columns = 0, rows = 0): Size {
  return { columns: columns || 80, rows: rows || 24 };
}

export function failedWith(error: unknown, ...codes: string[]): boolean {
  return error instanceof SystemCallError && codes.includes(error.code);
}

/** Whether an error says that the terminal has gone away. */
export function isHangUp(error: unknown): boolean {
  return failedWith(error, "EIO", "ENXIO", "ENOTTY", "ENODEV", "EPIPE");
}

/** Runs an action that no longer matters once the terminal has gone away. */
export function unlessHungUp<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!isHangUp(error)) throw error;
  }
}
