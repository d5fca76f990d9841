// How anything is asked. A Session holds the terminal for one call, and its
// loop drives any prompt: read what has arrived, update, draw, wait.

import type { Size, SpecialChars } from "../backend/backend.ts";
import { isEnter, type Token, wipeToken } from "../decoder/token.ts";
import { discard } from "../input/discard.ts";
import { expectHabit } from "../input/habit.ts";
import { Input } from "../input/input.ts";
import { type Frame, paintLines, styled } from "../screen/spans.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { clockTime } from "../timer.ts";
import { Canvas } from "./canvas.ts";
import { watchConsole } from "./console.ts";
import { lend, openLoan } from "./loans.ts";
import { isPlainOn, type PromptOptions } from "./options.ts";
import {
  type Next,
  Pending,
  type Phase,
  type Prompt,
  type PromptState,
} from "./prompt.ts";
import { hasAsk, type Step } from "./step.ts";
import { type FullTheme, fullTheme } from "./theme.ts";
import { nextFrameAt, spinnerFrame, Waiting } from "./waiting.ts";

const BURST_TOKENS = 64;
const BURST_GAP_MS = 10;

function isAnswered({ answer }: PromptState<unknown>): boolean {
  return answer !== undefined && answer !== null;
}

export class Session {
  /** Whether to ask line by line, with no colours or redrawing. */
  readonly isPlain: boolean;
  /** Whether the terminal obeys no escape codes at all. */
  readonly isDumb: boolean;
  readonly theme: FullTheme;
  /** Whether a form is asking, and whether Esc has a step to go back to. */
  readonly isInForm: boolean;
  readonly canGoBack: boolean;
  readonly waiting: Waiting;
  /** The program's own words for an answer, if it has any. */
  summary?: (answer: never) => string;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #options: PromptOptions;
  #busySince?: () => number | undefined;
  #phase: Phase = "active";

  /** Joins the queue for the terminal at once, so that prompts keep their order. */
  constructor(options: PromptOptions, step?: Step) {
    const input = this.#input = new Input(options, true);
    input.reader.admits = () => openLoan(this.#canvas) !== undefined;
    try {
      // Echo goes off before any other work, since a password may be arriving.
      if (input.reader.hasTurn) {
        input.client.holdKeys({ settings: { keys: input.silence.escapeMs } });
      }
      this.theme = fullTheme(options.theme, (name) => this.variable(name));
    } catch (error) {
      input[Symbol.dispose]();
      throw error;
    }
    this.isDumb = input.client.isDumb;
    this.isPlain = isPlainOn(input.client, options);
    this.canGoBack = step?.canGoBack ?? false;
    this.isInForm = this.canGoBack || step !== undefined && hasAsk(options);
    this.#canvas = new Canvas(input, this.isPlain, step);
    this.waiting = new Waiting(input, this.#canvas, options.signal);
    this.#options = options;
  }

  /** Waits for earlier prompts, runs `body` with echo off, and restores the terminal. */
  async hold<Answer>(
    modes: readonly Mode[],
    body: () => Promise<Answer | null>,
    /** Runs just before the restore, which waits for any promise that it gives. */
    finish?: (answer: NonNullable<Answer>) => Promise<void> | undefined,
  ): Promise<Answer | null> {
    using input = this.#input;
    const canvas = this.#canvas;
    const { captureConsole, discardTypeahead } = this.#options;
    if (!input.reader.hasTurn && !await input.awaitTurn()) return null;
    canvas.takeOver();
    input.begin({
      settings: { lines: true },
      modes: this.#allowed(modes),
      drawing: canvas,
      onResize: () => canvas.resized(),
    });
    if (!input.chars) return null;
    using _ = captureConsole === false ? undefined : watchConsole(
      (fd) => canvas.isShowing && input.client.receives(fd) && canvas.makeWay(),
    );
    try {
      const reading = discardTypeahead ? discard(input) : input.catchUp();
      if (reading) await reading;
      const answer = await body();
      const finishing = answer && finish?.(answer);
      if (finishing) await finishing;
      return answer;
    } finally {
      input.inbox.scanner.wipe();
    }
  }

  /** Changes the hold, for settings that are known only once it has begun. */
  revise(modes: readonly Mode[], escapeMs?: number): void {
    const keys = this.#options.escapeTimeout ?? escapeMs;
    this.#input.revise({
      modes: this.#allowed(modes),
      settings: keys === undefined ? {} : { keys },
    });
  }

  /** Even plain needs marked pastes, or a paste's lines would each be an answer. */
  #allowed(modes: readonly Mode[]): readonly Mode[] {
    if (!this.isPlain) return modes;
    return modes.filter((mode) => mode === BRACKETED_PASTE && !this.isDumb);
  }

  /** The person's own special characters. */
  get chars(): SpecialChars {
    return this.#input.chars!;
  }

  /** The spinner's current frame, once slow code has run for a while. */
  get spinner(): string | undefined {
    const since = this.#busySince?.();
    // A row that stays on the screen must not show a spinner.
    if (since === undefined || this.#phase !== "active") return undefined;
    const { busy, ellipsis } = this.theme;
    const frame = spinnerFrame(since);
    if (frame < 0) return undefined;
    return this.isPlain ? ellipsis : busy[frame % busy.length];
  }

  /** A variable of the environment, or "" if it is not known. */
  variable(name: string): string {
    return this.#input.client.variable(name);
  }

  /** Says that the answer is a secret, whose bytes need not be UTF-8. */
  expectSecret(): void {
    this.waiting.isForSecret = this.#input.keepsBytes = true;
  }

  /** Drives a prompt to its last state, which has no answer if input ends first. */
  async run<State extends PromptState<unknown>>(
    prompt: Prompt<State>,
  ): Promise<State> {
    const [input, canvas, waiting] = [this.#input, this.#canvas, this.waiting];
    let state = prompt.initial;
    /** What has to be awaited before another token may be taken. */
    let blocker: (() => Promise<void>) | undefined;
    let undrawn = 0;
    /** Why the answered row could not be drawn, as when `summary` throws. */
    let viewFailure: { error: unknown } | undefined;
    const posted: ((state: State) => State)[] = [];

    const claims = (token: Token): boolean =>
      prompt.claims?.(state, token) ?? false;

    const show = (next: State): void => {
      change(next);
      canvas.draw();
    };

    const change = (next: Next<State>): void => {
      canvas.invalidate();
      if (next instanceof Pending) {
        blocker = async () => change(await waiting.waitFor(next, show, claims));
        return;
      }
      const isRefusal = next.problem && next.problem !== state.problem;
      const { habit } = next;
      if (habit && (habit !== state.habit || isRefusal)) {
        const { rest, restOfLabel = rest } = habit;
        expectHabit(input.reader, rest, next.problem && [rest, restOfLabel]);
      }
      state = next;
      // A plain prompt prints its refusal now, before the next key clears it.
      if (this.isPlain && isRefusal) canvas.draw();
    };

    const handle = (token: Token): void => {
      const signal = input.signalOf(token);
      if (signal && !state.isQuoting && !claims(token)) {
        if (signal === "SIGINT") canvas.close();
        blocker = () => input.raise(signal);
        return;
      }
      // A plain prompt prints each line of a burst, before Enter replaces it.
      if (this.isPlain && isEnter(token) && !prompt.keepsLines) canvas.draw();
      change(prompt.update(state, token, canvas.size));
      wipeToken(token);
      undrawn++;
    };

    const takePosted = (): void => {
      // All at once, since `shift` copies the rest of a long array.
      for (const step of posted.splice(0)) {
        if (state.answer === undefined) change(step(state));
      }
    };

    const feed = (): boolean => {
      while (state.answer === undefined && !blocker) {
        const token = posted.length > 0 ? undefined : input.take();
        if (token) handle(token);
        else if (posted.length > 0) takePosted();
        else return true;
      }
      return false;
    };

    const rest = async (): Promise<void> => {
      const since = prompt.busySince?.();
      const frameAt = since === undefined ? Infinity : nextFrameAt(since);
      const deadline = Math.min(
        prompt.deadlineOf?.(state) ?? Infinity,
        frameAt,
      );
      await input.silence.wait(deadline, feed);
      if (since !== undefined) canvas.invalidate();
    };

    const view = (size: Size, phase: Phase): Frame => {
      this.#phase = phase;
      try {
        return prompt.view(state, size, phase);
      } catch (error) {
        if (phase !== "ended" || !isAnswered(state)) throw error;
        // The call will reject, so its row must not show an answer.
        viewFailure = { error };
        state = { ...state, answer: null };
        return prompt.view(state, size, phase);
      }
    };

    this.#busySince = () => prompt.busySince?.() ?? waiting.since;
    canvas.open(view);
    try {
      input.reader.throwIfAborted();
      change((prompt.start ?? prompt.idle)?.(state) ?? state);
      prompt.effect?.((step) => {
        posted.push(step);
        this.wake();
      });
      while (feed() || blocker) {
        if (blocker) {
          const work = blocker;
          blocker = undefined;
          await work();
        } else if (input.hasEnded) {
          await input.reader.awaitHangUpSignal();
          break;
        } else if (undrawn >= BURST_TOKENS) {
          // The driver's queue is small, so a long burst comes with gaps.
          undrawn = 0;
          await input.silence.wait(clockTime() + BURST_GAP_MS, feed);
        } else {
          // Draw only when input pauses, so that a burst is drawn once.
          undrawn = 0;
          canvas.draw();
          const next = canvas.isResized ? state : prompt.idle?.(state) ?? state;
          if (canvas.isResized) await canvas.adaptToSize();
          else if (next !== state) change(next);
          else if (posted.length === 0) await rest();
        }
      }
    } finally {
      try {
        canvas.close(state.isEscape);
      } finally {
        waiting.finish(isAnswered(state));
      }
    }
    if (viewFailure) throw viewFailure.error;
    return state;
  }

  /** Calls the application's code, whose own prompts then go ahead of this one. */
  lend<T>(code: () => T, signal?: AbortSignal): T {
    return lend(this.#canvas, code, signal);
  }

  /** Has the loop call `idle`, since something has happened that is not a key. */
  wake(): void {
    this.#input.reader.wake();
  }

  /** Lends the terminal to a child, as `Terminal.handOver` does. */
  handOver<T>(action: () => T | Promise<T>): Promise<T> {
    return this.#input.client.handOver(action);
  }

  /** Writes a line above the prompt. Only its colours and links are obeyed. */
  say(text: string): void {
    this.#input.client.print(`${paintLines(styled(text), !this.isPlain)}\n`);
  }
}
