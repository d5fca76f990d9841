import { usableSize } from "../../backend/backend.ts";
import { checkTypes, invalid } from "../../check.ts";
import type { SummaryOptions, ThemedOptions } from "../../loop/options.ts";
import { pose } from "../../loop/question.ts";
import { Step } from "../../loop/step.ts";
import { fullTheme } from "../../loop/theme.ts";
import type { Checked } from "../../loop/validate.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../../terminal/modes.ts";
import { type CustomDraft, draftFor } from "./replay.ts";
import type { CustomRun } from "./run.ts";
import type { CustomPrompt } from "./types.ts";

/**
 * Runs a prompt of your own in the loop that drives the built-in ones, which
 * sees to resizes, Ctrl-Z, logging, cancellation and restore. Esc and Ctrl-D
 * give `null`, unless `update` answers them with another state.
 *
 * @example
 * ```ts
 * import { customPrompt, matchesKey } from "@ttykit/ttykit";
 *
 * const volume = await customPrompt({
 *   initial: 5,
 *   update(level, event, done) {
 *     if (matchesKey(event, "enter")) return done(level);
 *     if (matchesKey(event, "up")) return level + 1;
 *     return matchesKey(event, "down") ? level - 1 : level;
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
    new (await import("./run.ts")).CustomRun(prompt);

  return await pose<Answer, CustomDraft>({
    kind: "customPrompt",
    get message(): string {
      const context = {
        ...usableSize(),
        theme: fullTheme(options.theme),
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

    defaultAnswer: async ({ signal }) =>
      await (await load()).defaultAnswer(signal),

    async ask(session, draft) {
      const hasReadEarlier = Step.of(options)?.hasReadEarlier;
      draft.saved = draftFor(prompt.initial, draft.saved, hasReadEarlier);
      return await (await load()).ask(session, draft.saved.record);
    },
  }, options);
}
