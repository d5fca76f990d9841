// The loop that drives any prompt: take what has arrived, update, draw, wait.

import type { Size } from "../backend/backend.ts";
import { byteOf, isEnter, type Token, wipeToken } from "../decoder/token.ts";
import { expectHabit } from "../input/habit.ts";
import type { Input } from "../input/input.ts";
import { SignalKeys } from "../input/signal_keys.ts";
import type { Frame } from "../screen/spans.ts";
import { clockTime } from "../timer.ts";
import type { Canvas } from "./canvas.ts";
import {
  type Next,
  Pending,
  type Phase,
  type Prompt,
  type PromptState,
} from "./prompt.ts";
import { nextFrameAt } from "./spinner.ts";
import type { Waiting } from "./waiting.ts";

const CTRL_L = 0x0c;
const BURST_TOKENS = 64;
const BURST_GAP_MS = 10;

/** What a loop needs of its session. */
interface Surroundings {
  readonly input: Input;
  readonly canvas: Canvas;
  readonly waiting: Waiting;
  readonly isPlain: boolean;
}

function isAnswered({ answer }: PromptState<unknown>): boolean {
  return answer !== undefined && answer !== null;
}

/** One run of one prompt. */
export class Loop<State extends PromptState<unknown>> {
  readonly #prompt: Prompt<State>;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #waiting: Waiting;
  readonly #isPlain: boolean;
  readonly #signalKeys: SignalKeys;
  #state: State;
  #phase: Phase = "active";
  /** What has to be awaited before another token may be taken. */
  #blocker?: () => Promise<void>;
  /** The changes that the prompt's effect has posted, and that are yet to be made. */
  readonly #posted: ((state: State) => State)[] = [];
  #undrawnTokens = 0;
  /** Why the answered row could not be drawn, as when `summary` throws. */
  #viewFailure?: { readonly error: unknown };

  constructor(prompt: Prompt<State>, surroundings: Surroundings) {
    this.#prompt = prompt;
    this.#input = surroundings.input;
    this.#canvas = surroundings.canvas;
    this.#waiting = surroundings.waiting;
    this.#isPlain = surroundings.isPlain;
    this.#state = prompt.initial;
    this.#signalKeys = new SignalKeys(this.#input, {
      claims: (token) =>
        Boolean(this.#state.isQuoting || prompt.claims?.(this.#state, token)),
      beforeSignal: (signal) => {
        if (signal !== "SIGINT") return;
        this.#waiting.abortWork();
        this.#canvas.close();
      },
    });
  }

  /** When the slow code began that the frame being drawn should show a spinner for. */
  get busySince(): number | undefined {
    // A row that stays on the screen must not show a spinner.
    if (this.#phase !== "active") return undefined;
    return this.#prompt.busySince?.() ?? this.#waiting.since;
  }

  get isRefusing(): boolean {
    return this.#phase === "active" && Boolean(this.#state.problem?.text);
  }

  /** Gives the last state, which has no answer if input ends first. */
  async run(): Promise<State> {
    this.#canvas.open((size, phase) => this.#view(size, phase));
    try {
      this.#start();
      await this.#runUntilAnswered();
    } finally {
      this.#close();
    }
    if (this.#viewFailure) throw this.#viewFailure.error;
    return this.#state;
  }

  #start(): void {
    const prompt = this.#prompt;
    const { reader } = this.#input;
    reader.throwIfAborted();
    this.#change((prompt.start ?? prompt.idle)?.(this.#state) ?? this.#state);
    prompt.effect?.((change) => {
      this.#posted.push(change);
      reader.wake();
    });
  }

  async #runUntilAnswered(): Promise<void> {
    const input = this.#input;
    // What such a terminal showed before the question has to be written after it.
    if (input.client.showsInputItself) await input.catchUp(this.#feed);
    while (this.#feed() || this.#blocker) {
      if (this.#blocker) await this.#unblock();
      else if (input.hasEnded) return await input.reader.awaitHangUpSignal();
      else if (this.#undrawnTokens >= BURST_TOKENS) await this.#awaitBurst();
      else if (input.isInDoubt) await input.wait(0, this.#feed);
      else if (this.#state.isUnseen) await this.#takeUnseenKeys();
      else await this.#rest();
    }
  }

  #close(): void {
    try {
      this.#canvas.close(this.#state.isEscape);
    } finally {
      this.#waiting.finish(isAnswered(this.#state));
    }
  }

  /** Takes all that has arrived or been posted. True if the prompt wants more. */
  readonly #feed = (): boolean => {
    while (this.#state.answer === undefined && !this.#blocker) {
      if (this.#posted.length > 0) this.#takePosted();
      else if (!this.#takeToken()) return true;
    }
    return false;
  };

  #takePosted(): void {
    for (const change of this.#posted.splice(0)) {
      if (this.#state.answer === undefined) this.#change(change(this.#state));
    }
  }

  /** False if no token has arrived. */
  #takeToken(): boolean {
    const token = this.#input.take();
    if (!token) return false;
    if (!this.#signalKeys.includes(token)) this.#update(token);
    else this.#blocker = () => this.#signalKeys.actOn(token);
    return true;
  }

  #update(token: Token): void {
    const canvas = this.#canvas;
    if (this.#isPlain && !this.#waiting.isForSecret) canvas.keyTaken();
    // A plain prompt prints each line of a burst, before Enter replaces it.
    if (this.#isPlain && isEnter(token) && !this.#prompt.keepsLines) {
      canvas.draw();
    }
    if (this.#asksForRedraw(token)) canvas.clearScreen();
    this.#change(this.#prompt.update(this.#state, token, canvas.size));
    wipeToken(token);
    this.#undrawnTokens++;
  }

  #asksForRedraw(token: Token): boolean {
    const state = this.#state;
    return byteOf(token) === CTRL_L && !state.isQuoting &&
      !this.#prompt.bindsCtrlL?.(state);
  }

  #change(next: Next<State>): void {
    this.#canvas.invalidate();
    if (next instanceof Pending) {
      this.#blocker = () => this.#awaitState(next);
      return;
    }
    const { habit, problem } = next;
    const isRefusal = problem && problem !== this.#state.problem;
    if (habit && (habit !== this.#state.habit || isRefusal)) {
      const { rest, restOfLabel = rest } = habit;
      expectHabit(this.#input.reader, rest, problem && [rest, restOfLabel]);
    }
    this.#state = next;
    // A plain prompt prints its refusal now, before the next key clears it.
    if (this.#isPlain && isRefusal) this.#canvas.draw();
  }

  async #awaitState(pending: Pending<State>): Promise<void> {
    const show = (state: State): void => {
      this.#change(state);
      this.#canvas.draw();
    };
    this.#change(await this.#waiting.waitFor(pending, show, this.#signalKeys));
  }

  #unblock(): Promise<void> {
    const blocker = this.#blocker!;
    this.#blocker = undefined;
    return blocker();
  }

  /** Waits for more of a long burst, which has gaps since the driver's queue is small. */
  async #awaitBurst(): Promise<void> {
    this.#undrawnTokens = 0;
    await this.#input.wait(clockTime() + BURST_GAP_MS, this.#feed);
  }

  async #takeUnseenKeys(): Promise<void> {
    await this.#input.catchUp(this.#feed);
    if (!this.#blocker) this.#state = { ...this.#state, isUnseen: false };
  }

  /** Input has paused, so draw, do what could wait until now, and sleep. */
  async #rest(): Promise<void> {
    const canvas = this.#canvas;
    this.#undrawnTokens = 0;
    canvas.draw();
    if (canvas.isResized) return await canvas.adaptToSize();
    const next = this.#prompt.idle?.(this.#state) ?? this.#state;
    if (next !== this.#state) this.#change(next);
    else if (this.#posted.length === 0) await this.#sleep();
  }

  async #sleep(): Promise<void> {
    const since = this.#prompt.busySince?.();
    const frameAt = since === undefined ? Infinity : nextFrameAt(since);
    const idleAt = this.#prompt.deadlineOf?.(this.#state) ?? Infinity;
    await this.#input.wait(Math.min(frameAt, idleAt), this.#feed);
    if (since !== undefined) this.#canvas.invalidate();
  }

  #view(size: Size, phase: Phase): Frame {
    this.#phase = phase;
    try {
      return this.#prompt.view(this.#state, size, phase);
    } catch (error) {
      if (phase !== "ended" || !isAnswered(this.#state)) throw error;
      // The call will reject, so its row must not show an answer.
      this.#viewFailure = { error };
      this.#state = { ...this.#state, answer: null };
      return this.#prompt.view(this.#state, size, phase);
    }
  }
}
