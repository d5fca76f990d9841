import { type Size, usableSize } from "../backend/backend.ts";
import { invalid } from "../check.ts";
import {
  byteOf,
  isPaste,
  pastedText,
  pressOf,
  toEvent,
  type Token,
} from "../decoder/token.ts";
import type { KeyEvent, PasteEvent } from "../decoder/types.ts";
import { restOf } from "../input/habit.ts";
import { summarised } from "../loop/look.ts";
import type { SummaryOptions, ThemedOptions } from "../loop/options.ts";
import { ESCAPE, type PromptState } from "../loop/prompt.ts";
import { styled } from "../screen/spans.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../terminal/modes.ts";
import { CR } from "../utf8.ts";
import { pose } from "../loop/question.ts";
import type { Checked } from "../loop/validate.ts";

/** What `done` gives. Return it from `update` to end the prompt. */
export interface Done<Answer> {
  /** What the call resolves to. */
  readonly done: Answer | null;
}

/** The window that a custom prompt is drawn in. */
export interface ViewContext extends Size {
  /** Whether this frame stays on the screen, and so should have no help. */
  isLast: boolean;
}

/** A prompt of one's own: a state, what keys do to it, and how it looks. */
export interface CustomPrompt<State, Answer = State> {
  /** The state to start with. */
  initial: State;
  /** Gives the next state, or `done(answer)`, or `done(null)` to cancel. */
  update(
    state: State,
    event: KeyEvent | PasteEvent,
    done: (answer: Answer | null) => Done<Answer>,
  ): State | Done<Answer>;
  /** Gives the text to show, which may have colours and line breaks. */
  view(state: State, context: ViewContext): string;
  /**
   * Makes an answer of the `answer` option or of a piped line, or gives
   * `undefined` for one that will not do. Without it, those come back unchecked.
   */
  parse?(given: unknown): Answer | undefined;
}

type Stroke = KeyEvent | PasteEvent;

interface Running<State, Answer> extends PromptState<{ value: Answer }> {
  readonly own: State;
}

/**
 * Runs a prompt of your own in the loop that drives the built-in ones, which
 * sees to resizes, Ctrl-Z, logging, cancellation and restore. Esc and Ctrl-D
 * give `null`, unless `update` answers them with another state.
 *
 * @example
 * ```ts
 * import { customPrompt } from "@ttykit/ttykit";
 *
 * const volume = await customPrompt({
 *   initial: 5,
 *   update(level, event, done) {
 *     if (event.type !== "key") return level;
 *     if (event.name === "enter") return done(level);
 *     return level + Number(event.name === "up") - Number(event.name === "down");
 *   },
 *   view: (level) => `Volume ${level}`,
 * });
 * ```
 */
export async function customPrompt<State, Answer = State>(
  prompt: CustomPrompt<State, Answer>,
  options: ThemedOptions & SummaryOptions<NoInfer<Answer>> = {},
): Promise<Answer | null> {
  if (
    typeof prompt?.update !== "function" || typeof prompt.view !== "function"
  ) {
    throw invalid("a prompt", prompt, "{ initial, update, view }");
  }
  const endings = new WeakSet<object>();
  const done = (answer: Answer | null): Done<Answer> => {
    const ending = { done: answer };
    endings.add(ending);
    return ending;
  };

  return await pose<Answer, Stroke[]>({
    kind: "customPrompt",
    get message(): string {
      return prompt.view(prompt.initial, { ...usableSize(), isLast: true });
    },
    modes: [BRACKETED_PASTE, HIDDEN_CURSOR],

    check(given: unknown): Checked<Answer> {
      const value = prompt.parse ? prompt.parse(given) : given as Answer;
      return value === undefined
        ? { problem: "its parse function refused that" }
        : { value };
    },

    defaultAnswer(): Checked<Answer> {
      const parsed = prompt.parse?.("");
      if (parsed !== undefined) return { value: parsed };
      const enter = toEvent("character", Uint8Array.of(CR)) as KeyEvent;
      const next = prompt.update(prompt.initial, enter, done) as Done<Answer>;
      return endings.has(next) && next.done !== null
        ? { value: next.done }
        : { problem: "Enter does not answer it" };
    },

    async ask(session, draft) {
      type Now = Running<State, Answer>;
      // An old state may not fit a step whose earlier answers have changed, but
      // the keys that led to it always give one that does.
      const strokes = draft.saved ??= [];
      let start = prompt.initial;
      for (const [index, stroke] of strokes.entries()) {
        const next = prompt.update(start, stroke, done);
        if (endings.has(next as object)) strokes.length = index;
        else start = next as State;
      }

      const update = ({ own }: Now, token: Token): Now => {
        const event = isPaste(token)
          ? { type: "paste", text: pastedText(token) } as const
          : pressOf(token);
        if (!event) return { own };
        const next = prompt.update(own, event, done);
        const isEscape = event.type === "key" && event.name === "escape";
        if (!endings.has(next as object)) {
          const isSame = Object.is(next, own);
          if (isSame && isEscape) return { own, ...ESCAPE };
          if (isSame && byteOf(token) === session.chars.EOF) {
            return { own, answer: null };
          }
          strokes.push(event);
          return { own: next as State };
        }
        const { done: value } = next as Done<Answer>;
        if (value === null) return { own, answer: null, isEscape };
        const typed = event.type === "key" && event.text.toLowerCase();
        return {
          own,
          answer: { value },
          habit: typed ? restOf(typed) : undefined,
        };
      };

      const { answer } = await session.run<Now>({
        initial: { own: start },
        update,
        view({ own, answer }, size, phase) {
          const summary = answer && summarised(session, "", answer.value);
          if (summary) return summary;
          const text = prompt.view(own, {
            ...size,
            isLast: phase !== "active",
          });
          return { spans: styled(text.replaceAll("\r\n", "\n")) };
        },
      });
      return answer;
    },
  }, options);
}
