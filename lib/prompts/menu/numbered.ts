// A menu for terminals without escape codes: a list, and a line to answer on.

import { visible } from "../../screen/spans.ts";
import { fold } from "./choices.ts";
import { countProblem, type Menu } from "./menu.ts";
import type { Session } from "../../loop/session.ts";
import { askPlainly } from "../../loop/typed_line.ts";

/** The indexes that a number, a range, a hot key or a label stands for. */
function resolve({ choices }: Menu, word: string): number[] | undefined {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?[.)]?$/.exec(word) ?? [];
  if (
    Number(first) >= 1 && Number(first) <= Number(last) &&
    Number(last) <= choices.all.length
  ) {
    return [...choices.all.keys()].slice(Number(first) - 1, Number(last));
  }
  const index = choices.all.findIndex(({ key, label }) =>
    key === word || fold(label) === fold(word)
  );
  return index < 0 ? undefined : [index];
}

/** The chosen indexes, or what is wrong with the line. */
function interpret(menu: Menu, line: string): readonly number[] | string {
  const { choices, limits, initial } = menu;
  const text = line.normalize("NFKC").trim();
  const words = limits && !resolve(menu, text) ? text.split(/[\s,]+/) : [text];
  const found = text === ""
    ? [[...initial]]
    : words.filter(Boolean).map((word) => resolve(menu, word));
  const picked = new Set(found.flat());
  if (picked.has(undefined) || !limits && picked.size !== 1) {
    return `Type ${
      limits ? "numbers" : "a number"
    } from 1 to ${choices.all.length}.`;
  }
  const isLocked = (index: number): boolean =>
    !!limits && !!choices.all[index].disabled && initial.includes(index);
  const answer = [...choices.all.keys()].filter((index) =>
    picked.has(index) || isLocked(index)
  );
  const barred = answer.find((index) =>
    choices.all[index].disabled && !isLocked(index)
  );
  if (barred !== undefined) return `Number ${barred + 1} is disabled.`;
  return countProblem(menu, answer.length) ?? answer;
}

export async function askByNumber(
  session: Session,
  menu: Menu,
): Promise<readonly number[] | null> {
  const list = menu.choices.all.map(({ label, hint, disabled }, index) =>
    [
      `  ${index + 1}) ${visible(label)}`,
      hint && `- ${visible(hint)}`,
      disabled && "(disabled)",
    ]
      .filter(Boolean).join(" ")
  );
  session.say([menu.message, ...list].join("\n"));
  const preset = menu.initial.map((index) => index + 1).join(" ");
  const prompt = `${menu.limits ? "Numbers" : "Number"}${
    preset && ` [${preset}]`
  }: `;
  while (true) {
    const line = await askPlainly(session, prompt);
    const answer = line === null ? null : interpret(menu, line);
    if (typeof answer !== "string") return answer;
    session.say(answer);
  }
}
