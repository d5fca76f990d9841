import { plainByte } from "../decoder/chords.ts";
import { Input } from "../input/input.ts";
import type { InputOptions } from "../input/options.ts";
import { pressOf, type Token, wipeToken } from "../decoder/token.ts";
import { PlainRegion } from "../screen/plain_region.ts";
import { LiveRegion } from "../screen/region.ts";
import { paintLines, styled } from "../screen/spans.ts";
import { isDumbTerminal } from "../backend/posix/environment.ts";
import type { Mode } from "../terminal/modes.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";
import type { Attributes } from "../termios/attributes.ts";
import { Canvas } from "./canvas.ts";
import type { Prompt, PromptState } from "./prompt.ts";

const BURST_TOKENS = 64;
const BURST_GAP_MS = 10;

/** The byte that the driver would have seen last for a token. */
export function byteOf(token: Token): number | undefined {
  if (token.kind === "sequence") {
    const key = pressOf(token);
    return key && plainByte(key);
  }
  const last = token.bytes[token.bytes.length - 1];
  return token.kind === "character" && last < 0x80 ? last : undefined;
}

/** Whether answers come from a pipe or file, not from a person. */
export function isPiped(options: InputOptions): boolean {
  return !options.terminal && !Deno.stdin.isTerminal();
}

/** The terminal, held for one call, and the loop that drives every prompt. */
export class Session {
  readonly isDumb: boolean = isDumbTerminal();
  readonly #input: Input;
  readonly #canvas: Canvas;
  readonly #signal?: AbortSignal;

  private constructor(input: Input, signal?: AbortSignal) {
    this.#input = input;
    this.#canvas = new Canvas(input);
    this.#signal = signal;
  }

  /** Runs `body` once earlier prompts have ended, with echo off throughout. */
  static async hold<Answer>(
    options: InputOptions,
    modes: readonly Mode[],
    body: (session: Session) => Promise<Answer | null>,
  ): Promise<Answer | null> {
    using input = new Input(options, true);
    const session = new Session(input, options.signal);
    if (!input.reader.hasTurn && !await input.awaitTurn()) return null;
    input.begin({
      // Frames end their lines with a bare LF, even inside raw().
      patch: { OPOST: 1, ONLCR: 1, OCRNL: 0 },
      modes: session.isDumb ? [] : modes,
      drawing: session.#canvas,
      onResize: () => session.#canvas.resized(),
    });
    try {
      return input.attributes ? await body(session) : null;
    } finally {
      input.inbox.scanner.wipe();
    }
  }

  /** The terminal's settings, for the person's own special characters. */
  get attributes(): Attributes {
    return this.#input.attributes!;
  }

  /** Drives a prompt to its answer, or to null if input ends first. */
  async run<State extends PromptState<unknown>>(
    prompt: Prompt<State>,
    redraws = true,
  ): Promise<Exclude<State["answer"], undefined> | null> {
    const input = this.#input;
    const canvas = this.#canvas;
    const finished: ((state: State) => State)[] = [];
    let state = prompt.initial;
    let sinceWait = 0;
    const change = (next: State): void => {
      const task = prompt.taskOf?.(next);
      if (task !== prompt.taskOf?.(state)) {
        task?.then((step) => {
          finished.push(step);
          input.reader.wake();
        });
      }
      if (next !== state) canvas.invalidate();
      state = next;
    };

    canvas.open(
      redraws && !this.isDumb
        ? new LiveRegion()
        : new PlainRegion(!this.isDumb),
      (size, isLast) => prompt.view(state, size, isLast),
    );
    try {
      while (state.answer === undefined) {
        if (canvas.isResized) await canvas.adaptToSize();
        const step = finished.shift();
        const token = step ? undefined : input.take();
        const signal = token && input.signalFor(byteOf(token));
        if (step) {
          change(step(state));
        } else if (signal && !state.isQuoting && !prompt.claims?.(token)) {
          if (signal === "SIGINT") canvas.close();
          await input.raise(signal);
        } else if (token) {
          const next = prompt.update(state, token, canvas.size);
          wipeToken(token);
          sinceWait++;
          change(typeof next === "function" ? await this.lend(next) : next);
        } else if (input.hasEnded) {
          await input.reader.awaitHangUpSignal();
          break;
        } else if (sinceWait >= BURST_TOKENS) {
          // The driver's queue is small, so a long burst comes with gaps.
          sinceWait = 0;
          await input.wait(performance.now() + BURST_GAP_MS);
        } else {
          // Only now, so that a burst of input is drawn once.
          sinceWait = 0;
          await (canvas.draw() ?? input.wait());
        }
      }
    } finally {
      canvas.close();
    }
    return (state.answer ?? null) as Exclude<State["answer"], undefined> | null;
  }

  /** Runs the application's code, which may show prompts of its own. */
  async lend<T>(work: () => T | Promise<T>): Promise<T> {
    const aborted = Promise.withResolvers<never>();
    const abort = (): void => aborted.reject(this.#signal!.reason);
    this.#signal?.addEventListener("abort", abort);
    this.#input.stepAside(true);
    try {
      const result = await Promise.race([aborted.promise, work()]);
      this.#input.stepBack();
      return result;
    } finally {
      this.#signal?.removeEventListener("abort", abort);
    }
  }

  /** Writes a line above the prompt. Only its colours are obeyed. */
  say(text: string): void {
    this.#canvas.print(paintLines(styled(text), !this.isDumb));
  }

  discardInput(): void {
    const { descriptor, backlog } = this.#input.device;
    unlessHungUp(() => descriptor.control("tcflush", "TCIFLUSH"));
    backlog.clear();
  }
}
