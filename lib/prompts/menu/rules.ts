// What makes an answer to a menu, however it is given.

import { type Next, Pending, type PromptState } from "../../loop/prompt.ts";
import { type Checked, type Judging, validated } from "../../loop/validate.ts";
import type { AllWords, Words } from "../../loop/words.ts";
import type { Item } from "./choices.ts";
import { fold } from "./filter/fold.ts";
import { type Menu, valueOf } from "./menu.ts";
import { type Resolve, several } from "./by_name.ts";
import type { Selection } from "./selection.ts";

/** What is wrong with selecting this many, if anything. */
export function countProblem(
  { limits }: Menu,
  count: number,
  words: Words,
): string | undefined {
  if (limits && count < limits.min) return words.atLeast(limits.min);
  if (limits && count > limits.max) return words.atMost(limits.max);
}

/** Judges choices that no person picked at a menu. */
export async function checkItems(
  menu: Menu,
  items: readonly Item[],
  judging: Judging,
): Promise<Checked<unknown>> {
  const problem = countProblem(menu, items.length, judging.words);
  if (problem) return { problem };
  return await validated(valueOf(menu, items), menu.validate, judging);
}

/** Gives a state its answer, or else the problem that the rules find with it. */
export function submitted<State extends PromptState<readonly Item[]>>(
  menu: Menu,
  state: State,
  answer: readonly Item[],
  words: AllWords,
): Next<State> {
  const judged = (text?: string): State =>
    text === undefined ? { ...state, answer } : { ...state, problem: { text } };
  const problem = countProblem(menu, answer.length, words);
  if (problem !== undefined || !menu.validate) return judged(problem);
  return new Pending(
    "answer",
    state,
    async (signal) => {
      const value = valueOf(menu, answer);
      const checked = await validated(value, menu.validate, { words, signal });
      signal.throwIfAborted();
      return judged(checked.problem);
    },
  );
}

/** The first of these choices that is disabled and not already selected. */
export function barredIn(
  picks: readonly Item[],
  selection: Selection,
): Item | undefined {
  return picks.find((item) => item.disabled && !selection.items.has(item));
}

/** The choices that a line names. In a multiSelect, "none" names no choice. */
export function picksIn(
  { limits }: Menu,
  text: string,
  resolve: Resolve,
  words: Words,
): readonly Item[] | undefined {
  if (!limits) return resolve(text);
  const isNone = ["none", fold(words.none)].includes(fold(text).trim());
  return several(resolve, text) ?? (isNone ? [] : undefined);
}
