// The one way in which a prompt waits for the application's slow code.
// Keys typed meanwhile stay in the inbox as type-ahead. Once the spinner shows, the
// person can see that the prompt is busy: Esc stops the wait, and input is late.

import { isEnter, isEscape, wipeToken } from "../decoder/token.ts";
import { InterruptError } from "../errors.ts";
import type { Arrival } from "../input/inbox.ts";
import type { Input } from "../input/input.ts";
import type { SignalKeys } from "../input/signal_keys.ts";
import { WorkWatcher } from "../input/work_watcher.ts";
import { abortable } from "../timer.ts";
import type { Canvas } from "./canvas.ts";
import { lend, waitSignal } from "./loans.ts";
import { type Next, Pending, type PromptState, type Reason } from "./prompt.ts";
import { Spinner } from "./spinner.ts";

export class Waiting {
  isForSecret = false;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #signal?: AbortSignal;
  /** Set while there is a wait. */
  #spinner?: Spinner;
  #canStop = false;
  /** Aborts the code that is running. */
  #stop?: AbortController;
  /** Lines typed for the next reader, kept here while this prompt asks again. */
  #setAside: Arrival[] = [];

  constructor(input: Input, canvas: Canvas, signal?: AbortSignal) {
    this.#input = input;
    this.#canvas = canvas;
    this.#signal = signal;
  }

  /** When the wait began, while there is one. */
  get since(): number | undefined {
    return this.#spinner?.since;
  }

  /** Whether Esc would now give up the wait. */
  get canStop(): boolean {
    return this.#canStop;
  }

  /** Gives the state that `first` leads to, and shows each state on the way. */
  async waitFor<State extends PromptState<unknown>>(
    first: Pending<State>,
    show: (state: State) => void,
    signalKeys: SignalKeys,
  ): Promise<State> {
    using spinner = new Spinner(this.#input);
    this.#spinner = spinner;
    try {
      let next: Next<State> = first;
      while (next instanceof Pending) {
        show(next.state);
        next = await this.#await(next, signalKeys);
      }
      if (next.problem && spinner.isShowing) this.#setLateLinesAside();
      return next;
    } catch (error) {
      // Ctrl-C has already dropped the keys before it. Those after it stay.
      const isInterrupt = error instanceof InterruptError;
      if (this.isForSecret && !isInterrupt) await this.#dropTypeAhead();
      throw error;
    } finally {
      this.#spinner = undefined;
      this.#canStop = false;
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
    const result = await this.#runWatched(pending, signalKeys);
    input.reader.throwIfAborted();
    input.reader.setState("waiting");
    signalKeys.takeFromDriver();
    if (!result) return pending.state;
    if (result.status === "fulfilled") return result.value;
    // The failure of a completion matters no more once another key has come.
    if (pending.reason === "completion" && input.firstKey()) {
      return pending.state;
    }
    throw result.reason;
  }

  /** Runs the application's code. Gives nothing if the person stops the wait. */
  async #runWatched<State>(
    pending: Pending<State>,
    signalKeys: SignalKeys,
  ): Promise<PromiseSettledResult<Next<State>> | undefined> {
    const stop = new AbortController();
    this.#stop = stop;
    this.#input.reader.setState("aside");
    const work = lend(
      this.#canvas,
      () => waitSignal.run(stop.signal, () => pending.run(stop.signal)),
      stop.signal,
    );
    const ending = Promise.allSettled([work]).then(([result]) => result);
    const watcher = new WorkWatcher(this.#input, signalKeys, {
      ending,
      since: this.since!,
      mayRunChild: pending.reason === "binding",
      afterLook: () => this.#afterLook(pending.reason),
    });
    let result;
    try {
      if (await watcher.watch()) result = await abortable(ending, this.#signal);
      return result;
    } finally {
      if (!result) stop.abort(this.#signal?.reason);
      this.#stop = undefined;
    }
  }

  /** Acts on the keys, and draws the spinner. Gives when to look again. */
  async #afterLook(reason: Reason): Promise<number | false> {
    const { reader } = this.#input;
    const canvas = this.#canvas;
    const spinner = this.#spinner!;
    spinner.update();
    // Until the person has answered, an Enter is meant for this prompt.
    if (reason === "answer") spinner.makeInputLate();
    const mayStop = spinner.isShowing && reason !== "binding";
    const key = mayStop ? this.#input.firstKey() : undefined;
    if (key && this.#stopsWait(key, reason)) return false;
    this.#canStop = mayStop && !key;
    if (canvas.isResized && reader.hasTurn) await canvas.adaptToSize();
    canvas.invalidate();
    canvas.draw();
    // Time at another prompt, or in a child, is not time spent waiting.
    const isAway = reader.state === "aside"
      ? !canvas.isShowing
      : !reader.hasTurn;
    if (isAway) spinner.pause();
    return spinner.nextFrameAt;
  }

  /** Whether the first key that waits stops the wait. If that is Esc, it is used up. */
  #stopsWait(key: Arrival, reason: Reason): boolean {
    const { inbox } = this.#input;
    const spinner = this.#spinner!;
    // Until Enter, the person is still at the line, and sees if it was completed.
    const hasLeftLine = (): boolean =>
      inbox.some((token) => isEnter(token) && !spinner.precedes(token));
    const isMeant = reason === "completion"
      ? !hasLeftLine()
      : spinner.precedes(key);
    if (!isMeant) return false;
    if (!isEscape(key)) return reason === "completion";
    inbox.remove(key);
    return true;
  }

  /** Queued keys may be the password retyped, which the shell must never see. */
  async #dropTypeAhead(): Promise<void> {
    const { reader } = this.#input;
    if (reader.isClosed) return;
    reader.ignoreSignal();
    reader.setState("waiting");
    if (reader.hasTurn) await this.#input.discard();
  }

  /**
   * After a refusal, keeps the lines that were typed at the spinner for the next
   * reader. Half a line is dropped, as it would join what is typed later. After a
   * secret, all is dropped, as it may be the secret's confirmation.
   */
  #setLateLinesAside(): void {
    const input = this.#input;
    input.fillAll();
    const key = input.firstKey();
    if (!key || !this.#spinner!.precedes(key)) return;
    const tokens = input.inbox.takeAll();
    const end = this.isForSecret ? 0 : tokens.findLastIndex(isEnter) + 1;
    tokens.splice(end).forEach(wipeToken);
    this.#setAside = this.#setAside.concat(tokens);
  }
}
