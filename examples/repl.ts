// A calculator with history, completion, hints, colours and several lines.
// Give it a file name, and access to that file, to keep the history.

import { History, LineEditor } from "../mod.ts";

const OPERATIONS = new Map<string, (...numbers: number[]) => number>([
  ["add", (...numbers) => numbers.reduce((sum, next) => sum + next, 0)],
  ["multiply", (...numbers) => numbers.reduce((all, next) => all * next, 1)],
  ["max", Math.max],
  ["min", Math.min],
  ["sqrt", Math.sqrt],
]);

function evaluate(tokens: string[]): number {
  const token = tokens.shift();
  if (token !== "(") {
    if (Number.isNaN(Number(token))) {
      throw new SyntaxError(`Not a number: ${token}`);
    }
    return Number(token);
  }
  const name = tokens.shift() ?? "";
  const operation = OPERATIONS.get(name);
  if (!operation) throw new SyntaxError(`No such operation: ${name}`);
  const numbers = [];
  while (tokens[0] !== ")") numbers.push(evaluate(tokens));
  tokens.shift();
  return operation(...numbers);
}

function startingWith(prefix: string): string[] {
  return [...OPERATIONS.keys()].filter((name) => name.startsWith(prefix));
}

function lastName(text: string): string {
  return /[a-z]*$/.exec(text)![0];
}

function highlight(text: string): string {
  return text.replace(/[a-z]+|[\d.]+/g, (word) => {
    const colour = OPERATIONS.has(word) ? 36 : /\d/.test(word) ? 33 : 39;
    return `\x1b[${colour}m${word}\x1b[0m`;
  });
}

export async function repl(history?: History): Promise<void> {
  const editor = new LineEditor({
    history,
    complete: (word, { cursor }) => ({
      start: cursor - lastName(word).length,
      candidates: startingWith(lastName(word)),
    }),
    hint: (text) =>
      lastName(text) &&
      startingWith(lastName(text))[0]?.slice(lastName(text).length),
    highlight: Deno.noColor ? undefined : highlight,
    isComplete: (text) => text.split("(").length <= text.split(")").length,
    continuation: "  ... ",
    bindings: { right: "accept-hint" },
  });
  editor.print(
    "Try (add 1 2). Tab completes, Ctrl-R searches, Ctrl-D ends.",
  );
  for (let line; (line = await editor.readLine("calc> ")) !== null;) {
    const tokens = line.match(/[()]|[^\s()]+/g) ?? [];
    try {
      while (tokens.length > 0) console.log(evaluate(tokens));
    } catch (error) {
      editor.print(String(error));
    }
  }
}

if (import.meta.main) {
  await repl(Deno.args[0] ? await History.open(Deno.args[0]) : undefined);
}
