// A calculator with history, completion, suggestions, colours and several lines,
// which follows your .inputrc and logs from a timer while you type.
// With --allow-read and --allow-env, `(size path)` and the .inputrc work too.
// Give it a file name, and access to that file, to keep the history.

import {
  type Candidate,
  completePaths,
  History,
  InterruptError,
  LineEditor,
  TerminalError,
} from "../mod.ts";

interface Operation {
  description: string;
  run(...operands: string[]): number;
}

function onNumbers(run: (...numbers: number[]) => number): Operation["run"] {
  return (...operands) => {
    const wrong = operands.find((operand) => Number.isNaN(Number(operand)));
    if (wrong) throw new SyntaxError(`Not a number: ${wrong}`);
    return run(...operands.map(Number));
  };
}

const OPERATIONS = new Map<string, Operation>(Object.entries({
  add: {
    description: "the sum",
    run: onNumbers((...all) => all.reduce((sum, next) => sum + next, 0)),
  },
  multiply: {
    description: "the product",
    run: onNumbers((...all) =>
      all.reduce((product, next) => product * next, 1)
    ),
  },
  max: { description: "the largest", run: onNumbers(Math.max) },
  min: { description: "the smallest", run: onNumbers(Math.min) },
  sqrt: { description: "the square root", run: onNumbers(Math.sqrt) },
  size: {
    description: "the bytes in a file",
    run: (...words: string[]) => Deno.statSync(words.join(" ")).size,
  },
}));

function evaluate(tokens: string[]): string {
  const token = tokens.shift();
  if (token === undefined) throw new SyntaxError("A bracket is not closed");
  if (token !== "(") return token;
  const name = tokens.shift() ?? "";
  const operation = OPERATIONS.get(name);
  if (!operation) throw new SyntaxError(`No such operation: ${name}`);
  const operands = [];
  while (tokens[0] !== ")") operands.push(evaluate(tokens));
  tokens.shift();
  return String(operation.run(...operands));
}

function operationsFor(begun: string): Candidate[] {
  return [...OPERATIONS].filter(([name]) => name.startsWith(begun))
    .map(([value, { description }]) => ({ value, description }));
}

function highlight(text: string): string {
  return text.replace(/[a-z]+|[\d.]+/g, (word) => {
    const colour = OPERATIONS.has(word) ? 36 : /\d/.test(word) ? 33 : 39;
    return `\x1b[${colour}m${word}\x1b[0m`;
  });
}

export async function repl(history?: History): Promise<void> {
  const paths = completePaths();
  const editor = new LineEditor({
    history,
    inputrc: true,
    suggest: true,
    complete(word, line) {
      const before = line.text.slice(0, line.cursor);
      if (/\(size [^()]*$/.test(before)) return paths(word, line);
      const [begun] = /[a-z]*$/.exec(before)!;
      return {
        start: line.cursor - begun.length,
        candidates: operationsFor(begun),
      };
    },
    highlight: Deno.noColor ? undefined : highlight,
    isComplete: (text) => text.split("(").length <= text.split(")").length,
    continuation: "  ... ",
    onInterrupt: "throw",
  });
  editor.print("Try (add 1 2). Tab completes, Ctrl-R searches, Ctrl-D ends.");
  const clock = setInterval(
    () => console.error(`It is ${new Date().toLocaleTimeString()}.`),
    10_000,
  );
  while (true) {
    try {
      const line = await editor.readLine("calc> ");
      if (line === null) return clearInterval(clock);
      const tokens = line.match(/[()]|[^\s()]+/g) ?? [];
      while (tokens.length > 0) console.log(Number(evaluate(tokens)));
    } catch (error) {
      // Ctrl-C abandons only the line.
      if (error instanceof InterruptError) continue;
      if (error instanceof TerminalError) throw error;
      editor.print(String(error));
    }
  }
}

if (import.meta.main) {
  await repl(Deno.args[0] ? await History.open(Deno.args[0]) : undefined);
}
