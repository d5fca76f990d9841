// One hold on the terminal, and its events one by one.

import { checkMilliseconds, lookUp } from "../check.ts";
import { toEvent } from "../decoder/token.ts";
import type { TerminalEvent } from "../decoder/types.ts";
import { KEYBOARD } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { abortable, clockTime, delay } from "../timer.ts";
import { Input } from "./input.ts";
import type { KeysOptions, ReadOptions } from "./options.ts";
import { Reports } from "./reports.ts";
import { Watcher } from "./watcher.ts";

/** What {@linkcode listen} gives. A `for await` loop over it does not release it. */
export interface Listener extends AsyncIterable<TerminalEvent>, Disposable {
  /** Whether the terminal has gone or been released, so that no event will come. */
  readonly hasEnded: boolean;
  /** The next event, or `null` if none comes in time or it has ended. */
  read(options?: ReadOptions): Promise<TerminalEvent | null>;
  /** Puts the terminal back. A second call does nothing. */
  release(): void;
}

export interface Interest {
  /** The modes for all that is not a key. Without them, only keys are given. */
  readonly reports?: readonly Mode[];
  /** Whether to take keys between reads too. If not, a child needs no `handOver`. */
  readonly isListening?: boolean;
}

export class EventReader implements Listener, AsyncDisposable {
  readonly #input: Input;
  readonly #watcher: Watcher;
  readonly #reports: Reports;
  readonly #interest: Interest;
  readonly #actsOnSignals: boolean;
  #isResized = false;
  #isReleased = false;
  #reading?: Promise<unknown>;

  constructor(options: KeysOptions, interest: Interest) {
    const keyboard = lookUp("keyboard", options.keyboard ?? "legacy", KEYBOARD);
    const modes = [...interest.reports ?? [], ...keyboard];
    this.#actsOnSignals = options.signals ?? true;
    this.#interest = interest;
    const input = this.#input = new Input(options, false);
    this.#watcher = new Watcher(
      input,
      (signal, { kind, bytes }) =>
        this.#reports.raise(signal, toEvent(kind, bytes)),
    );
    input.keepsBytes = interest.reports !== undefined;
    const onResize = (): void => {
      this.#isResized = true;
      input.reader.wake();
    };
    try {
      const sent = modes.length > 0 && input.client.isDumb ? [] : modes;
      this.#reports = new Reports(input, sent);
      input.begin({
        modes: sent,
        onResize: interest.reports && onResize,
        isListening: interest.isListening,
      });
    } catch (error) {
      input[Symbol.dispose]();
      throw error;
    }
  }

  get hasEnded(): boolean {
    // A loop that stops on this must still hear of Ctrl-C, from its next read.
    return this.#isReleased ||
      this.#input.hasEnded && !this.#watcher.isInterrupted;
  }

  /** Releases the terminal when the signal aborts, even while nobody reads. */
  releaseOn(signal: AbortSignal): void {
    const release = (): void => this.#reports.endAndDispose();
    signal.addEventListener("abort", release);
    this.#input.client.guard(() =>
      signal.removeEventListener("abort", release)
    );
  }

  async read(
    { timeout = Infinity, signal }: ReadOptions = {},
  ): Promise<TerminalEvent | null> {
    const deadline = clockTime() + checkMilliseconds("timeout", timeout);
    signal?.throwIfAborted();
    while (this.#reading) {
      if (!await this.#awaitEarlierRead(deadline, signal)) return null;
    }
    const wake = (): void => this.#input.reader.wake();
    signal?.addEventListener("abort", wake);
    try {
      return await (this.#reading = this.next(deadline, signal));
    } finally {
      this.#reading = undefined;
      signal?.removeEventListener("abort", wake);
      this.stepAside();
    }
  }

  /** As `read`, for a single caller, who then calls `stepAside`. */
  async next(
    deadline = Infinity,
    signal?: AbortSignal,
  ): Promise<TerminalEvent | null> {
    const input = this.#input;
    if (this.#isReleased) return null;
    const stepping = this.#watcher.stepBack();
    if (stepping) await stepping;
    // An Enter during a task answers no prompt, but a listener gives every key.
    if (this.#interest.isListening) {
      input.reader.backlog.impatientFrom = undefined;
    }
    // One wait at least, or a loop of empty reads would starve the event loop.
    for (let hasWaited = false; !this.#isReleased; hasWaited = true) {
      signal?.throwIfAborted();
      for (let event, token; true;) {
        if ((event = this.#takeResize())) return event;
        if (!(token = input.take())) break;
        event = toEvent(token.kind, token.bytes);
        this.#reports.note(event);
        const key = this.#actsOnSignals && event.type === "key" &&
          input.signalOf(token);
        if (key) await this.#reports.raise(key, event);
        else if (event.type === "key" || this.#interest.reports) return event;
      }
      if (input.hasEnded) await input.reader.awaitHangUpSignal();
      if (input.hasEnded || hasWaited && clockTime() >= deadline) break;
      await input.silence.wait(deadline);
    }
    return null;
  }

  /** The caller's code runs until the next read, and Ctrl-C must work meanwhile. */
  stepAside(): void {
    if (this.#isReleased) return;
    const { isListening } = this.#interest;
    if (this.#actsOnSignals) this.#watcher.stepAside();
    // An outer listener must not get the turn, and take Ctrl-C for a signal.
    else this.#input.reader.setState("watching");
    if (this.#actsOnSignals || isListening) {
      this.#watcher.watchAlone({
        mayRunChild: !isListening,
        actsOnSignals: this.#actsOnSignals,
      });
    }
  }

  async *[Symbol.asyncIterator](): AsyncIterator<TerminalEvent> {
    for (let event; (event = await this.read());) yield event;
  }

  release(): void {
    this.#isReleased = true;
    this.#reports.endAndDispose();
  }

  [Symbol.dispose](): void {
    this.release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.#isReleased = true;
    return this.#reports.endThenDispose();
  }

  /** False if the deadline comes first. */
  async #awaitEarlierRead(
    deadline: number,
    signal?: AbortSignal,
  ): Promise<boolean> {
    const over = new AbortController();
    const ended = Promise.allSettled([this.#reading]).then(() => true);
    const late = deadline === Infinity
      ? []
      : [delay(deadline - clockTime(), over.signal).then(() => false)];
    try {
      return await abortable(Promise.race([ended, ...late]), signal);
    } finally {
      over.abort();
    }
  }

  #takeResize(): TerminalEvent | undefined {
    if (!this.#isResized || this.#input.hasEnded) return undefined;
    this.#isResized = false;
    const size = this.#input.client.size();
    return size && { type: "resize", ...size };
  }
}
