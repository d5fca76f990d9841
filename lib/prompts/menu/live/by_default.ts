// The answer that Enter would give a live menu at once, worked out without
// showing it.

import { Pending } from "../../../loop/prompt.ts";
import {
  type Checked,
  type Judging,
  validated,
} from "../../../loop/validate.ts";
import { type Menu, valueOf } from "../menu.ts";
import { countProblem } from "../rules.ts";
import type { SourceHost } from "../source/source.ts";
import { Pointer } from "./pointer.ts";
import { firstState, itemAt, type MenuState } from "./state.ts";

const NO_PROMPT: SourceHost = { lend: (code) => code(), wake(): void {} };

export async function checkDefault(
  menu: Menu,
  judging: Judging,
): Promise<Checked<unknown>> {
  const { words, signal } = judging;
  const pointer = new Pointer(
    menu,
    await menu.source.lists(NO_PROMPT, menu.filter),
    {},
  );
  const next = pointer.whenListed(
    firstState(menu, {}),
    "answer",
    (state) => state,
  );
  const { list, current, selection } =
    (next instanceof Pending ? await next.run(signal) : next) as MenuState;
  if (list.failure !== undefined) {
    return { problem: words.failed(list.failure) };
  }
  if (!menu.limits && current < 0) return { problem: words.noMatch };
  const items = menu.limits ? selection.answer : [itemAt(list, current)!];
  const problem = countProblem(menu, items.length, words);
  if (problem) return { problem };
  return await validated(valueOf(menu, items), menu.validate, judging);
}
