// One hold on the terminal, and its events one by one.

import { checkMilliseconds, lookUp } from "../check.ts";
import { toEvent } from "../decoder/token.ts";
import type { TerminalEvent } from "../decoder/types.ts";
import { InterruptError } from "../errors.ts";
import { KEYBOARD } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { abortable, clockTime, delay } from "../timer.ts";
import { AwayWatcher } from "./away_watcher.ts";
import { Input } from "./input.ts";
import type { KeysOptions, ReadOptions } from "./options.ts";
import { Reports } from "./reports.ts";
import { SignalKeys } from "./signal_keys.ts";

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

function ignoreInterrupt(error: unknown): void {
  if (!(error instanceof InterruptError)) throw error;
}

export class EventReader implements Listener, AsyncDisposable {
  readonly #input: Input;
  readonly #reports: Reports;
  /** None if signal keys are ordinary keys. */
  readonly #signalKeys?: SignalKeys;
  readonly #watcher: AwayWatcher;
  readonly #givesOnlyKeys: boolean;
  #isResized = false;
  #isReleased = false;
  #reading?: Promise<unknown>;
  #disposal?: Promise<void>;

  constructor(options: KeysOptions, interest: Interest) {
    const keyboard = lookUp("keyboard", options.keyboard ?? "legacy", KEYBOARD);
    const modes = [...interest.reports ?? [], ...keyboard];
    const input = new Input(options, false);
    this.#input = input;
    this.#givesOnlyKeys = interest.reports === undefined;
    if (options.signals ?? true) {
      this.#signalKeys = new SignalKeys(input, {
        diverts: () => input.client.interruptTask(),
        beforeSignal: (_, { kind, bytes }) =>
          this.#reports.pauseFor(toEvent(kind, bytes)),
        afterSignal: () => this.#reports.resume(),
      });
    }
    this.#watcher = new AwayWatcher(input, this.#signalKeys);
    input.keepsBytes = !this.#givesOnlyKeys;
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
      this.#input.hasEnded && !this.#signalKeys?.isInterrupted;
  }

  /** Releases the terminal when the signal aborts, even while nobody reads. */
  releaseOn(signal: AbortSignal): void {
    const release = (): void => void this.#reports.endAndDispose();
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
      const reading = this.next(deadline, signal);
      this.#reading = reading;
      return await reading;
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
    // One wait at least, or a loop of empty reads would starve the event loop.
    let hasWaited = false;
    while (!this.#isReleased) {
      signal?.throwIfAborted();
      const resize = this.#takeResize();
      if (resize) return resize;
      const token = input.take();
      if (token) {
        const event = toEvent(token.kind, token.bytes);
        this.#reports.note(event);
        if (event.type === "key" && this.#signalKeys?.includes(token)) {
          await this.#signalKeys.actOn(token);
        } else if (event.type === "key" || !this.#givesOnlyKeys) return event;
        continue;
      }
      if (input.hasEnded) await input.reader.awaitHangUpSignal();
      if (input.hasEnded || hasWaited && clockTime() >= deadline) break;
      await input.wait(deadline);
      hasWaited = true;
    }
    return null;
  }

  /** The caller's code runs until the next read, and Ctrl-C must work meanwhile. */
  stepAside(): void {
    if (!this.#isReleased) this.#watcher.stepAside();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<TerminalEvent> {
    while (true) {
      const event = await this.read();
      if (!event) return;
      yield event;
    }
  }

  release(): void {
    const close = (): Promise<void> => this.#reports.endAndDispose();
    // This cannot reject, so a Ctrl-C that sends no signal is left to the next reader.
    if (this.#isReleased || !this.#input.sendsInterrupt) close();
    else this.#watcher.finish(close).catch(ignoreInterrupt);
    this.#isReleased = true;
  }

  [Symbol.dispose](): void {
    this.release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.#isReleased = true;
    this.#disposal ??= this.#watcher.finish(() =>
      this.#reports.endThenDispose()
    );
    return this.#disposal;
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
