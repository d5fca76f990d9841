// The one way in which a prompt waits for the application's slow code.
//
// Keys are type-ahead, and stay in the inbox. Once the busy mark shows, a person
// with none waiting knows that the prompt is busy, and their keys mean that.

import {
  byteOf,
  isEnter,
  isEscape,
  type Token,
  wipeToken,
} from "../decoder/token.ts";
import { InterruptError } from "../errors.ts";
import { discard } from "../input/discard.ts";
import type { Input } from "../input/input.ts";
import { Lookout } from "../input/lookout.ts";
import { abortable, clockTime, SIGNAL_MS } from "../timer.ts";
import type { Canvas } from "./canvas.ts";
import { lend } from "./loans.ts";
import { type Next, Pending, type PromptState, type Reason } from "./prompt.ts";

const MARK_MS = 150;
const TURN_MS = 80;

/** How often the busy mark has turned. It is negative until the mark shows. */
export function turnsSince(since: number): number {
  return Math.floor((clockTime() - since - MARK_MS) / TURN_MS);
}

/** When the busy mark next changes. */
export function nextTurn(since: number): number {
  return since + MARK_MS + Math.max(turnsSince(since) + 1, 0) * TURN_MS;
}

export class Waiting {
  /** When the wait began, while there is one. */
  since?: number;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #lookout: Lookout;
  readonly #signal?: AbortSignal;
  #reason: Reason = "binding";
  /** Once the mark shows: whether keys wait, and if they came before it. */
  #typeAhead?: "none" | "early" | "late";
  /** Lines that were meant for the next reader, while this prompt asks again. */
  #setAside: Token[] = [];

  constructor(input: Input, canvas: Canvas, signal?: AbortSignal) {
    this.#input = input;
    this.#canvas = canvas;
    this.#lookout = new Lookout(input);
    this.#signal = signal;
  }

  /** Whether Esc would now give up the wait. */
  get canStop(): boolean {
    return this.#typeAhead === "none" && this.#reason !== "binding";
  }

  /** The state that `first` leads to. `show` is given those on the way. */
  async settle<State extends PromptState<unknown>>(
    first: Pending<State>,
    show: (state: State) => void,
  ): Promise<State> {
    let next: Next<State> = first;
    this.since = clockTime();
    try {
      while (next instanceof Pending) {
        this.#reason = next.reason;
        show(next.state);
        next = await this.#await(next);
      }
      if (next.problem && this.#typeAhead === "late") this.#setLinesAside();
      return next;
    } catch (error) {
      // Ctrl-C has seen to the keys before it, and leaves those after it.
      const isInterrupt = error instanceof InterruptError;
      if (this.#input.keepsBytes && !isInterrupt) await this.#dropTypeAhead();
      throw error;
    } finally {
      this.since = this.#typeAhead = undefined;
    }
  }

  /** Call at the prompt's end. A next reader gets only what was meant for it. */
  finish(isAnswered: boolean): void {
    const tokens = this.#setAside.splice(0);
    if (isAnswered) this.#input.inbox.putBack(tokens);
    else tokens.forEach(wipeToken);
  }

  async #await<State>(pending: Pending<State>): Promise<Next<State>> {
    const input = this.#input;
    const stop = new AbortController();
    this.#lookout.stepAside();
    const work = lend(
      this.#canvas,
      () => pending.run(stop.signal),
      stop.signal,
    );
    const outcome = Promise.allSettled([work]).then(([result]) => result);
    let result;
    try {
      if (await this.#watch(outcome, stop)) {
        result = await abortable(outcome, this.#signal);
      }
    } finally {
      if (!result) stop.abort(this.#signal?.reason);
    }
    await this.#lookout.stepBack();
    if (result?.status === "fulfilled") return result.value;
    // The failure of a completion matters no more once another key has come.
    if (!result || pending.reason === "completion" && input.peek()) {
      return pending.state;
    }
    throw result.reason;
  }

  /** Turns the mark and minds the keys. False if the person gives up. */
  async #watch(
    work: Promise<unknown>,
    stop: AbortController,
  ): Promise<boolean> {
    const [input, canvas, lookout] = [this.#input, this.#canvas, this.#lookout];
    const { reader } = input;
    let isSettled = false;
    work.then(() => {
      isSettled = true;
      reader.wake();
    });
    // Quick code leaves what follows in the driver's queue, for any reader.
    const quick = this.since! + SIGNAL_MS;
    while (!isSettled && !reader.hasEnded && clockTime() < quick) {
      await reader.wait(quick - clockTime());
    }
    if (isSettled || reader.hasEnded) return true;

    // A binding may run a child, whose keys must not be taken without need.
    // Otherwise we read, since the driver cannot say which keys came before Ctrl-C.
    const reads = this.#reason !== "binding" || !lookout.enlistDriver();
    const beforeInterrupt = (): void => {
      stop.abort();
      canvas.close();
    };
    reader.setState("watching");
    if (!reads) {
      // The driver misses a Ctrl-C that is already queued.
      await lookout.readAhead(beforeInterrupt);
      lookout.stepAside();
    }
    const isOurs = (): boolean =>
      canvas.isShowing && (!reads || reader.hasTurn);
    while (!isSettled && !reader.hasEnded) {
      lookout.throwIfInterrupted();
      await lookout.readAhead(beforeInterrupt);
      if (turnsSince(this.since!) >= 0 && await this.#isGivenUp()) return false;
      if (canvas.isResized && reader.hasTurn) await canvas.adaptToSize();
      canvas.invalidate();
      canvas.draw();
      const wasOurs = isOurs();
      if (!isSettled) {
        await input.silence.wait(nextTurn(this.since!), this.#drain);
      }
      if (wasOurs) continue;
      // Time at another prompt, or in a child, is not time spent waiting.
      this.since = clockTime();
      this.#typeAhead = undefined;
    }
    return true;
  }

  readonly #drain = (): boolean => {
    while (this.#input.fill());
    return true;
  };

  /** Acts on the keys that have come since the mark showed. */
  async #isGivenUp(): Promise<boolean> {
    const input = this.#input;
    if (this.#reason !== "binding") await this.#obeySignalKeys();
    this.#typeAhead ??= this.#hasTypeAhead() ? "early" : "none";
    for (let token; this.canStop && (token = input.peek());) {
      if (isEscape(token)) return Boolean(input.take());
      if (this.#reason === "completion") return true;
      if (this.#reason === "list") this.#typeAhead = "early";
      else if (isEnter(token)) input.take();
      else this.#typeAhead = "late";
    }
    return false;
  }

  /** Ctrl-Z and Ctrl-\ do not wait behind other keys, as they would not in the driver. */
  async #obeySignalKeys(): Promise<void> {
    const input = this.#input;
    const { tokens } = input.inbox;
    for (let at = 0; input.reader.hasTurn && at < tokens.length; at++) {
      const signal = input.signalFor(byteOf(tokens[at]));
      if (!signal) continue;
      input.inbox.take(at--);
      await input.raise(signal);
      // Without FFI the terminal is ours again only after a pause, in which the
      // work may end and have nowhere to draw its answer.
      await input.awaitTurn(clockTime() + 2 * SIGNAL_MS);
    }
  }

  #hasTypeAhead(): boolean {
    const { tokens, scanner } = this.#input.inbox;
    const hasKeys = this.#input.peek() !== undefined || scanner.tail !== "none";
    // A person who is still at the line sees that it was not completed.
    return this.#reason === "completion" ? tokens.some(isEnter) : hasKeys;
  }

  /** After a secret it may be the same again, which the shell would show and run. */
  async #dropTypeAhead(): Promise<void> {
    const { reader } = this.#input;
    if (reader.isClosed) return;
    reader.ignoreSignal();
    reader.setState("waiting");
    if (reader.hasTurn) await discard(this.#input);
  }

  /**
   * Half a line would join what the person types anew for the next reader. What
   * follows a secret may be the same secret, for a question that never came.
   */
  #setLinesAside(): void {
    this.#drain();
    const { inbox, keepsBytes } = this.#input;
    const end = keepsBytes ? 0 : inbox.tokens.findLastIndex(isEnter) + 1;
    this.#setAside = this.#setAside.concat(inbox.takeFirst(end));
    inbox.drop();
  }
}
