// What makes an answer to a menu, however it is given.

import { type Next, Pending, type PromptState } from "../../loop/prompt.ts";
import { type Checked, validated } from "../../loop/validate.ts";
import type { AllWords, Words } from "../../loop/words.ts";
import { type Choices, fold, isFree, type Row } from "./choices.ts";
import { type Menu, startIn, valueOf } from "./menu.ts";
import { byName, type Resolve, several } from "./names.ts";
import { Selection } from "./selection.ts";

/** How many choices an error message lists. */
const LISTED = 12;

/** What is wrong with selecting this many, if anything. */
export function countProblem(
  { limits }: Menu,
  count: number,
  words: Words,
): string | undefined {
  if (limits && count < limits.min) return words.atLeast(limits.min);
  if (limits && count > limits.max) return words.atMost(limits.max);
}

/** Gives a state its answer, or else the problem that the rules find with it. */
export function submitted<State extends PromptState<readonly Row[]>>(
  menu: Menu,
  state: State,
  answer: readonly Row[],
  words: AllWords,
): Next<State> {
  const judged = (text?: string): State =>
    text === undefined
      ? { ...state, answer }
      : { ...state, problem: { text }, habit: undefined };
  const problem = countProblem(menu, answer.length, words);
  if (problem !== undefined || !menu.validate) return judged(problem);
  return new Pending(
    "answer",
    { ...state, habit: undefined },
    async (signal) => {
      const value = valueOf(menu, answer);
      const checked = await validated(value, menu.validate, { words, signal });
      signal.throwIfAborted();
      return judged(checked.problem);
    },
  );
}

/** A choice among these that is disabled, and not selected for good. */
export function barredIn(
  picks: readonly Row[],
  selection: Selection,
): Row | undefined {
  return picks.find((row) => row.disabled && !selection.rows.has(row));
}

/** The choices that a line names. In a multiSelect, "none" names no choice. */
export function picksIn(
  { limits }: Menu,
  text: string,
  resolve: Resolve,
  words: Words,
): readonly Row[] | undefined {
  if (!limits) return resolve(text);
  const isNone = ["none", fold(words.none)].includes(fold(text).trim());
  return several(resolve, text) ?? (isNone ? [] : undefined);
}

function picksOf(
  menu: Menu,
  choices: Choices,
  given: unknown,
  words: Words,
): readonly Row[] | undefined {
  const resolve = byName(choices);
  const one = (item: unknown): readonly Row[] | undefined => {
    const [index] = choices.find([item]).indexes;
    if (index !== undefined) return [choices.all[index]];
    if (Object(item) === item) return undefined;
    return picksIn(menu, String(item), resolve, words);
  };
  if (typeof given === "string" && given.trim() === "") {
    if (menu.limits) return [...Selection.of(choices, menu.initial).rows];
    const start = startIn(menu, choices);
    if (start !== undefined) return [choices.all[start]];
  }
  const found = (menu.limits && Array.isArray(given) ? given : [given]).map(
    one,
  );
  return found.includes(undefined) ? undefined : found.flat() as Row[];
}

function expected({ limits }: Menu, { all }: Choices): string {
  const free = all.filter(isFree);
  const names = free.slice(0, LISTED).map(({ label }) => Deno.inspect(label));
  if (free.length > LISTED) names.push(`or ${free.length - LISTED} more`);
  return names.length === 0
    ? "no choice was found for it"
    : `expected ${limits ? "any" : "one"} of ${names.join(", ")}`;
}

/** Applies the rules to the `answer` option, or to a line of stdin. */
export function checkGiven(
  menu: Menu,
  choices: Choices,
  given: unknown,
  words: Words,
): Checked<readonly Row[]> {
  const picks = picksOf(menu, choices, given, words);
  if (!picks) return { problem: expected(menu, choices) };
  const preset = Selection.of(choices, menu.limits ? menu.initial : []);
  const barred = barredIn(picks, preset);
  if (barred) return { problem: `${Deno.inspect(barred.label)} is disabled` };
  const value = preset.only(picks).listedIn(choices);
  const problem = countProblem(menu, value.length, words);
  return problem ? { problem } : { value };
}
