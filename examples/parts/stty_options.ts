// Tells the options of stty from its operands, which may also start with "-".

import { InvalidValueError } from "../../mod.ts";

export interface SttyArguments {
  readonly path?: string;
  /** What `-a` or `-g` asks for. */
  readonly format?: "all" | "saved";
  readonly operands: readonly string[];
}

const LONG_OPTIONS = new Map([
  ["--all", "-a"],
  ["--save", "-g"],
  ["--file", "-F"],
]);

export function parseArguments(args: readonly string[]): SttyArguments {
  const rest = [...args];
  const operands: string[] = [];
  const paths: string[] = [];
  let letters = "";
  while (rest.length > 0) {
    const argument = rest.shift()!;
    const short = LONG_OPTIONS.get(argument) ??
      argument.replace(/^--file=(?=.)/, "-F");
    const option = /^-(?=.)([ag]*)(?:F(.*))?$/s.exec(short);
    if (argument === "--") operands.push(...rest.splice(0));
    // Every command of the tool takes this, and stty is on the terminal anyway.
    else if (argument === "--tty") continue;
    else if (!option) operands.push(argument);
    else {
      const [, formats, path] = option;
      letters += formats;
      if (path !== undefined) paths.push(path || (rest.shift() ?? ""));
    }
  }

  if (paths.length > 1 || paths[0] === "") {
    throw new InvalidValueError("Cannot use -F: give it one device");
  }
  if (letters.includes("a") && letters.includes("g")) {
    throw new InvalidValueError("Cannot use -a with -g: choose one");
  }
  if (letters && operands.length > 0) {
    throw new InvalidValueError(
      `Cannot use -${letters[0]} with ${JSON.stringify(operands[0])}: ` +
        "print the settings or change them",
    );
  }
  if (operands.length > 0) return { path: paths[0], operands };
  return {
    path: paths[0],
    format: letters[0] === "g" ? "saved" : "all",
    operands,
  };
}
