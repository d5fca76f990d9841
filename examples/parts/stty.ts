// The stty command of cli.ts, with the arguments of GNU stty.

import { type SetOptions, Terminal, type Termios } from "../../mod.ts";
import { applyNext } from "./stty_operands.ts";
import { parseArguments } from "./stty_options.ts";

export function describeSettings(terminal: Terminal): string {
  const { rows, columns } = terminal.size();
  return `rows ${rows}; columns ${columns};\n${terminal.getAttributes()}`;
}

function describeSpeed({ inputSpeed, outputSpeed }: Termios): string {
  return inputSpeed === outputSpeed
    ? `${outputSpeed}`
    : `${inputSpeed} ${outputSpeed}`;
}

/** Changes the device once, at the end, so that a wrong operand changes nothing. */
function runOperands(
  terminal: Terminal,
  operands: readonly string[],
): string[] {
  const found = terminal.getAttributes();
  const rest = [...operands];
  const lines: string[] = [];
  let wanted = found;
  let when: SetOptions["when"] = "drain";
  while (rest.length > 0) {
    switch (rest[0]) {
      case "size": {
        const { rows, columns } = terminal.size();
        lines.push(`${rows} ${columns}`);
        break;
      }
      case "speed":
        lines.push(describeSpeed(wanted));
        break;
      case "drain":
        when = "drain";
        break;
      case "-drain":
        when = "now";
        break;
      default:
        wanted = applyNext(wanted, rest);
        continue;
    }
    rest.shift();
  }
  // Setting anything would stop a background job that only asks.
  if (wanted !== found) terminal.setAttributes(wanted, { when });
  return lines;
}

/** Does what the arguments say, and gives the lines to print. */
export function stty(args: readonly string[]): string[] {
  const { path, format, operands } = parseArguments(args);
  // So that the error says what to grant, and Deno does not ask.
  using terminal = Terminal.open({ path, termios: "optional" });
  if (format === "all") return [describeSettings(terminal)];
  if (format === "saved") return [terminal.getAttributes().toSaved()];
  return runOperands(terminal, operands);
}
