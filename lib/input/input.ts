import { checkMilliseconds, lookUp } from "../check.ts";
import { InterruptError } from "../errors.ts";
import { Client, type Lease } from "../terminal/client.ts";
import type { Device } from "../terminal/device.ts";
import type { Hold } from "../terminal/holds.ts";
import { openDefault } from "../backend/posix/open.ts";
import { Reader } from "../terminal/reader.ts";
import {
  interruptsOutlived,
  type KeyboardSignal,
  signalGroup,
} from "../terminal/restore.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";
import { clientOf } from "../terminal/terminal.ts";
import type { Attributes, Patch } from "../termios/attributes.ts";
import { VERBATIM_INPUT } from "../termios/presets.ts";
import { cancel, type Timer } from "../timer.ts";
import { Inbox } from "./inbox.ts";
import type { InputOptions } from "./options.ts";
import type { Token } from "../decoder/token.ts";

const DEFAULT_ESCAPE_MS = 100;
/** How long a slow link may pause within a sequence or a paste. */
const PATIENCE_MS = { unfinished: 1200, paste: 2000, none: Infinity } as const;
/** A read that the driver times cannot be withdrawn, so it must be brief. */
const LONGEST_DRIVER_TIME = 3;
/** After this long without reading, we let the driver act on Ctrl-C. */
const SLOW_CALLER_MS = 50;
const QUICK_CALLER_TURNS = 4;

const SIGNAL_CHARS = {
  INTR: "SIGINT",
  QUIT: "SIGQUIT",
  SUSP: "SIGTSTP",
} as const;

/** The terminal as one prompt, stream or query reads it: tokens, in time. */
export class Input implements Disposable {
  readonly device: Device;
  readonly reader: Reader;
  readonly inbox: Inbox;
  /** The settings in force once we began, with the person's own characters. */
  attributes?: Attributes;
  readonly #client: Client;
  readonly #ownsClient: boolean;
  readonly #escapeMs: number;
  readonly #sendsInterrupt: boolean;
  readonly #signals = new Map<number | null | undefined, KeyboardSignal>();
  #patch: Patch;
  #lease?: Lease;
  #slowCaller?: Timer;
  /** The count of interrupts when the driver took over the signal keys. */
  #interrupts?: number;

  constructor(options: InputOptions, isPrompt: boolean) {
    const { terminal, signal, onInterrupt = "signal" } = options;
    const { escapeTimeout = DEFAULT_ESCAPE_MS } = options;
    this.#escapeMs = checkMilliseconds("escapeTimeout", escapeTimeout);
    this.#sendsInterrupt = lookUp("onInterrupt", onInterrupt, {
      signal: true,
      throw: false,
    });
    const tenths = escapeTimeout / 100;
    const time = Number.isInteger(tenths) && tenths <= 0xff ? tenths : 0;
    this.#patch = { ...VERBATIM_INPUT, MIN: 0, TIME: time };

    signal?.throwIfAborted();
    this.#ownsClient = !terminal;
    this.#client = terminal ? clientOf(terminal) : new Client(openDefault());
    this.device = this.#client.device;
    this.reader = new Reader(this.#client, signal, isPrompt);
    this.inbox = Inbox.of(this.device.backlog);
  }

  /** Whether every token has been taken and no more will come. */
  get hasEnded(): boolean {
    return this.reader.isClosed ||
      this.reader.hasEnded && this.inbox.tokens.length === 0;
  }

  /** Waits until no earlier prompt is in the way. False if that never comes. */
  async awaitTurn(deadline = Infinity): Promise<boolean> {
    while (!this.reader.hasTurn) {
      if (this.hasEnded || performance.now() >= deadline) return false;
      await this.reader.wait(deadline - performance.now());
    }
    return true;
  }

  /** Puts the terminal into the mode for reading keys, until disposal. */
  begin(change: Partial<Omit<Hold, "handleSignals">>): void {
    const patch = this.#patch = { ...this.#patch, ...change.patch };
    this.attributes = unlessHungUp(() => {
      this.#rescueEndOfFile();
      this.#lease = this.#client.hold({ ...change, patch });
      return this.device.descriptor.getAttributes();
    });
    if (!this.attributes) {
      this.reader.hasEnded = true;
      return;
    }
    for (const [name, signal] of Object.entries(SIGNAL_CHARS)) {
      this.#signals.set(this.attributes.char(name), signal);
    }
    // An Esc that an earlier reader left must not join a key typed since.
    const isStale = this.inbox.scanner.tail === "ambiguous" &&
      performance.now() >= this.#tailExpiry();
    if (isStale) this.inbox.scanner.flush();
  }

  /** The caller's own code is about to run, and others may read meanwhile. */
  stepAside(actsOnSignals: boolean): void {
    this.reader.setWaiting(false);
    const driverMaySignal = actsOnSignals && this.#sendsInterrupt &&
      this.device.isControlling && this.#client.handleSignals;
    if (driverMaySignal) this.#watchForSlowCaller();
  }

  async #watchForSlowCaller(): Promise<void> {
    // Most callers are back within a few microtasks, and so cost no timer.
    for (let turns = 0; turns < QUICK_CALLER_TURNS; turns++) await undefined;
    cancel(this.#slowCaller);
    if (this.reader.isWaiting || this.reader.isClosed) return;
    this.#slowCaller = setTimeout(() => {
      this.#interrupts = interruptsOutlived();
      this.#lease?.revise({ ...this.#patch, ISIG: 1, NOFLSH: 1 });
    }, SLOW_CALLER_MS);
  }

  stepBack(): void {
    cancel(this.#slowCaller);
    this.reader.throwIfAborted();
    this.reader.setWaiting(true);
    if (this.#interrupts === undefined) return;
    if (this.#interrupts !== interruptsOutlived()) throw interrupted();
    this.#interrupts = undefined;
    this.#lease?.revise(this.#patch);
  }

  /** The next token that has already arrived. */
  take(): Token | undefined {
    if (!this.reader.hasTurn) return undefined;
    if (this.inbox.tokens.length === 0) this.fill();
    return this.inbox.tokens.shift();
  }

  /** Adds a token to the inbox, if one has arrived. It must be our turn. */
  fill(): boolean {
    const isFilled = this.inbox.fill(this.reader);
    if (this.reader.hasEnded) this.inbox.scanner.flush();
    return isFilled;
  }

  /** Waits until there may be more to take, or until the deadline. */
  wait(deadline = Infinity): Promise<unknown> {
    return this.inbox.scanner.tail === "none" || !this.reader.hasTurn
      ? this.reader.wait(deadline - performance.now())
      : this.#waitForRest(deadline);
  }

  async #waitForRest(deadline: number): Promise<void> {
    const { reader, inbox } = this;
    const isFresh = inbox.silentSince === undefined;
    inbox.silentSince ??= performance.now();
    const expiry = this.#tailExpiry();
    const timedOut = isFresh && expiry <= deadline && this.#driverTimesTail()
      ? await reader.timeOutInDriver()
      : !await reader.wait(Math.min(expiry, deadline) - performance.now()) &&
        performance.now() >= expiry && reader.hasTurn && !reader.hasInput();
    if (timedOut) inbox.scanner.flush();
    reader.throwIfAborted();
  }

  /** The signal that the driver would send for this byte. */
  signalFor(byte: number | undefined): KeyboardSignal | undefined {
    return this.#signals.get(byte);
  }

  /** Acts on a signal key. For Ctrl-C it restores, and never returns. */
  async raise(signal: KeyboardSignal): Promise<void> {
    // Keys on any other terminal, such as a serial line, signal none of ours.
    const { isControlling, descriptor } = this.device;
    const group = isControlling ? descriptor.foregroundGroup() : -1;
    const isInterrupt = signal === "SIGINT";
    if (isInterrupt) this[Symbol.dispose]();
    if (group > 0 && (this.#sendsInterrupt || !isInterrupt)) {
      await signalGroup(group, signal);
    }
    if (isInterrupt) throw interrupted();
  }

  [Symbol.dispose](): void {
    cancel(this.#slowCaller);
    try {
      this.#lease?.release();
    } finally {
      this.reader[Symbol.dispose]();
      if (this.#ownsClient) this.#client[Symbol.dispose]();
    }
  }

  /** Outside canonical mode, Linux reads a Ctrl-D typed ahead as a NUL. */
  #rescueEndOfFile(): void {
    const { descriptor, backlog } = this.device;
    if (!descriptor.isAtEnd() || descriptor.isInBackground()) return;
    const attributes = descriptor.getAttributes();
    const eof = attributes.char("EOF");
    if (!attributes.get("ICANON") || eof === null || backlog.length > 0) return;
    // This read takes the mark from the queue, and leaves the byte as it is.
    const byte = Uint8Array.of(eof);
    descriptor.read(byte);
    backlog.putBack(byte);
  }

  #tailExpiry(): number {
    const { scanner: { tail }, silentSince = Infinity } = this.inbox;
    const patience = tail === "ambiguous" ? 0 : PATIENCE_MS[tail];
    return silentSince + Math.max(patience, this.#escapeMs);
  }

  #driverTimesTail(): boolean {
    const { TIME: time } = this.#patch;
    const isBrief = time > 0 && time <= LONGEST_DRIVER_TIME;
    if (!isBrief || this.inbox.scanner.tail !== "ambiguous") return false;
    // A later guard may have changed what we set.
    const now = unlessHungUp(() => this.device.descriptor.getAttributes());
    return now?.get("TIME") === time && !now.get("MIN") && !now.get("ICANON");
  }
}

function interrupted(): InterruptError {
  return new InterruptError("Interrupted by Ctrl-C");
}
