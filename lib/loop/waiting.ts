// The one way in which a prompt waits for the application's slow code.
// Keys typed meanwhile stay in the inbox as type-ahead. But if the spinner shows and
// no key is waiting, the person can see that the prompt is busy. Esc then stops the
// wait, and a bare Enter is impatience.

import { isEnter, isEscape, type Token, wipeToken } from "../decoder/token.ts";
import { InterruptError } from "../errors.ts";
import { discard } from "../input/discard.ts";
import type { Input } from "../input/input.ts";
import type { SignalKeys } from "../input/signal_keys.ts";
import { WorkWatcher } from "../input/work_watcher.ts";
import { abortable, clockTime } from "../timer.ts";
import type { Canvas } from "./canvas.ts";
import { lend, waitSignal } from "./loans.ts";
import { type Next, Pending, type PromptState, type Reason } from "./prompt.ts";
import { nextFrameAt, spinnerFrame } from "./spinner.ts";

export class Waiting {
  /** When the wait began, while there is one. */
  since?: number;
  isForSecret = false;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #signal?: AbortSignal;
  #reason: Reason = "binding";
  /** Aborts the code that is running. */
  #stop?: AbortController;
  /** Once the spinner shows: whether keys wait, and whether they came before it. */
  #typeAhead?: "none" | "early" | "late";
  /** Whether keys were seen to wait before the spinner was due. */
  #hadKeys = false;
  /** Whether a child or another prompt had the terminal at the last check. */
  #wasAway = false;
  /** Lines typed for the next reader, kept here while this prompt asks again. */
  #setAside: Token[] = [];

  constructor(input: Input, canvas: Canvas, signal?: AbortSignal) {
    this.#input = input;
    this.#canvas = canvas;
    this.#signal = signal;
  }

  /** Whether Esc would now give up the wait. */
  get canStop(): boolean {
    return this.#typeAhead === "none" && this.#reason !== "binding";
  }

  /** Gives the state that `first` leads to, and shows each state on the way. */
  async waitFor<State extends PromptState<unknown>>(
    first: Pending<State>,
    show: (state: State) => void,
    signalKeys: SignalKeys,
  ): Promise<State> {
    let next: Next<State> = first;
    const { inbox, reader } = this.#input;
    this.since = clockTime();
    this.#hadKeys = inbox.tokens.length > 0 ||
      !inbox.lineEnd.wasLastKey(reader);
    try {
      while (next instanceof Pending) {
        this.#reason = next.reason;
        show(next.state);
        next = await this.#await(next, signalKeys);
      }
      if (next.problem && this.#typeAhead === "late") this.#setLinesAside();
      return next;
    } catch (error) {
      // Ctrl-C has already dropped the keys before it. Those after it stay.
      const isInterrupt = error instanceof InterruptError;
      if (this.isForSecret && !isInterrupt) await this.#dropTypeAhead();
      throw error;
    } finally {
      this.since = this.#typeAhead = undefined;
      this.#wasAway = false;
    }
  }

  abortWork(): void {
    this.#stop?.abort();
  }

  /** Call at the prompt's end. The lines set aside return only after an answer. */
  finish(isAnswered: boolean): void {
    const tokens = this.#setAside.splice(0);
    if (isAnswered) this.#input.inbox.putBack(tokens);
    else tokens.forEach(wipeToken);
  }

  async #await<State>(
    pending: Pending<State>,
    signalKeys: SignalKeys,
  ): Promise<Next<State>> {
    const input = this.#input;
    const stop = new AbortController();
    this.#stop = stop;
    input.reader.setState("aside");
    const work = lend(
      this.#canvas,
      () => waitSignal.run(stop.signal, () => pending.run(stop.signal)),
      stop.signal,
    );
    const outcome = Promise.allSettled([work]).then(([result]) => result);
    const watcher = new WorkWatcher(input, signalKeys, {
      ending: outcome,
      since: this.since!,
      mayRunChild: pending.reason === "binding",
      afterLook: () => this.#afterCheck(),
    });
    let result;
    try {
      if (await watcher.watch()) {
        result = await abortable(outcome, this.#signal);
      }
    } finally {
      if (!result) stop.abort(this.#signal?.reason);
      this.#stop = undefined;
    }
    input.reader.throwIfAborted();
    input.reader.setState("waiting");
    signalKeys.takeFromDriver();
    if (result?.status === "fulfilled") return result.value;
    // The failure of a completion matters no more once another key has come.
    if (!result || pending.reason === "completion" && input.peek()) {
      return pending.state;
    }
    throw result.reason;
  }

  /** Acts on the keys, and shows the next frame of the spinner. */
  async #afterCheck(): Promise<number | false> {
    const [{ reader }, canvas] = [this.#input, this.#canvas];
    // Time at another prompt, or in a child, is not time spent waiting.
    if (this.#wasAway) [this.since, this.#typeAhead] = [clockTime(), undefined];
    if (spinnerFrame(this.since!) < 0) this.#hadKeys ||= this.#hasTypeAhead();
    else if (this.#isGivenUp()) return false;
    if (canvas.isResized && reader.hasTurn) await canvas.adaptToSize();
    canvas.invalidate();
    canvas.draw();
    this.#wasAway = reader.state === "aside"
      ? !canvas.isShowing
      : !reader.hasTurn;
    return nextFrameAt(this.since!);
  }

  /** Acts on the keys typed since the spinner showed. True if they stop the wait. */
  #isGivenUp(): boolean {
    const input = this.#input;
    // Keys that came unseen while the code blocked are more likely late than early.
    this.#typeAhead ??= this.#hadKeys && this.#hasTypeAhead()
      ? "early"
      : "none";
    if (!this.canStop) return false;
    if (this.#reason === "answer") input.dropImpatience();
    const token = input.peek();
    if (!token) return false;
    if (isEscape(token)) return Boolean(input.take());
    if (this.#reason === "completion") return true;
    this.#typeAhead = this.#reason === "list" ? "early" : "late";
    return false;
  }

  #hasTypeAhead(): boolean {
    const { tokens, scanner } = this.#input.inbox;
    const hasKeys = this.#input.peek() !== undefined || scanner.tail !== "none";
    // Until Enter, the person is still at the line, and sees if it was completed.
    return this.#reason === "completion" ? tokens.some(isEnter) : hasKeys;
  }

  /** Queued keys may be the password retyped, which the shell must never see. */
  async #dropTypeAhead(): Promise<void> {
    const { reader } = this.#input;
    if (reader.isClosed) return;
    reader.ignoreSignal();
    reader.setState("waiting");
    if (reader.hasTurn) await discard(this.#input);
  }

  /**
   * After a refusal, keeps whole lines for the next reader. Half a line is dropped,
   * as it would join what is typed later. After a secret, all is dropped, as it may
   * be the secret's confirmation.
   */
  #setLinesAside(): void {
    const { inbox, fillAll } = this.#input;
    fillAll();
    const end = this.isForSecret ? 0 : inbox.tokens.findLastIndex(isEnter) + 1;
    this.#setAside = this.#setAside.concat(inbox.takeFirst(end));
    inbox.drop();
  }
}
