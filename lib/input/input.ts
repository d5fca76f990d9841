// The decoder in time. An Input is the terminal as one prompt, stream or query
// reads it: tokens, with Esc told from a sequence by how long silence lasts.

import type { KeySignal, Settings, SpecialChars } from "../backend/backend.ts";
import { checkMilliseconds, lookUp } from "../check.ts";
import { asWindows1252, byteOf, type Token } from "../decoder/token.ts";
import { InterruptError } from "../errors.ts";
import { Client } from "../terminal/client.ts";
import type { Hold } from "../terminal/protocol.ts";
import { Reader } from "../terminal/reader.ts";
import { cancel, SIGNAL_MS, type Timer } from "../timer.ts";
import { HABIT_MS, habitLength } from "./habit.ts";
import { Inbox } from "./inbox.ts";
import type { InputOptions } from "./options.ts";

const DEFAULT_ESCAPE_MS = 100;
/** How long a slow link may pause within a sequence or a paste. */
const PATIENCE_MS = { unfinished: 1200, paste: 2000, none: Infinity } as const;
const QUICK_CALLER_TURNS = 4;

type Change = Omit<Hold, "handleSignals">;

/** Takes the tokens that have arrived, and tells whether it wants more. */
export type Feed = () => boolean;

function interrupted(): InterruptError {
  return new InterruptError("Interrupted by Ctrl-C");
}

export class Input implements Disposable {
  readonly client: Client;
  readonly reader: Reader;
  readonly inbox: Inbox;
  /** The person's own characters, once we have begun and unless it hung up. */
  chars?: SpecialChars;
  /** Whether bytes that are not UTF-8 stay as they are, or become text. */
  keepsBytes = false;
  readonly #escapeMs: number;
  readonly #sendsInterrupt: boolean;
  #hold?: Change;
  #slowCaller?: Timer;
  /** The count of interrupts when the driver took over the signal keys. */
  #interrupts?: number;
  /** How a Ctrl-C ended that came while the caller's code ran. */
  #interruption?: Promise<void>;

  constructor(options: InputOptions, isPrompt: boolean) {
    const { terminal, signal, onInterrupt = "signal" } = options;
    const { escapeTimeout = DEFAULT_ESCAPE_MS } = options;
    this.#escapeMs = checkMilliseconds("escapeTimeout", escapeTimeout);
    this.#sendsInterrupt = lookUp("onInterrupt", onInterrupt, {
      signal: true,
      throw: false,
    });
    signal?.throwIfAborted();
    this.client = Client.for(terminal);
    this.reader = new Reader(this.client, signal, isPrompt);
    this.inbox = Inbox.of(this.reader.backlog);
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
  begin(change: Partial<Change> = {}): void {
    const settings = { ...change.settings, keys: this.#escapeMs };
    this.chars = this.client.holdKeys(this.#hold = { ...change, settings });
    if (!this.chars) {
      this.reader.hasEnded = true;
      return;
    }
    if (!this.reader.hasTurn) return;
    // What an earlier reader left open must not join a key typed since.
    const { scanner, silentSince = Infinity } = this.inbox;
    const mayJoin = scanner.tail === "ambiguous" || scanner.isAfterReturn;
    if (mayJoin && performance.now() >= silentSince + this.#escapeMs) {
      scanner.flush();
    }
    if (this.reader.canPeek) this.#endHabitIfOver();
  }

  /**
   * Gives a promise if input that is already queued has to be read before we can
   * tell what it means. A prompt waits for that before it shows.
   */
  catchUp(): Promise<unknown> | undefined {
    const isInDoubt = this.inbox.scanner.isAfterReturn ||
      performance.now() >= this.#habitExpiry();
    return isInDoubt && !this.reader.canPeek ? this.wait(0) : undefined;
  }

  /** Throws away all that has been typed. */
  discard(): Promise<void> | undefined {
    const { client, reader } = this;
    client.discardInput();
    reader.backlog.habit = undefined;
    return reader.canPeek ? undefined : this.#readAndDrop();
  }

  /** Where input cannot be seen without reading it, nor can it be dropped. */
  async #readAndDrop(): Promise<void> {
    const { client, reader } = this;
    let dropped = 0;
    const drop = (): number => {
      client.discardInput();
      dropped++;
      return 1;
    };
    do {
      dropped = 0;
      await reader.wait(0, drop);
    } while (dropped > 0);
  }

  /** Notes that one key gave an answer, whose word may go on with `rest`. */
  expectHabit(rest: string): void {
    this.reader.backlog.habit = { rest, at: performance.now() };
  }

  /** The caller's own code is about to run, and others may read meanwhile. */
  stepAside(actsOnSignals: boolean, onInterrupt?: () => void): void {
    this.reader.setState("aside");
    if (actsOnSignals) this.#watchForSlowCaller(onInterrupt);
  }

  /** Rejects if the caller was interrupted or aborted meanwhile. */
  stepBack(): Promise<void> | undefined {
    cancel(this.#slowCaller);
    if (this.#interruption) return this.#interruption;
    this.reader.throwIfAborted();
    this.reader.setState("waiting");
    if (this.#interrupts === undefined) return;
    if (this.#interrupts !== this.client.interrupts) throw interrupted();
    this.#interrupts = undefined;
    this.#revise({ signalKeys: false });
  }

  /** Keeps Ctrl-C working while the caller is too busy to read it. */
  async #watchForSlowCaller(onInterrupt?: () => void): Promise<void> {
    // Most callers are back within a few microtasks, and so cost no timer.
    for (let turns = 0; turns < QUICK_CALLER_TURNS; turns++) await undefined;
    cancel(this.#slowCaller);
    const { reader } = this;
    if (reader.state !== "aside" || reader.isClosed) return;
    if (!reader.hasDriver) {
      const watch = (): unknown => this.#readAheadForInterrupt(onInterrupt);
      this.#slowCaller = setTimeout(watch, SIGNAL_MS);
    } else if (reader.driverMaySignal && this.#sendsInterrupt) {
      this.#slowCaller = setTimeout(() => {
        this.#interrupts = this.client.interrupts;
        this.#revise({ signalKeys: true });
      }, SIGNAL_MS);
    }
  }

  async #readAheadForInterrupt(onInterrupt?: () => void): Promise<void> {
    const { reader, inbox: { tokens } } = this;
    const isInterrupt = (token: Token): boolean =>
      this.signalFor(byteOf(token)) === "SIGINT";
    reader.setState("watching");
    while (reader.state === "watching" && !reader.hasEnded) {
      while (reader.hasTurn && !tokens.some(isInterrupt) && this.fill());
      const index = reader.hasTurn ? tokens.findIndex(isInterrupt) : -1;
      if (index >= 0) {
        // As the driver does, it takes along what was typed before it.
        tokens.splice(0, index + 1);
        this.#interruption = this.raise("SIGINT");
        return await this.#interruption.catch(onInterrupt ?? (() => {}));
      }
      // An abort is the caller's to report, once it is back.
      if (await reader.wait(Infinity).catch(() => null) === null) return;
    }
  }

  #revise(settings: Settings): void {
    this.#hold!.settings = { ...this.#hold!.settings, ...settings };
    this.client.refresh();
  }

  /** The next token that has already arrived. */
  take(): Token | undefined {
    const { reader, inbox: { tokens } } = this;
    if (!reader.hasTurn) return undefined;
    if (reader.backlog.habit && !this.#skipHabit()) return undefined;
    if (tokens.length === 0) this.fill();
    if (tokens[0]?.kind === "invalid" && !this.keepsBytes) {
      tokens.splice(0, 1, ...asWindows1252(tokens[0]));
    }
    return tokens.shift();
  }

  /** Adds a token to the inbox, if one has arrived. It must be our turn. */
  fill(): boolean {
    const isFilled = this.inbox.fill(this.reader);
    const { habit } = this.reader.backlog;
    if (isFilled && habit) this.expectHabit(habit.rest);
    if (this.reader.hasEnded) this.inbox.scanner.flush();
    return isFilled;
  }

  /** False while the tokens so far may yet turn out to be the habit. */
  #skipHabit(): boolean {
    const { backlog } = this.reader;
    const { rest } = backlog.habit!;
    let length;
    while ((length = habitLength(rest, this.inbox.tokens)) === undefined) {
      if (this.fill()) continue;
      if (this.reader.hasEnded) break;
      return false;
    }
    this.inbox.tokens.splice(0, length ?? 0);
    backlog.habit = undefined;
    return true;
  }

  #habitExpiry(): number {
    return (this.reader.backlog.habit?.at ?? Infinity) + HABIT_MS;
  }

  /** Keys that are already queued count as in time: when they came is unknown. */
  #endHabitIfOver(): void {
    const { reader } = this;
    if (performance.now() < this.#habitExpiry() || reader.hasInput()) return;
    reader.backlog.habit = undefined;
  }

  /**
   * Waits until there may be more to take, or until the deadline. With `feed`, a
   * back end that cannot peek reads a whole burst in one wait.
   */
  wait(deadline = Infinity, feed?: Feed): Promise<unknown> {
    const { reader, inbox } = this;
    if (!reader.hasTurn) return reader.wait(deadline - performance.now());
    const isPlain = inbox.scanner.tail === "none" && !reader.backlog.habit &&
      (reader.canPeek || !inbox.scanner.isAfterReturn);
    return isPlain
      ? reader.wait(deadline - performance.now(), this.#appetite(feed))
      : this.#waitInDoubt(deadline, feed);
  }

  #appetite(feed?: Feed): () => number {
    return () => (feed ? feed() : !this.fill()) ? this.inbox.safeBytes : 0;
  }

  /** Waits while silence would settle what earlier input meant. */
  async #waitInDoubt(deadline: number, feed?: Feed): Promise<void> {
    const { reader, inbox } = this;
    const { tail, isAfterReturn } = inbox.scanner;
    const isFresh = inbox.silentSince === undefined;
    const since = inbox.silentSince ??= performance.now();
    const patience = tail === "ambiguous" ? 0 : PATIENCE_MS[tail];
    const expiry = isAfterReturn && !reader.canPeek
      ? since
      : since + Math.max(patience, this.#escapeMs);
    const until = Math.min(expiry, deadline, this.#habitExpiry());
    const seen = inbox.bytesSeen;

    const inDriver = isFresh && tail === "ambiguous" && until === expiry &&
      reader.timeOutInDriver(this.#escapeMs);
    const isSilent = inDriver
      ? await inDriver
      : !await reader.wait(until - performance.now(), this.#appetite(feed)) &&
        seen === inbox.bytesSeen && reader.hasTurn && !reader.hasInput();
    if (isSilent && (inDriver || performance.now() >= expiry)) {
      inbox.scanner.flush();
    }
    if (isSilent) this.#endHabitIfOver();
    reader.throwIfAborted();
  }

  /** The signal that the driver would send for this byte. */
  signalFor(byte: number | undefined): KeySignal | undefined {
    const { chars } = this;
    if (byte === undefined || !chars) return undefined;
    if (byte === chars.INTR) return "SIGINT";
    if (byte === chars.QUIT) return "SIGQUIT";
    return byte === chars.SUSP ? "SIGTSTP" : undefined;
  }

  /** Acts on a signal key. For Ctrl-C it restores, and never returns. */
  async raise(signal: KeySignal): Promise<void> {
    if (signal !== "SIGINT") return await this.client.pressSignalKey(signal);
    this[Symbol.dispose]();
    if (this.#sendsInterrupt) await this.client.pressSignalKey(signal);
    throw interrupted();
  }

  [Symbol.dispose](): void {
    cancel(this.#slowCaller);
    // First, since on macOS a wait that outlasts the hold would echo the queue.
    this.reader[Symbol.dispose]();
    this.client[Symbol.dispose]();
  }
}
