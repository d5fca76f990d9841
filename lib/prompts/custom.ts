import { type Size, usableSize } from "../backend/backend.ts";
import { checkTypes, invalid } from "../check.ts";
import type { KeyEvent, PasteEvent } from "../decoder/types.ts";
import type { Stroke } from "../editor/state.ts";
import type { SummaryOptions, ThemedOptions } from "../loop/options.ts";
import { pose } from "../loop/question.ts";
import { lookOf, type Theme } from "../loop/theme.ts";
import type { Checked } from "../loop/validate.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../terminal/modes.ts";
import type { CustomRun } from "./custom_run.ts";

/** What `done` gives. Return it from `update` to end the prompt. */
export interface Done<Answer> {
  /** What the call resolves to. */
  readonly done: Answer | null;
}

/** Changes a custom prompt's state, or ends the prompt, as `update` would. */
export type Change<State, Answer = State> = (
  step: (
    state: State,
    done: (answer: Answer | null) => Done<Answer>,
  ) => State | Done<Answer>,
) => void;

/** The window that a custom prompt is drawn in. */
export interface ViewContext extends Size {
  /** Whether this frame stays on the screen, and so should have no help. */
  isLast: boolean;
  /** The colours and symbols that the built-in prompts would use. */
  theme: Required<Theme>;
  /** Put this where the terminal's cursor should show. It takes no room. */
  cursor: string;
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
  /**
   * Starts what changes the state without a key, such as a timer or a fetch. It
   * is called once, and `signal` aborts when the prompt ends.
   */
  effect?(change: Change<State, Answer>, signal: AbortSignal): unknown;
  /** Gives the text to show, which may have colours and line breaks. */
  view(state: State, context: ViewContext): string;
  /**
   * Makes an answer of the `answer` option or of a piped line, or gives
   * `undefined` for one that will not do. Without it, those come back unchecked.
   */
  parse?(given: unknown): Answer | undefined;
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
  checkTypes(prompt, { effect: "function" });
  const load = async (): Promise<CustomRun<State, Answer>> =>
    new (await import("./custom_run.ts")).CustomRun(prompt);

  return await pose<Answer, Stroke[]>({
    kind: "customPrompt",
    get message(): string {
      const context = {
        ...usableSize(),
        theme: lookOf(options.theme),
        cursor: "",
      };
      return prompt.view(prompt.initial, { ...context, isLast: true });
    },
    modes: [BRACKETED_PASTE, HIDDEN_CURSOR],

    check(given: unknown): Checked<Answer> {
      const value = prompt.parse ? prompt.parse(given) : given as Answer;
      return value === undefined
        ? { problem: "its parse function refused that" }
        : { value };
    },

    defaultAnswer: async () => (await load()).defaultAnswer(),
    ask: async (session, draft) =>
      await (await load()).ask(session, draft.saved ??= []),
  }, options);
}
