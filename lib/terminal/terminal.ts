import { checkMilliseconds, invalid, lookUp } from "../check.ts";
import { CBREAK, NO_ECHO, RAW } from "../termios/presets.ts";
import { attributesOf, type Termios, toTermios } from "../termios/termios.ts";
import { toPatch } from "../termios/to_patch.ts";
import type { TermiosChanges } from "../termios/types.ts";
import { Client, type Guard } from "./client.ts";
import type { Size } from "../backend/posix/descriptor.ts";
import { openDefault, openFd, openPath } from "../backend/posix/open.ts";
import { poll, read, readSync } from "./min_time.ts";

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

const WHEN = {
  now: "TCSANOW",
  drain: "TCSADRAIN",
  flush: "TCSAFLUSH",
} as const;
const QUEUES = {
  input: "TCIFLUSH",
  output: "TCOFLUSH",
  both: "TCIOFLUSH",
} as const;
const FLOW = {
  "suspend-output": "TCOOFF",
  "resume-output": "TCOON",
  "suspend-input": "TCIOFF",
  "resume-input": "TCION",
} as const;

// Set inside the class, so that the client stays out of its public face.
export let clientOf: (terminal: Terminal) => Client;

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
  readonly #client: Client;

  static {
    clientOf = (terminal) => {
      if (terminal instanceof Terminal) return terminal.#client;
      throw invalid("terminal", terminal, "the result of Terminal.open()");
    };
  }

  private constructor(client: Client) {
    this.#client = client;
  }

  /** Opens a device: by default stdin, or else the controlling terminal. */
  static open(options: OpenOptions = {}): Terminal {
    const { path, fd, handleSignals } = options;
    if (typeof options !== "object" || path !== undefined && fd !== undefined) {
      throw invalid("options", options, "{ path } or { fd }");
    }
    const opened = path !== undefined
      ? openPath(path)
      : fd !== undefined
      ? openFd(fd)
      : openDefault();
    return new Terminal(new Client(opened, handleSignals));
  }

  /** The settings now in force. */
  getAttributes(): Termios {
    return toTermios(this.#client.device.descriptor.getAttributes());
  }

  /**
   * Changes the settings for good: neither a guard nor the end of the process
   * undoes it. If the device refuses any part, nothing changes.
   */
  setAttributes(termios: Termios, options: SetOptions = {}): void {
    const when = lookUp("when", options.when ?? "now", WHEN);
    const { holds, backlog } = this.#client.device;
    holds.setForGood(attributesOf(termios), when);
    if (options.when === "flush") backlog.clear();
  }

  /** Changes some settings until the guard is released. */
  apply(changes: TermiosChanges, options: SetOptions = {}): Guard {
    const when = lookUp("when", options.when ?? "now", WHEN);
    const { descriptor, backlog } = this.#client.device;
    const patch = toPatch(descriptor.getAttributes(), changes);
    const guard = this.#client.hold({ patch }, when);
    if (options.when === "flush") backlog.clear();
    return guard;
  }

  /** No echo, line editing, signal keys or output processing. */
  raw(): Guard {
    return this.#client.hold({ patch: RAW });
  }

  /** No echo or line editing. Signal keys and output work as before. */
  cbreak(): Guard {
    return this.#client.hold({ patch: CBREAK });
  }

  /** No echo. */
  noEcho(): Guard {
    return this.#client.hold({ patch: NO_ECHO });
  }

  /**
   * Reads by the rules of `ICANON`, MIN and TIME, without blocking the event
   * loop. Resolves to a count, 0 on time-out, or `null` at the end of input.
   */
  read(buffer: Uint8Array, options: WaitOptions = {}): Promise<number | null> {
    return read(this.#client, buffer, options.signal);
  }

  /** As {@linkcode Terminal.read}, but blocks timers and signal listeners. */
  readSync(buffer: Uint8Array): number | null {
    return readSync(this.#client.device, buffer);
  }

  /** Whether input, or its end, is there to read within `timeoutMs`. */
  async poll(timeoutMs = 0, options: WaitOptions = {}): Promise<boolean> {
    checkMilliseconds("a time-out", timeoutMs);
    return await poll(this.#client, timeoutMs, options.signal);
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
    return this.#client.device.descriptor.size();
  }

  /** Writes all of `data` as it is, escape codes included. */
  write(data: string | Uint8Array): void {
    this.#client.device.descriptor.write(data);
  }

  /** Blocks until all output has been sent. */
  drain(): void {
    this.#client.device.descriptor.drain();
  }

  /** Throws away input not yet read, output not yet sent, or both. */
  flush(queue: "input" | "output" | "both"): void {
    const { descriptor, backlog } = this.#client.device;
    descriptor.control("tcflush", lookUp("a queue", queue, QUEUES));
    if (queue !== "output") backlog.clear();
  }

  /** Holds or resumes our output, or asks the other end to, by STOP and START. */
  flow(action: `${"suspend" | "resume"}-${"output" | "input"}`): void {
    const { descriptor } = this.#client.device;
    descriptor.control("tcflow", lookUp("a flow action", action, FLOW));
  }

  /** Sends a break on a serial line, which blocks for up to half a second. */
  sendBreak(): void {
    this.#client.device.descriptor.sendBreak();
  }

  /** Releases this `Terminal`'s guards, ends its reads, and closes it. */
  close(): void {
    this.#client[Symbol.dispose]();
  }

  /** The same as {@linkcode Terminal.close}. */
  [Symbol.dispose](): void {
    this.close();
  }
}
