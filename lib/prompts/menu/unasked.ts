// A menu's answer from the `answer` option, or from a line of stdin.

import type { Checked, Judging } from "../../loop/validate.ts";
import type { Words } from "../../loop/words.ts";
import { type Choices, isFree, type Item } from "./choices.ts";
import { type Menu, startIn } from "./menu.ts";
import { byName, partsOf } from "./by_name.ts";
import { barredIn, checkItems, picksIn } from "./rules.ts";
import { Selection } from "./selection.ts";

/** How many choices an error message lists. */
const LISTED = 12;

function picksOf(
  menu: Menu,
  choices: Choices,
  given: unknown,
  words: Words,
): readonly Item[] | undefined {
  const resolve = byName(choices);
  const one = (value: unknown): readonly Item[] | undefined => {
    const [index] = choices.find([value]).indexes;
    if (index !== undefined) return [choices.all[index]];
    if (Object(value) === value) return undefined;
    return picksIn(menu, String(value), resolve, words);
  };
  if (typeof given === "string" && given.trim() === "") {
    if (menu.limits) {
      return Selection.of(menu).meet(choices, menu.source.hasOneList).answer;
    }
    const start = startIn(menu, choices);
    if (start !== undefined) return [choices.all[start]];
  }
  const found = valuesIn(menu, given).map(one);
  return found.includes(undefined) ? undefined : found.flat() as Item[];
}

function valuesIn({ limits }: Menu, given: unknown): readonly unknown[] {
  return limits && Array.isArray(given) ? given : [given];
}

function expected({ limits }: Menu, { all }: Choices): string {
  const free = all.filter(isFree);
  const names = free.slice(0, LISTED).map(({ label }) => Deno.inspect(label));
  if (free.length > LISTED) names.push(`or ${free.length - LISTED} more`);
  return names.length === 0
    ? "no choice was found for it"
    : `expected ${limits ? "any" : "one"} of ${names.join(", ")}`;
}

/** A search is given each name as its query. */
function queriesOf(menu: Menu, given: unknown): string[] {
  return valuesIn(menu, given).flatMap((value) => {
    const text = Object(value) === value ? "" : String(value).trim();
    return [text || menu.query, ...menu.limits ? partsOf(text) : []];
  });
}

export async function checkGiven(
  menu: Menu,
  given: unknown,
  judging: Judging,
): Promise<Checked<unknown>> {
  const values = given === "" ? menu.initial : [given];
  const choices = await menu.source.gather({
    queries: queriesOf(menu, given),
    isSought: ({ value }) => !menu.limits && values.includes(value),
  });
  if ("failure" in choices) {
    return { problem: judging.words.failed(choices.failure) };
  }
  const picks = picksOf(menu, choices, given, judging.words);
  if (!picks) return { problem: expected(menu, choices) };
  const preset = Selection.of(menu).meet(choices, menu.source.hasOneList);
  const barred = barredIn(picks, preset);
  if (barred) return { problem: `${Deno.inspect(barred.label)} is disabled` };
  return await checkItems(menu, preset.only(picks, "").answer, judging);
}
