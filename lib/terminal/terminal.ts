import { retainLibc } from "../../ffi/libc.ts";
import type { BackendKind, Moment, Size } from "../backend/backend.ts";
import { Descriptor } from "../backend/posix/descriptor.ts";
import type { PosixBackend } from "../backend/posix/posix.ts";
import { checkInteger, checkMilliseconds, invalid, lookUp } from "../check.ts";
import type { Patch } from "../termios/attributes.ts";
import { CBREAK, NO_ECHO, RAW } from "../termios/presets.ts";
import { attributesOf, type Termios, toTermios } from "../termios/termios.ts";
import { toPatch } from "../termios/to_patch.ts";
import type { TermiosChanges } from "../termios/types.ts";
import { abortable } from "../timer.ts";
import { backendFor, lacksTermios } from "./choose_backend.ts";
import { CLIENT, Client, type Guard } from "./client.ts";
import { Flow } from "./flow.ts";
import { MinTimeReader, readSync } from "./min_time.ts";
import { ALTERNATE_SCREEN, HIDDEN_CURSOR } from "./modes.ts";
import type { Mode } from "./protocol.ts";

/** Options for {@linkcode Terminal.open}. */
export interface OpenOptions {
  /** A device, such as `"/dev/ttyUSB0"`. */
  path?: string;
  /** An open descriptor, which stays open and unchanged. */
  fd?: number;
  /**
   * Whether to restore the terminal on signals. With `false`, guards and
   * prompts on this `Terminal` listen to none but SIGWINCH.
   *
   * @default {true}
   */
  handleSignals?: boolean;
  /**
   * With `"optional"`, the person's terminal opens without `--allow-ffi` and on
   * Windows too. What needs termios then throws.
   *
   * @default {"required"}
   */
  termios?: "required" | "optional";
}

/** Options for changing a terminal's settings. */
export interface SetOptions {
  /**
   * At once, after output has been sent, or after that with unread input
   * thrown away.
   *
   * @default {"now"}
   */
  when?: "now" | "drain" | "flush";
}

/** Options for anything that waits. */
export interface WaitOptions {
  /** Cancels the call, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

const MOMENTS = { now: "now", drain: "drain", flush: "flush" } as const;
const QUEUES = {
  input: "TCIFLUSH",
  output: "TCOFLUSH",
  both: "TCIOFLUSH",
} as const;
/** `struct winsize` has 16 bits for each side. */
const LARGEST_SIDE = 0xffff;

function checkSize(size: Partial<Size>): Partial<Size> {
  const { rows, columns } = Object(size);
  if (rows === undefined && columns === undefined) {
    throw invalid("a size", size, "{ rows, columns }, or one of the two");
  }
  if (rows !== undefined) checkInteger("rows", rows, 0, LARGEST_SIDE);
  if (columns !== undefined) checkInteger("columns", columns, 0, LARGEST_SIDE);
  return { rows, columns };
}

function momentOf({ when = "now" }: SetOptions): Moment {
  return lookUp("when", when, MOMENTS);
}

function bytesOf(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? new TextEncoder().encode(data) : data;
}

/**
 * An open terminal device.
 *
 * The methods that return a {@linkcode Guard} make a change that lasts until
 * the guard is released or the process ends. Guards nest, and may be released
 * in any order, also across two `Terminal`s on one device.
 *
 * @example
 * ```ts
 * import { Terminal } from "@ttykit/ttykit";
 *
 * using terminal = Terminal.open();
 * using _ = terminal.cbreak();
 * const byte = new Uint8Array(1);
 * await terminal.read(byte);
 * ```
 */
export class Terminal implements Disposable {
  /** What drives it. Only `"posix"` has termios. */
  readonly backend: BackendKind;
  readonly #client: Client;
  /** Settles when every earlier `writeAsync` has. */
  #writing: Promise<unknown> = Promise.resolve();
  #flow?: Flow;

  private constructor(client: Client) {
    this.#client = client;
    this.backend = client.device.backend.kind;
    Object.defineProperty(this, CLIENT, { value: client });
  }

  /** Opens a device: by default stdin, or else the controlling terminal. */
  static open(options: OpenOptions = {}): Terminal {
    const { path, fd, handleSignals, termios = "required" } = options;
    if (typeof options !== "object" || path !== undefined && fd !== undefined) {
      throw invalid("options", options, "{ path } or { fd }");
    }
    const needs = lookUp("termios", termios, {
      required: true,
      optional: false,
    });
    return new Terminal(new Client(backendFor(options, needs), handleSignals));
  }

  /** The settings now in force. */
  getAttributes(): Termios {
    return toTermios(this.#posix("getAttributes").descriptor.getAttributes());
  }

  /**
   * Changes the settings for good: neither a guard nor the end of the process
   * undoes it. If the device refuses any part, nothing changes.
   */
  setAttributes(termios: Termios, options: SetOptions = {}): void {
    const when = momentOf(options);
    this.#posix("setAttributes").setForGood(attributesOf(termios), when);
    if (when === "flush") this.#client.device.backlog.clear();
  }

  /** Changes some settings until the guard is released. */
  apply(changes: TermiosChanges, options: SetOptions = {}): Guard {
    const when = momentOf(options);
    const base = this.#posix("apply").descriptor.getAttributes();
    const guard = this.#change("apply", toPatch(base, changes), when);
    if (when === "flush") this.#client.device.backlog.clear();
    return guard;
  }

  /** No echo, line editing, signal keys or output processing. */
  raw(): Guard {
    return this.#change("raw", RAW);
  }

  /** No echo or line editing. Signal keys and output work as before. */
  cbreak(): Guard {
    return this.#change("cbreak", CBREAK);
  }

  /** No echo. */
  noEcho(): Guard {
    return this.#change("noEcho", NO_ECHO);
  }

  /** A blank screen of its own. What was there comes back afterwards. */
  alternateScreen(): Guard {
    return this.mode(ALTERNATE_SCREEN);
  }

  /** No cursor, except in a prompt that takes text. */
  hideCursor(): Guard {
    return this.mode(HIDDEN_CURSOR);
  }

  /**
   * Sends `on` now and after `fg` or a hand-over, and `off` on every way out.
   * With `TERM=dumb` it sends neither.
   */
  mode(mode: Mode): Guard {
    if (typeof mode?.on !== "string" || typeof mode.off !== "string") {
      throw invalid("a mode", mode, "{ on, off }, both strings");
    }
    const { on, off } = mode;
    const screen = this.#client.isDumb ? undefined : { on, off };
    return this.#client.hold({ settings: {}, screen });
  }

  /**
   * Reads by the rules of `ICANON`, MIN and TIME, without blocking the event
   * loop. Resolves to a count, 0 on time-out, or `null` at the end of input.
   */
  async read(
    buffer: Uint8Array,
    options: WaitOptions = {},
  ): Promise<number | null> {
    const { descriptor } = this.#posix("read");
    using reader = new MinTimeReader(this.#client, descriptor, options.signal);
    return await reader.read(buffer);
  }

  /** As {@linkcode Terminal.read}, but blocks timers and signal listeners. */
  readSync(buffer: Uint8Array): number | null {
    return readSync(this.#client, this.#posix("readSync").descriptor, buffer);
  }

  /** Whether input, or its end, is there to read within `timeoutMs`. */
  async poll(timeoutMs = 0, options: WaitOptions = {}): Promise<boolean> {
    checkMilliseconds("a time-out", timeoutMs);
    const { descriptor } = this.#posix("poll");
    using reader = new MinTimeReader(this.#client, descriptor, options.signal);
    return await reader.poll(timeoutMs);
  }

  /**
   * Lends the terminal, as it was before any guard, prompt or stream, and with
   * all its input, to `action`. Takes it back when that settles.
   */
  handOver<T>(action: () => T | Promise<T>): Promise<T> {
    return this.#client.handOver(action);
  }

  /** The window's size, or 80 by 24 where the device has none. */
  size(): Size {
    return this.#client.device.backend.size();
  }

  /**
   * Tells the driver the window's size, as `stty rows 40 cols 120` does. A side that
   * is left out stays. The window itself does not change, and nothing undoes this.
   */
  setSize(size: Partial<Size>): void {
    const { fd, name } = this.#posix("setSize").descriptor;
    using _ = retainLibc();
    // The back end may be an older copy's, whose descriptor has no such method.
    new Descriptor(fd, name).setSize(checkSize(size));
  }

  /**
   * Writes all of `data` as it is, escape codes included. While the line is
   * stalled, it blocks timers and signal listeners.
   */
  write(data: string | Uint8Array): void {
    this.#client.device.backend.write(bytesOf(data));
  }

  /**
   * As {@linkcode Terminal.write}, but never blocks the event loop. Calls are
   * written in order. After an abort, a part may have been sent.
   */
  async writeAsync(
    data: string | Uint8Array,
    { signal }: WaitOptions = {},
  ): Promise<void> {
    signal?.throwIfAborted();
    const { backend } = this.#client.device;
    const closing = new AbortController();
    using _ = this.#client.guard(() =>
      closing.abort(new DOMException("The Terminal was closed", "AbortError"))
    );
    const either = AbortSignal.any([closing.signal, ...signal ? [signal] : []]);
    const written = abortable(this.#writing, either)
      .then(() => backend.writeAsync(bytesOf(data), either));
    this.#writing = Promise.allSettled([this.#writing, written]).then(() => {});
    await written;
  }

  /** Blocks until all output has been sent. */
  drain(): void {
    this.#posix("drain").descriptor.drain();
  }

  /** Throws away input not yet read, output not yet sent, or both. */
  flush(queue: "input" | "output" | "both"): void {
    const { descriptor } = this.#posix("flush");
    descriptor.control("tcflush", lookUp("a queue", queue, QUEUES));
    if (queue !== "output") this.#client.device.backlog.clear();
  }

  /**
   * Suspends or resumes our output, or asks the other end to, by STOP and START. A
   * suspension also ends when this `Terminal` closes, and on every way out.
   */
  flow(action: `${"suspend" | "resume"}-${"output" | "input"}`): void {
    const { descriptor } = this.#posix("flow");
    this.#flow ??= new Flow(this.#client, descriptor);
    this.#flow.act(action);
  }

  /** Sends a break on a serial line, which blocks for up to half a second. */
  sendBreak(): void {
    this.#posix("sendBreak").descriptor.sendBreak();
  }

  /** Releases this `Terminal`'s guards, ends its reads, and closes it. */
  close(): void {
    this.#client[Symbol.dispose]();
  }

  /** The same as {@linkcode Terminal.close}. */
  [Symbol.dispose](): void {
    this.close();
  }

  #posix(method: string): PosixBackend {
    const { backend } = this.#client.device;
    if (backend.kind === "posix") return backend as PosixBackend;
    throw lacksTermios(method, backend.kind);
  }

  #change(method: string, termios: Patch, when?: Moment): Guard {
    this.#posix(method);
    return this.#client.hold({ settings: { termios, when } });
  }
}
