// A Session holds the terminal for one call, and runs that call's prompts.

import type { SpecialChars } from "../backend/backend.ts";
import type { Token } from "../decoder/token.ts";
import { Input } from "../input/input.ts";
import { paintLines, styled } from "../screen/spans.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { Canvas } from "./canvas.ts";
import { lend, openLoan } from "./loans.ts";
import { Loop } from "./loop.ts";
import { isPlainOn, type PromptOptions } from "./options.ts";
import type { Prompt, PromptState } from "./prompt.ts";
import { spinnerFrame } from "./spinner.ts";
import { hasAsk, type Step } from "./step.ts";
import { type FullTheme, fullTheme } from "./theme.ts";
import { Waiting } from "./waiting.ts";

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
  #loop?: { readonly busySince?: number; readonly isRefusing: boolean };

  /** Joins the queue for the terminal at once, so that prompts keep their order. */
  constructor(options: PromptOptions, step?: Step) {
    const input = new Input(options, true);
    this.#input = input;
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
    using _ = captureConsole === false ? undefined : canvas.watchOutput();
    try {
      if (!this.isPlain && input.client.isSizeGuessed) {
        const { askForFreshLine } = await import("./fresh_line.ts");
        await askForFreshLine(input);
      }
      if (discardTypeahead) await input.discard();
      else if (input.isInDoubt) await input.clearDoubt();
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
    const since = this.#loop?.busySince;
    if (since === undefined) return undefined;
    const { busy, ellipsis } = this.theme;
    const frame = spinnerFrame(since);
    if (frame < 0) return undefined;
    return this.isPlain ? ellipsis : busy[frame % busy.length];
  }

  /** Whether the frame being drawn says why an answer was refused. */
  get isRefusing(): boolean {
    return this.#loop?.isRefusing ?? false;
  }

  /** The width of the window that the frame is being drawn for. */
  get columns(): number {
    return this.#canvas.size.columns;
  }

  /** A variable of the environment, or "" if it is not known. */
  variable(name: string): string {
    return this.#input.client.variable(name);
  }

  /** Says that the answer is a secret, whose bytes need not be UTF-8. */
  expectSecret(): void {
    this.waiting.isForSecret = true;
    this.#input.keepsBytes = true;
  }

  /** Drops these keys as a late Enter is dropped, since they change what Enter gives. */
  dropIfLate(test: (token: Token) => boolean): void {
    this.#input.isLikeEnter = test;
  }

  /** Drives a prompt to its last state, which has no answer if input ends first. */
  run<State extends PromptState<unknown>>(
    prompt: Prompt<State>,
  ): Promise<State> {
    const { waiting, isPlain } = this;
    const loop = new Loop(prompt, {
      input: this.#input,
      canvas: this.#canvas,
      waiting,
      isPlain,
    });
    this.#loop = loop;
    return loop.run();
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
