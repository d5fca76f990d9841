// A menu's answer under `useDefaults`. Nobody is watching, so it is decided from the
// source alone, and neither a clock nor a view has a say.

import { reasonOf } from "../../check.ts";
import type { Checked, Judging } from "../../loop/validate.ts";
import type { Words } from "../../loop/words.ts";
import { type Choices, isFree, type Item } from "./choices.ts";
import { isEqual } from "./equality.ts";
import type { Menu } from "./menu.ts";
import { checkItems } from "./rules.ts";
import { Selection } from "./selection.ts";
import { ArrayLists } from "./source/array_lists.ts";
import type { Gathered, Wanted } from "./source/source.ts";

interface Rule {
  readonly wanted: Wanted;
  pick(choices: Choices): Checked<Item[]> | Promise<Checked<Item[]>>;
}

function refusing(value: unknown, reason: string): { problem: string } {
  const name = Deno.inspect(value, { depth: 1, breakLength: Infinity });
  return { problem: `the initial value ${name} ${reason}` };
}

const NOT_A_CHOICE = "is not among the choices";

function initialChoice({ initial: [value], query }: Menu): Rule {
  // A search that goes by labels may not know the value, but list it unasked.
  const names = Object(value) === value ? [] : [String(value)];
  return {
    wanted: {
      queries: [...names, query, ""],
      isSought: (item) => isEqual(item.value, value),
    },
    pick(choices): Checked<Item[]> {
      const item = choices.all[choices.find([value]).indexes[0]];
      if (!item) return refusing(value, NOT_A_CHOICE);
      return item.disabled ? refusing(value, "is disabled") : { value: [item] };
    },
  };
}

function bestChoice({ source, filter, query }: Menu, words: Words): Rule {
  const isRanked = source.hasOneList && query.trim() !== "";
  return {
    wanted: { queries: [query], isSought: isRanked ? undefined : isFree },
    async pick(choices): Promise<Checked<Item[]>> {
      const { matches } = await new ArrayLists(choices, isRanked && filter)
        .later(query);
      const item = matches.map((index) => choices.all[index]).find(isFree);
      return item ? { value: [item] } : { problem: words.noMatch };
    },
  };
}

function initialTicks(menu: Menu): Rule {
  const { source: { hasOneList }, initial, query } = menu;
  return {
    wanted: { queries: [query] },
    pick(choices): Checked<Item[]> {
      // A search need not list a value for it to be ticked.
      const { missing } = choices.find(hasOneList ? initial : []);
      if (missing.length > 0) return refusing(missing[0], NOT_A_CHOICE);
      return { value: Selection.of(menu).meet(choices).answer };
    },
  };
}

function ruleFor(menu: Menu, words: Words): Rule {
  if (menu.limits) return initialTicks(menu);
  return menu.initial.length > 0
    ? initialChoice(menu)
    : bestChoice(menu, words);
}

export async function checkDefault(
  menu: Menu,
  judging: Judging,
): Promise<Checked<unknown>> {
  const { words } = judging;
  const { wanted, pick } = ruleFor(menu, words);
  const choices = await menu.source.gather(wanted)
    .catch((error): Gathered => ({ failure: reasonOf(error) }));
  if ("failure" in choices) {
    const problem = words.failed(choices.failure);
    const [first] = menu.initial;
    if (menu.limits || menu.initial.length === 0) return { problem };
    return refusing(first, `never came. ${problem}`);
  }
  const picked = await pick(choices);
  if (picked.problem !== undefined) return picked;
  return await checkItems(menu, picked.value, judging);
}
