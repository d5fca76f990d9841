// A program's own prompt, as one that the loop can drive.

import {
  byteOf,
  isPaste,
  pastedText,
  pressOf,
  toEvent,
  type Token,
} from "../../decoder/token.ts";
import type { Stroke } from "../../editor/state.ts";
import { restOf } from "../../input/habit.ts";
import { summarised } from "../../loop/rows.ts";
import { ESCAPE } from "../../loop/prompt.ts";
import type { Answered } from "../../loop/question.ts";
import type { Session } from "../../loop/session.ts";
import type { Checked } from "../../loop/validate.ts";
import { type Frame, plainText, styled } from "../../screen/spans.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../../terminal/modes.ts";
import { abortable } from "../../timer.ts";
import { CR } from "../../utf8.ts";
import { type Recorded, Replay, type Running } from "./replay.ts";
import type { Change, CustomPrompt, Done } from "./types.ts";

/**
 * Stands for the cursor. `styled` passes this code on, so it has no width and
 * survives colours.
 */
const CURSOR = "\x1b]133;ttykit-cursor\x07";

function frameOf(text: string): Frame {
  const spans = styled(text.replaceAll("\r\n", "\n"));
  const at = spans.findIndex(({ code }) => code === CURSOR);
  return {
    spans: spans.filter(({ code }) => code !== CURSOR),
    cursor: at < 0 ? undefined : plainText(spans.slice(0, at)).length,
  };
}

export class CustomRun<State, Answer> {
  readonly #prompt: CustomPrompt<State, Answer>;
  /** What `done` has returned, by identity, since a state may have the same shape. */
  readonly #endings = new WeakSet<object>();

  constructor(prompt: CustomPrompt<State, Answer>) {
    this.#prompt = prompt;
  }

  /**
   * The answer that Enter would give. With an effect `parse` is tried first,
   * since Enter may stop the effect.
   */
  async defaultAnswer(signal: AbortSignal): Promise<Checked<Answer>> {
    const prompt = this.#prompt;
    const parsed = (): { value: Answer } | undefined => {
      const value = prompt.parse?.("");
      return value === undefined ? undefined : { value };
    };
    const answer = prompt.effect
      ? parsed() ?? await this.#enterOnceLoaded(signal)
      : this.#enter(prompt.initial) ?? parsed();
    return answer ?? { problem: "Enter does not answer it" };
  }

  #enter(own: State): Answered<Answer> {
    const enter = toEvent("character", Uint8Array.of(CR)) as Stroke;
    return this.#strike(own, enter).answer;
  }

  /** Runs the effect, and tries Enter at each change until the effect has ended. */
  async #enterOnceLoaded(signal: AbortSignal): Promise<Answered<Answer>> {
    const ending = new AbortController();
    const transitions: Parameters<Change<State, Answer>>[0][] = [];
    let changed = Promise.withResolvers<void>();
    let own = this.#prompt.initial;
    let hasEnded = false;
    const run = async (): Promise<void> => {
      await this.#prompt.effect!((transition) => {
        if (!ending.signal.aborted) transitions.push(transition);
        changed.resolve();
      }, ending.signal);
      hasEnded = true;
    };
    const work = run();
    try {
      while (true) {
        await abortable(Promise.race([work, changed.promise]), signal);
        changed = Promise.withResolvers();
        for (const transition of transitions.splice(0)) {
          const next = this.#after(own, transition(own, this.#done));
          if (next.answer !== undefined) return next.answer;
          own = next.own;
        }
        const answer = this.#enter(own);
        if (hasEnded || answer?.value !== undefined) return answer;
      }
    } finally {
      ending.abort();
    }
  }

  /** `record` has the keys from before a form went back, and gains the new ones. */
  async ask(session: Session, record: Recorded[]): Promise<Answered<Answer>> {
    type Now = Running<State, Answer>;
    const prompt = this.#prompt;
    const ending = new AbortController();
    const { signal } = ending;
    const replay = new Replay<State, Answer>(
      prompt.initial,
      record,
      (own, stroke) => this.#strike(own, stroke),
    );
    let hasCursor = false;
    let hasKeys = false;

    const update = ({ own }: Now, token: Token): Now => {
      const stroke = isPaste(token)
        ? { type: "paste", text: pastedText(token) } as const
        : pressOf(token);
      if (!stroke) return { own };
      hasKeys = true;
      const next = this.#strike(own, stroke);
      const isEscape = stroke.type === "key" && stroke.name === "escape";
      if (next.answer === null) return { ...next, isEscape };
      if (next.answer) {
        const typed = stroke.type === "key" && stroke.text.toLowerCase();
        return { ...next, habit: typed ? { rest: restOf(typed) } : undefined };
      }
      if (Object.is(next.own, own)) {
        if (isEscape) return { own, ...ESCAPE };
        if (byteOf(token) === session.chars.EOF) return { own, answer: null };
        if (!replay.isOver) return next;
      }
      replay.add(stroke, next.own);
      return next;
    };

    const effect = (post: (transition: (now: Now) => Now) => void): void => {
      const run = async (): Promise<unknown> =>
        await prompt.effect?.((transition) => {
          if (signal.aborted) return;
          post(() =>
            replay.change((own) =>
              this.#after(own, transition(own, this.#done))
            )
          );
        }, signal);
      session.lend(run, signal).catch((error) =>
        post(() => {
          throw error;
        })
      );
    };

    try {
      const { answer } = await session.run<Now>({
        initial: { own: replay.catchUp() },
        update,
        effect,
        view({ own, answer }, size, phase) {
          const summary = answer && summarised(session, "", answer.value);
          if (summary) return summary;
          const isLast = phase !== "active";
          const context = {
            ...size,
            isLast,
            theme: session.theme,
            cursor: CURSOR,
          };
          const frame = frameOf(prompt.view(own, context));
          if (!isLast && hasCursor !== (frame.cursor !== undefined)) {
            hasCursor = !hasCursor;
            session.revise([
              BRACKETED_PASTE,
              ...hasCursor ? [] : [HIDDEN_CURSOR],
            ]);
          }
          return frame;
        },
      });
      return answer && { ...answer, isUnprompted: !hasKeys };
    } finally {
      ending.abort();
    }
  }

  #strike(own: State, stroke: Stroke): Running<State, Answer> {
    return this.#after(own, this.#prompt.update(own, stroke, this.#done));
  }

  #after(own: State, next: State | Done<Answer>): Running<State, Answer> {
    if (!this.#endings.has(next as object)) return { own: next as State };
    const { done: value } = next as Done<Answer>;
    return { own, answer: value === null ? null : { value } };
  }

  readonly #done = (answer: Answer | null): Done<Answer> => {
    const ending = { done: answer };
    this.#endings.add(ending);
    return ending;
  };
}
