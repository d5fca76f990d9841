// The back end on libc: termios, any device, and waits that consume nothing.

import { libc, retainLibc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { Attributes, Patch } from "../../termios/attributes.ts";
import { VERBATIM_INPUT } from "../../termios/presets.ts";
import {
  type Backend,
  CONTROLLING,
  type Moment,
  type Settings,
  type Signals,
  type Size,
  type SpecialChars,
  unlessHungUp,
  usableSize,
  USUAL_CHARS,
  type Waiter,
} from "../backend.ts";
import { Descriptor, differences } from "./descriptor.ts";
import { getVariable } from "./environment.ts";
import { openDescriptor, tryPath } from "./open.ts";
import { pollSet } from "./poll.ts";
import { PollWaiter } from "./poll_waiter.ts";
import { RetypingDescriptor } from "./retyping.ts";
import { POSIX_SIGNALS, withHandler } from "./signals.ts";

/**
 * In tenths of a second. A read that the driver times cannot be cancelled, so
 * is brief.
 */
const LONGEST_DRIVER_TIME = 3;

/** The TIME setting for these milliseconds, or 0 if TIME cannot express them. */
function tenthsOf(ms: number): number {
  return Number.isInteger(ms / 100) && ms / 100 <= 0xff ? ms / 100 : 0;
}

function patchOf({ keys, signalKeys, lines, termios }: Settings): Patch {
  return {
    ...keys !== undefined &&
      { ...VERBATIM_INPUT, MIN: 0, TIME: tenthsOf(keys) },
    // Flush input at a signal key, so that unechoed text never reaches the shell.
    ...signalKeys && { ISIG: 1, NOFLSH: 0 },
    ...lines && { OPOST: 1, ONLCR: 1, OCRNL: 0 },
    ...termios,
  };
}

/**
 * Canonical mode without echo. Without `signalKeys`, Ctrl-C and Ctrl-D end a
 * line, and are read as bytes.
 */
function wholeLinesPatch(found: Attributes, { signalKeys }: Settings): Patch {
  const { extraKeys = [] } = found.platform.driver;
  return {
    // These keys would stop the job, discard its output, or print among a task's rows.
    ...Object.fromEntries(extraKeys.map((name) => [name, found.disabled])),
    ICANON: 1,
    ICRNL: 1,
    ECHO: 0,
    // Deno counts on Enter's new row when it erases its permission question.
    ECHONL: 1,
    // Flush input at Ctrl-C, so that unechoed text never shows at the shell.
    NOFLSH: 0,
    ...!signalKeys && {
      EOL: found.get("INTR"),
      EOL2: found.get("EOF"),
      INTR: found.disabled,
      EOF: found.disabled,
    },
  };
}

/**
 * The EOF character, if leaving canonical mode would spoil it: Linux then reads
 * an EOF that is already queued as a NUL.
 */
function spoiledEof(attributes: Attributes): number | null {
  const isAtRisk = attributes.platform.name === "Linux" &&
    attributes.get("ICANON");
  return isAtRisk ? attributes.char("EOF") : null;
}

/** Whether only a task's holds want any of the driver's settings changed. */
function isForGuest(settings: readonly Settings[]): boolean {
  const asked = settings.filter((each) => Object.keys(each).length > 0);
  return asked.length > 0 && asked.every(({ wholeLines }) => wholeLines);
}

function isOrdinary(attributes: Attributes): boolean {
  return Boolean(attributes.get("ICANON") && attributes.get("ECHO"));
}

function without(patch: Patch, names: Patch): Patch {
  return Object.fromEntries(
    Object.entries(patch).filter(([name]) => !(name in names)),
  );
}

export class PosixBackend implements Backend {
  readonly kind = "posix";
  readonly canPeek = true;
  readonly signals: Signals = POSIX_SIGNALS;
  readonly descriptor: Descriptor;
  readonly name: string;
  readonly identity: string;
  readonly isPersons: boolean;
  onOverflow?: (bytes: Uint8Array) => void;
  readonly #library: Disposable;
  /** What each hold changes, without the settings that `setForGood` has set since. */
  readonly #patches = new WeakMap<Settings, Patch>();
  #active: readonly Settings[] = [];
  #found?: Attributes;
  /** What we last set, while the terminal is ours. */
  #applied?: Attributes;
  /** How many unread bytes were typed in canonical mode, and the EOF character then. */
  #typedByLines?: { count: number; readonly eof: number };

  get echoesLineEnds(): boolean {
    return this.#byLines !== undefined;
  }

  get #isByKeys(): boolean {
    return this.#active.some(({ keys }) => keys !== undefined);
  }

  get #byLines(): Settings | undefined {
    if (this.#isByKeys) return undefined;
    return this.#active.findLast(({ wholeLines }) => wholeLines);
  }

  /** Opens a path, a descriptor, or else the person's terminal. */
  constructor(path?: string, fd?: number) {
    using _ = retainLibc();
    const descriptor = openDescriptor(path, fd);
    const { retyping } = platform().driver;
    this.descriptor = retyping
      ? new RetypingDescriptor(
        descriptor,
        retyping.fullQueue,
        (bytes) => this.onOverflow?.(bytes),
      )
      : descriptor;
    this.name = descriptor.name;
    this.identity = descriptor.path() ?? `fd ${descriptor.fd}`;
    // Under `su -c`, stdin is the person's terminal, but not the controlling one.
    this.isPersons = this.identity === CONTROLLING || fd === 0 ||
      this.receives(0);
    this.#library = retainLibc();
  }

  apply(settings: readonly Settings[]): void {
    const isGuest = isForGuest(settings);
    const isTaken = (isGuest || settings.length === 0) && this.isTakenByOther();
    this.#active = settings;
    // Another program may be asking for a password, so we must not restore echo
    // later.
    if (isTaken && !isGuest) this.#applied = undefined;
    if (isTaken) return;
    if (settings.length === 0) return this.#putBack();
    // Leave alone a terminal that another program has set up, and will itself
    // restore.
    const mayBeOthers = isGuest && this.isPersons && !this.#applied;
    if (mayBeOthers && !isOrdinary(this.descriptor.getAttributes())) return;
    this.#found ??= this.descriptor.getAttributes();
    const fresh = settings.filter((each) => !this.#patches.has(each));
    for (const each of fresh) this.#patches.set(each, patchOf(each));
    const patches = settings.map((each) => this.#patches.get(each));
    if (this.#byLines) {
      patches.push(wholeLinesPatch(this.#found, this.#byLines));
    }
    const target = this.#found.patched(Object.assign({}, ...patches));
    const before = this.#applied ?? this.#found;
    this.descriptor.setAttributes(target, fresh[0]?.when);
    this.#applied = target;
    if (before.get("ICANON") === target.get("ICANON")) return;
    const eof = target.get("ICANON") ? null : spoiledEof(before);
    const count = eof === null ? 0 : this.bytesWaiting();
    this.#typedByLines = count > 0 ? { count, eof: eof! } : undefined;
  }

  #putBack(): void {
    if (!this.#applied) return;
    const set = (): void => this.descriptor.setAttributes(this.#found!);
    // We are in the background if a signal ended our parent first, and the
    // shell has the terminal back. Restore only if the shell has not changed
    // the settings.
    if (!this.isInBackground()) set();
    else if (!this.isDisturbed()) withHandler("SIGTTOU", "ignore", set);
    this.#applied = undefined;
  }

  /** Sets attributes permanently: what they change outlasts every hold. */
  setForGood(wanted: Attributes, when: Moment): void {
    const current = this.descriptor.getAttributes();
    const target = wanted.withSpeedsOf(current);
    this.descriptor.setAttributes(target, when);
    if (!this.#applied) {
      this.#found &&= target;
      return;
    }
    const changed = current.diff(target);
    this.#found = target.patched(without(current.diff(this.#found!), changed));
    this.#applied = target;
    for (const each of this.#active) {
      this.#patches.set(
        each,
        without(this.#patches.get(each) ?? patchOf(each), changed),
      );
    }
  }

  forget(): void {
    this.#found = undefined;
    this.#applied = undefined;
  }

  isDisturbed(): boolean {
    return !this.#applied ||
      differences(this.#applied, this.descriptor.getAttributes()).length > 0;
  }

  isTakenByOther(): boolean {
    const applied = this.#applied;
    if (!applied || !isForGuest(this.#active)) return false;
    const now = this.descriptor.getAttributes();
    return !now.get("ECHO") &&
      ["ICANON", "ECHONL", "ISIG"].some((flag) =>
        now.get(flag) !== applied.get(flag)
      );
  }

  wasEchoOff(): boolean {
    return this.#found?.get("ECHO") === 0;
  }

  isStalled(): boolean {
    return pollSet([[this.descriptor.fd, "write"]]).block(0) === 0;
  }

  isConnected(): boolean {
    return unlessHungUp(() => this.descriptor.getAttributes()) !== undefined;
  }

  isInBackground(): boolean {
    return this.identity === CONTROLLING && this.descriptor.isInBackground();
  }

  awaitForeground(): void {
    if (this.isInBackground()) this.descriptor.drain();
  }

  specialChars(): SpecialChars {
    const attributes = this.#byLines && this.#found ||
      this.descriptor.getAttributes();
    const names = Object.keys(USUAL_CHARS);
    return Object.fromEntries(
      names.map((name) => [name, attributes.char(name)]),
    ) as SpecialChars;
  }

  size(): Size {
    const { columns, rows } = this.descriptor.size();
    return usableSize(columns, rows);
  }

  isSizeGuessed(): boolean {
    return this.descriptor.size().columns === 0;
  }

  variable(name: string): string {
    return getVariable(name);
  }

  needsReturns(): boolean {
    const attributes = this.descriptor.getAttributes();
    return !(attributes.get("OPOST") && attributes.get("ONLCR"));
  }

  receives(fd: number): boolean {
    return new Descriptor(fd, "").path() === this.identity;
  }

  write(bytes: Uint8Array): void {
    this.descriptor.write(bytes);
  }

  async writeAsync(bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    using _ = retainLibc();
    // Open the terminal again: `writeNow` sets O_NONBLOCK for a moment, which
    // the processes that share our descriptor must not see.
    const own = tryPath(this.descriptor.path());
    const target = own ?? this.descriptor;
    try {
      using waiter = new PollWaiter(target, "write");
      while (true) {
        bytes = bytes.subarray(target.writeNow(bytes));
        if (bytes.length === 0) break;
        await waiter.ready(signal);
      }
    } finally {
      own?.close();
    }
  }

  waiter(): Waiter {
    return new PollWaiter(this.descriptor);
  }

  bytesWaiting(): number {
    return this.descriptor.bytesWaiting();
  }

  hasLine(): boolean {
    return this.descriptor.isReadable();
  }

  read(buffer: Uint8Array, limit: number): number | null {
    if (platform().driver.countsEof && !this.#isByKeys) {
      return this.#readCountedByte(buffer);
    }
    const count = this.descriptor.read(buffer, limit);
    const early = this.#typedByLines;
    for (let at = 0; early && early.count > 0 && at < count; at++) {
      buffer[at] ||= early.eof;
      early.count--;
    }
    return count === 0 && this.descriptor.isAtEnd() ? null : count;
  }

  /**
   * Gives a swallowed EOF as its byte, so that all that was counted can be read. A
   * longer read would not show that it had swallowed one.
   */
  #readCountedByte(buffer: Uint8Array): number | null {
    const { descriptor } = this;
    if (descriptor.readArrived(buffer, 1) === 1) return 1;
    const now = unlessHungUp(() => descriptor.getAttributes());
    if (!now || descriptor.isAtEnd()) return null;
    if (!now.get("ICANON")) return 0;
    buffer[0] = now.get("EOF");
    return 1;
  }

  readTimed(
    byte: Uint8Array<ArrayBuffer>,
    ms: number,
  ): Promise<number> | undefined {
    const time = tenthsOf(ms);
    if (time === 0 || time > LONGEST_DRIVER_TIME) return undefined;
    // A later hold may have changed the TIME, MIN or ICANON that the reader set.
    const now = unlessHungUp(() => this.descriptor.getAttributes());
    return now?.get("TIME") === time && !now.get("MIN") && !now.get("ICANON")
      ? libc.readAsync(this.descriptor.fd, byte, 1n)
      : undefined;
  }

  /** Acts only on Linux, since other systems keep a queued EOF as it was typed. */
  rescueEndOfFile(): number | undefined {
    const { descriptor } = this;
    const eof = spoiledEof(descriptor.getAttributes());
    if (eof === null || this.isInBackground() || !descriptor.isAtEnd()) {
      return undefined;
    }
    descriptor.read(new Uint8Array(1));
    return eof;
  }

  discardInput(): void {
    this.#typedByLines = undefined;
    this.descriptor.control("tcflush", "TCIFLUSH");
  }

  close(): void {
    this.descriptor.close();
    this.#library[Symbol.dispose]();
  }
}
