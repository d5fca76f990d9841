// One device, shared by many callers. Each has a Client, which is all that the
// layers above see: a Terminal wraps one, and a prompt or stream opens its own.

import {
  type Backend,
  CONTROLLING,
  isHangUp,
  type KeySignal,
  type Size,
  type SpecialChars,
  unlessHungUp,
} from "../backend/backend.ts";
import { AsyncVariable } from "../backend/deno_internals.ts";
import { asOwnOutput } from "../backend/own_output.ts";
import { invalid } from "../check.ts";
import { TerminalError } from "../errors.ts";
import { defaultBackend } from "./choose_backend.ts";
import { registry } from "./device.ts";
import { LateKeys } from "./late_keys.ts";
import type {
  Drawing,
  Hold,
  SharedDevice,
  SharedLateKeys,
} from "./protocol.ts";

/** Undoes a change to a terminal when it is released or disposed. */
export interface Guard extends Disposable {
  /** Undoes the change. A second call does nothing. */
  release(): void;
}

/** The key under which a `Terminal`, of any copy of ttykit, keeps its client. */
export const CLIENT: unique symbol = Symbol.for("ttykit.client.v1");

const encoder = new TextEncoder();
const enclosingHandOvers = new AsyncVariable<number>();

/** One caller's use of a device. Closing it ends that caller's holds and reads. */
export class Client implements Disposable {
  readonly handleSignals: boolean;
  readonly #device: SharedDevice;
  readonly #guards = new Set<Guard>();
  #owner?: Guard;
  #isClosed = false;

  constructor(backend: Backend, handleSignals = true) {
    this.#device = registry().acquire(backend);
    this.handleSignals = handleSignals;
  }

  /** A client for one call. It is on `terminal` and closes with it, if that is given. */
  static for(terminal: object | undefined): Client {
    if (!terminal) return new Client(defaultBackend());
    const owner = (terminal as { [CLIENT]?: Client })[CLIENT];
    if (!owner) {
      throw invalid("terminal", terminal, "the result of Terminal.open()");
    }
    const client = new Client(owner.device.backend, owner.handleSignals);
    client.#owner = owner.guard(() => client[Symbol.dispose]());
    return client;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get device(): SharedDevice {
    if (!this.#isClosed) return this.#device;
    throw new TerminalError(
      `Cannot use ${this.#device.backend.name}: this Terminal is closed. ` +
        "Open another",
    );
  }

  /** Runs `undo` once: on release, or when the client closes. */
  guard(undo: () => void): Guard {
    const release = (): void => {
      if (this.#guards.delete(guard)) undo();
    };
    const guard: Guard = { release, [Symbol.dispose]: release };
    this.#guards.add(guard);
    return guard;
  }

  /** Whether input that has arrived can be read without awaiting anything. */
  get readsAtOnce(): boolean {
    return this.#device.backend.canPeek;
  }

  /** Whether a hold is undone even at a Ctrl-Z that no reader gets as a key. */
  get restoresAtSuspend(): boolean {
    return this.#device.backend.kind !== "portable";
  }

  /** Whether a hold can set the driver's flags one by one. */
  get hasTermios(): boolean {
    return this.#device.backend.kind === "posix";
  }

  /** Whether a hold can have the driver turn Ctrl-C into a signal that we hear. */
  get driverCanSignal(): boolean {
    return this.hasTermios && this.handleSignals &&
      this.#device.backend.identity === CONTROLLING;
  }

  hold(change: Omit<Hold, "handleSignals">): Guard {
    const { holds } = this.device;
    const hold = Object.assign(change, { handleSignals: this.handleSignals });
    holds.add(hold);
    return this.guard(() => holds.remove(hold));
  }

  /** Holds for reading keys. Gives the special characters, or none after a hang-up. */
  holdKeys(change: Omit<Hold, "handleSignals">): SpecialChars | undefined {
    const { backend, backlog } = this.device;
    try {
      const eof = backlog.length > 0 ? undefined : backend.rescueEndOfFile?.();
      if (eof !== undefined) backlog.putBack(Uint8Array.of(eof));
      this.hold(change);
      return backend.specialChars();
    } catch (cause) {
      if (!isHangUp(cause)) throw cause;
      if (!backend.isConnected?.()) return undefined;
      throw new TerminalError(
        `Cannot turn echo off on ${backend.name}: the system refused, as it ` +
          "does to a background job whose shell has gone. Run the program " +
          "in the foreground",
        { cause },
      );
    }
  }

  /** Puts a revised hold into effect. */
  refresh(): void {
    this.#device.holds.refresh();
  }

  async handOver<T>(action: () => T | Promise<T>): Promise<T> {
    // Keeps our signal listeners in place even if nothing else is held.
    using _ = this.hold({ settings: {} });
    const { device } = this;
    const depth = device.turns.depth + 1;
    return await device.handOver(() => enclosingHandOvers.run(depth, action));
  }

  /** How many of the current hand-overs enclose the calling code. */
  get handOverDepth(): number {
    return Math.min(enclosingHandOvers.get() ?? 0, this.#device.turns.depth);
  }

  /** Whether there is a hand-over that does not enclose the calling code. */
  get isLentElsewhere(): boolean {
    return this.#device.turns.depth > this.handOverDepth;
  }

  // A prompt goes on to its end when its terminal is closed or hangs up, so the
  // methods below do nothing then, rather than throw.

  holdQuietly(change: Omit<Hold, "handleSignals">): Guard | undefined {
    return this.#quietly(() => this.hold(change));
  }

  size(): Size | undefined {
    return this.#quietly((backend) => backend.size());
  }

  /** Whether the window may be wider than `size` says, as in many containers. */
  get isSizeGuessed(): boolean {
    return this.#quietly((backend) => backend.isSizeGuessed?.()) ?? false;
  }

  /** `TERM` or a variable of the locale, or "" if it is not known. */
  variable(name: string): string {
    return this.#quietly((backend) => backend.variable(name)) ?? "";
  }

  /** Whether escape codes would be shown, not obeyed. */
  get isDumb(): boolean {
    return this.variable("TERM") === "dumb";
  }

  /** Whether the terminal shows each line as it is typed, as Emacs's shell does. */
  get showsInputItself(): boolean {
    if (!this.isDumb) return false;
    return this.#quietly((backend) => backend.wasEchoOff?.()) ??
      this.variable("INSIDE_EMACS").includes("comint");
  }

  /** False also where that cannot be known. */
  get isInBackground(): boolean {
    return this.#quietly((backend) => backend.isInBackground()) ?? false;
  }

  /** Whether someone else may have changed the settings that are held. */
  get isDisturbed(): boolean {
    return this.#quietly((backend) => backend.isDisturbed()) ?? true;
  }

  get isTakenByOther(): boolean {
    return this.#quietly((backend) => backend.isTakenByOther?.()) ?? false;
  }

  get isStalled(): boolean {
    return this.#quietly((backend) => backend.isStalled?.()) ?? false;
  }

  specialChars(): SpecialChars | undefined {
    return this.#quietly((backend) => backend.specialChars());
  }

  get echoesLineEnds(): boolean {
    return this.#quietly((backend) => backend.echoesLineEnds) ?? false;
  }

  receives(fd: 1 | 2): boolean {
    return this.#quietly((backend) => backend.receives(fd)) ?? false;
  }

  send(output: string | Uint8Array): void {
    const bytes = typeof output === "string"
      ? encoder.encode(this.#withReturns(output))
      : output;
    if (bytes.length === 0) return;
    // The back end may be an older copy's, which does not mark its own output.
    this.#quietly((backend) => asOwnOutput(() => backend.write(bytes)));
  }

  /** Writes above any prompt: at once, or when the terminal is not handed over. */
  print(text: string, atOnce = false): void {
    this.#quietly(() =>
      this.#device.holds.print(this.#withReturns(text), atOnce)
    );
  }

  isShowing(drawing: Drawing): boolean {
    return this.#device.holds.isShowing(drawing);
  }

  /** Drops a queued Ctrl-D that has no text before it, where the system lets us. */
  dropEndOfFile(): void {
    this.#quietly((backend) => backend.rescueEndOfFile?.());
  }

  /**
   * Whether input waits that no reader has read, or undefined if that cannot be told.
   * It takes none.
   */
  async hasQueuedInput(): Promise<boolean | undefined> {
    const { backend } = this.#device;
    if (this.#isClosed) return undefined;
    const hasLine = await unlessHungUp(() => backend.hasLine?.());
    const isReadAhead = this.#countBacklog() > 0 ||
      !this.readsAtOnce && backend.bytesWaiting() > 0;
    return isReadAhead || hasLine;
  }

  get lateKeys(): SharedLateKeys {
    return LateKeys.of(this.#device.backlog);
  }

  /** Makes the input after this position late, unless a prompt is asking for it. */
  markLate(position: number): void {
    const reader = this.#device.turns.current();
    if (reader?.isPrompt && reader.state === "waiting") return;
    this.lateKeys.lateFrom(position);
  }

  /** As `markLate`, for all that is typed from now on. */
  async markLateFromNow(): Promise<void> {
    const { lateKeys } = this;
    const { backend } = this.#device;
    if (this.readsAtOnce) {
      return this.markLate(
        lateKeys.position + this.#countBacklog() + backend.bytesWaiting(),
      );
    }
    this.markLate(Infinity);
    // Where nothing can be told, as on Windows, the queue is most likely empty.
    if (lateKeys.isUncounted && !await this.hasQueuedInput()) {
      lateKeys.queueEmptied();
    }
  }

  /** Throws away what the driver has queued, and keeps what has been read. */
  flushDriver(): void {
    this.#quietly((backend) => backend.discardInput());
  }

  discardInput(): void {
    this.flushDriver();
    this.#device.backlog.clear();
  }

  /** Gives a Ctrl-C that was read as a key to the newest task. False if none runs. */
  interruptTask(): boolean {
    const task = this.#device.holds.find?.((hold) => hold.pressInterrupt);
    task?.pressInterrupt?.();
    return task !== undefined;
  }

  /** Whether a hold keeps what is typed from being echoed. */
  get hidesInput(): boolean {
    return this.isHeldForKeys ||
      this.#hasHold(({ settings }) => settings.wholeLines);
  }

  /** Whether a prompt, a stream or a query has the terminal set up to read keys. */
  get isHeldForKeys(): boolean {
    return this.#hasHold(({ settings }) => settings.keys !== undefined);
  }

  get isListenedTo(): boolean {
    return this.#hasHold((hold) => hold.isListening);
  }

  get interrupts(): number {
    return this.#device.interrupts;
  }

  pressSignalKey(signal: KeySignal): Promise<void> {
    return this.#device.pressSignalKey(signal);
  }

  /** Under `raw()` or `stty -opost`, a line feed alone would not start a line. */
  #withReturns(text: string): string {
    if (!text.includes("\n")) return text;
    // In doubt, plain text stays as it is, since it may be going to a log.
    const isNeeded = this.#quietly((backend) => backend.needsReturns?.()) ??
      text.includes("\x1b");
    return isNeeded ? text.replace(/\r?\n/g, "\r\n") : text;
  }

  /** The bytes that have left the driver, and that `lateKeys` has yet to count. */
  #countBacklog(): number {
    const { backlog } = this.#device;
    const isOlderCopy = backlog.readAhead?.bytesTaken !== undefined;
    if (isOlderCopy) backlog.undecode();
    return backlog.length;
  }

  #hasHold(test: (hold: Hold) => unknown): boolean {
    return this.#device.holds.find?.(test) !== undefined;
  }

  #quietly<T>(action: (backend: Backend) => T): T | undefined {
    if (this.#isClosed) return undefined;
    return unlessHungUp(() => action(this.#device.backend));
  }

  [Symbol.dispose](): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    try {
      for (const guard of [...this.#guards].reverse()) guard.release();
    } finally {
      this.#owner?.release();
      this.#device.release();
    }
  }
}
