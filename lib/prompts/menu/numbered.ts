// A menu without escape codes: a list, and a line to answer on.

import { reasonOf } from "../../check.ts";
import type { Session } from "../../loop/session.ts";
import { askPlainly } from "../../loop/typed_line.ts";
import type { Words } from "../../loop/words.ts";
import { visible } from "../../screen/spans.ts";
import type { Checked } from "../../loop/validate.ts";
import { Choices, type ChoiceSource } from "./choices.ts";
import type { Menu } from "./menu.ts";
import { checkPicks, indexByName, type Rules } from "./rules.ts";

/** `numbered` holds the index of each choice that has a number. */
function interpret(
  rules: Rules,
  numbered: readonly number[],
  line: string,
  words: Words,
): Checked<number[]> {
  const { choices, limits, initial } = rules;
  /** The indexes that a number, a range, a hot key or a name stands for. */
  const resolve = (word: string): number[] => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?[.)]?$/.exec(word) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (from >= 1 && from <= to && to <= numbered.length) {
      return numbered.slice(from - 1, to);
    }
    const index = choices.all.findIndex(({ key }) => key === word);
    return [index >= 0 ? index : indexByName(choices, word)];
  };
  const text = line.normalize("NFKC").trim();
  const picks = text === ""
    ? initial
    : limits && resolve(text).includes(-1)
    ? text.split(/[\s,]+/).filter(Boolean).flatMap(resolve)
    : resolve(text);
  if (picks.includes(-1) || !limits && picks.length !== 1) {
    return { problem: words.notListed(numbered.length, !!limits) };
  }
  const describe = (index: number): string =>
    words.numberDisabled(numbered.indexOf(index) + 1);
  return checkPicks(rules, picks, words, describe);
}

async function askByNumber(
  session: Session,
  rules: Rules,
): Promise<unknown[] | null> {
  const { words } = session.look;
  const { all } = rules.choices;
  const numbered: number[] = [];
  const list = all.map(({ label, hint, disabled, isHeading }, index) =>
    isHeading ? visible(label) : [
      `  ${numbered.push(index)}) ${visible(label)}`,
      hint && `- ${visible(hint)}`,
      disabled && words.disabled,
    ].filter(Boolean).join(" ")
  );
  session.say(list.join("\n"));
  const preset = rules.initial.map((index) => numbered.indexOf(index) + 1);
  const prompt = `${rules.limits ? words.numbers : words.number}${
    preset.length > 0 ? ` [${preset.join(" ")}]` : ""
  }: `;
  while (true) {
    const line = await askPlainly(session, prompt);
    if (line === null) return null;
    const checked = interpret(rules, numbered, line, words);
    if (checked.problem === undefined) {
      return checked.value.map((index) => all[index].value);
    }
    session.say(checked.problem);
  }
}

/** Asks what to search for, until that finds something to choose. */
async function search(
  session: Session,
  source: ChoiceSource,
  signal: AbortSignal,
): Promise<Choices | null> {
  const { words } = session.look;
  while (true) {
    const query = await askPlainly(session, `${words.search}: `);
    if (query === null) return null;
    const found = await session.lend(async () => {
      try {
        const choices = new Choices(await source(query, { signal }));
        return choices.all.some((row) => !row.disabled)
          ? choices
          : words.noMatch;
      } catch (error) {
        return words.failed(visible(reasonOf(error)));
      }
    });
    if (typeof found !== "string") return found;
    session.say(found);
  }
}

export async function askPlainMenu(
  session: Session,
  menu: Menu,
): Promise<unknown[] | null> {
  session.say(menu.message);
  const choices = menu.source
    ? await search(session, menu.source, menu.ended)
    : menu.choices;
  if (!choices) return null;
  const initial = choices.find(menu.initial).indexes;
  return await askByNumber(session, { choices, initial, limits: menu.limits });
}
