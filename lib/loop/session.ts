// How anything is asked. A Session holds the terminal for one call, and its
// loop drives any prompt: read what has arrived, update, draw, wait.

import type { SpecialChars } from "../backend/backend.ts";
import { byteOf, type Token, wipeToken } from "../decoder/token.ts";
import { Input } from "../input/input.ts";
import { paintLines, styled } from "../screen/spans.ts";
import type { Mode } from "../terminal/protocol.ts";
import { abortable } from "../timer.ts";
import { Canvas } from "./canvas.ts";
import { watchConsole } from "./console.ts";
import type { PromptOptions } from "./options.ts";
import type { Next, Prompt, PromptState } from "./prompt.ts";
import { stepOf } from "./step.ts";
import { type Look, lookOf } from "./theme.ts";

const BURST_TOKENS = 64;
const BURST_GAP_MS = 10;

export class Session {
  /** Whether to ask line by line, with no escape codes. */
  readonly isPlain: boolean;
  readonly look: Look;
  /** Whether a form is asking, and whether Esc has a step to go back to. */
  readonly isInForm: boolean;
  readonly canGoBack: boolean;
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #signal?: AbortSignal;

  private constructor(input: Input, options: PromptOptions) {
    const step = stepOf(options);
    this.isPlain = options.plain || input.client.isDumb;
    this.look = lookOf(options.theme, (name) => input.client.variable(name));
    this.isInForm = step !== undefined;
    this.canGoBack = step?.previous !== undefined;
    this.#input = input;
    this.#canvas = new Canvas(input, this.isPlain, step);
    this.#signal = options.signal;
    if (step) step.wasAsked = true;
  }

  /** Runs `body` once earlier prompts have ended, with echo off throughout. */
  static async hold<Answer>(
    options: PromptOptions,
    modes: readonly Mode[],
    body: (session: Session) => Promise<Answer | null>,
  ): Promise<Answer | null> {
    using input = new Input(options, true);
    const session = new Session(input, options);
    const canvas = session.#canvas;
    if (!input.reader.hasTurn && !await input.awaitTurn()) return null;
    input.begin({
      settings: { lines: true },
      modes: session.isPlain ? [] : modes,
      drawing: canvas,
      onResize: () => canvas.resized(),
    });
    if (!input.chars) return null;
    using _ = options.captureConsole === false ? undefined : watchConsole(
      (fd) => canvas.isShowing && input.client.receives(fd) && canvas.makeWay(),
    );
    try {
      const settling = options.discardTypeahead
        ? input.discard()
        : input.catchUp();
      if (settling) await settling;
      return await body(session);
    } finally {
      input.inbox.scanner.wipe();
    }
  }

  /** The person's own special characters. */
  get chars(): SpecialChars {
    return this.#input.chars!;
  }

  /** Has tokens that are not UTF-8 come as they are, as a secret needs. */
  keepBytes(): void {
    this.#input.keepsBytes = true;
  }

  /** Drives a prompt to its answer, or to null if input ends first. */
  async run<State extends PromptState<unknown>>(
    prompt: Prompt<State>,
  ): Promise<Exclude<State["answer"], undefined> | null> {
    const input = this.#input;
    const canvas = this.#canvas;
    const finished: ((state: State) => State)[] = [];
    let state = prompt.initial;
    /** What has to be awaited before another token may be taken. */
    let blocker: (() => Promise<void>) | undefined;
    let undrawn = 0;

    const change = (next: Next<State>): void => {
      canvas.invalidate();
      if (typeof next === "function") {
        blocker = async () => change(await this.lend(next));
        return;
      }
      const task = prompt.taskOf?.(next);
      if (task !== prompt.taskOf?.(state)) {
        task?.then((step) => {
          finished.push(step);
          input.reader.wake();
        });
      }
      state = next;
    };

    const handle = (token: Token): void => {
      const signal = input.signalFor(byteOf(token));
      if (signal && !state.isQuoting && !prompt.claims?.(state, token)) {
        if (signal === "SIGINT") canvas.close();
        blocker = () => input.raise(signal);
        return;
      }
      change(prompt.update(state, token, canvas.size));
      wipeToken(token);
      undrawn++;
    };

    const feed = (): boolean => {
      while (state.answer === undefined && !blocker) {
        const step = finished.shift();
        const token = step ? undefined : input.take();
        if (step) change(step(state));
        else if (token) handle(token);
        else return true;
      }
      return false;
    };

    canvas.open((size, phase) => prompt.view(state, size, phase));
    try {
      input.reader.throwIfAborted();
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
          await input.wait(performance.now() + BURST_GAP_MS, feed);
        } else {
          // Only now, so that a burst of input is drawn once.
          undrawn = 0;
          canvas.draw();
          const next = canvas.isResized ? state : prompt.idle?.(state) ?? state;
          if (canvas.isResized) await canvas.adaptToSize();
          else if (next !== state) change(next);
          else await input.wait(prompt.deadlineOf?.(state), feed);
        }
      }
    } finally {
      canvas.close(state.isEscape);
    }
    if (state.habit !== undefined) input.expectHabit(state.habit);
    return (state.answer ?? null) as Exclude<State["answer"], undefined> | null;
  }

  /** Runs the application's code, which may show prompts of its own. */
  async lend<T>(work: () => T | Promise<T>): Promise<T> {
    const interrupted = Promise.withResolvers<undefined>();
    this.#canvas.draw();
    this.#input.stepAside(true, () => interrupted.resolve(undefined));
    const result = await abortable(
      Promise.race([work(), interrupted.promise]),
      this.#signal,
    );
    await this.#input.stepBack();
    return result as T;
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
