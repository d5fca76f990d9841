// What makes an answer to a menu, however it is given.

import type { Words } from "../../loop/words.ts";
import type { Checked } from "../../loop/validate.ts";
import { type Choices, fold } from "./choices.ts";

/** How many choices an error message lists. */
const LISTED = 12;

export interface Rules {
  readonly choices: Choices;
  /** The indexes that are current or selected at first. */
  readonly initial: readonly number[];
  /** How many may be selected, if this is a multiSelect. */
  readonly limits?: { readonly min: number; readonly max: number };
}

/** What is wrong with selecting this many, if anything. */
export function countProblem(
  { limits }: Pick<Rules, "limits">,
  count: number,
  words: Words,
): string | undefined {
  if (limits && count < limits.min) return words.atLeast(limits.min);
  if (limits && count > limits.max) return words.atMost(limits.max);
}

/** The picked indexes with those that cannot be unselected, if that is allowed. */
export function checkPicks(
  rules: Rules,
  picks: readonly number[],
  words: Words,
  describeDisabled: (index: number) => string,
): Checked<number[]> {
  const { choices: { all }, limits, initial } = rules;
  const locked = limits ? initial.filter((index) => all[index].disabled) : [];
  const barred = picks
    .find((index) => all[index].disabled && !locked.includes(index));
  if (barred !== undefined) return { problem: describeDisabled(barred) };
  const value = [...new Set([...picks, ...locked])].sort((a, b) => a - b);
  const problem = countProblem(rules, value.length, words);
  return problem ? { problem } : { value };
}

/** The choice that some text is the value or the label of, or -1. */
export function indexByName({ all }: Choices, text: string): number {
  const spellings = [
    String,
    (name: string) => name.normalize("NFKC").trim().toLowerCase(),
    (name: string) => fold(name).trim(),
  ];
  for (const spell of spellings) {
    const wanted = spell(text);
    for (const part of ["value", "label"] as const) {
      const index = all.findIndex((row) =>
        !row.isHeading && Object(row[part]) !== row[part] &&
        spell(String(row[part])) === wanted
      );
      if (index >= 0) return index;
    }
  }
  return -1;
}

/** Names with commas between or, where that finds nothing, with spaces. */
function indexesByNames(choices: Choices, text: string): number[] {
  for (const separator of [/\s*[,;，、\n]\s*/, /\s+/]) {
    const whole = indexByName(choices, text);
    if (whole >= 0) return [whole];
    const parts = text.trim().split(separator);
    if (parts.length > 1) {
      return parts.filter(Boolean)
        .flatMap((part) => indexesByNames(choices, part));
    }
  }
  return [-1];
}

function picksOf(
  { choices, limits, initial }: Rules,
  given: unknown,
): number[] {
  const one = (item: unknown): number[] => {
    const { indexes } = choices.find([item]);
    if (indexes.length > 0) return indexes;
    if (Object(item) === item) return [-1];
    return limits
      ? indexesByNames(choices, String(item))
      : [indexByName(choices, String(item))];
  };
  if (typeof given === "string" && given.trim() === "") {
    return limits || initial.length > 0 ? [...initial] : one(given);
  }
  return limits && Array.isArray(given) ? given.flatMap(one) : one(given);
}

/** Applies the rules to the `answer` option, or to a line of stdin. */
export function checkGiven(
  rules: Rules,
  given: unknown,
  words: Words,
): Checked<number[]> {
  const { choices: { all }, limits } = rules;
  const picks = picksOf(rules, given);
  if (!picks.includes(-1)) {
    const describe = (index: number): string =>
      `${Deno.inspect(all[index].label)} is disabled`;
    return checkPicks(rules, picks, words, describe);
  }
  const free = all.filter(({ disabled }) => !disabled);
  const names = free.slice(0, LISTED).map(({ label }) => Deno.inspect(label));
  if (free.length > LISTED) names.push(`or ${free.length - LISTED} more`);
  return {
    problem: names.length === 0
      ? "no choice was found for it"
      : `expected ${limits ? "any" : "one"} of ${names.join(", ")}`,
  };
}
