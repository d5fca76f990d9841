// The stty command of cli.ts, with the arguments of GNU stty.

import {
  type SetOptions,
  type Size,
  Terminal,
  type Termios,
} from "../../mod.ts";
import { applyNext, takeValue } from "./stty_operands.ts";
import { parseArguments } from "./stty_options.ts";
import { parseCount } from "./stty_values.ts";

const LARGEST_SIDE = 0xffff;

/** Scripts parse the first line, so it has the speed and then the size, as in GNU. */
export function describeSettings(terminal: Terminal): string {
  const { rows, columns } = terminal.size();
  const [speed, ...rest] = String(terminal.getAttributes()).split("\n");
  return [`${speed} rows ${rows}; columns ${columns};`, ...rest].join("\n");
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
  const size: Partial<Size> = {};
  while (rest.length > 0) {
    const operand = rest.shift()!;
    switch (operand) {
      case "rows":
      case "cols":
      case "columns": {
        const count = parseCount(
          operand,
          takeValue(operand, rest),
          LARGEST_SIDE,
        );
        size[operand === "rows" ? "rows" : "columns"] = count;
        break;
      }
      case "size": {
        const { rows, columns } = { ...terminal.size(), ...size };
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
        rest.unshift(operand);
        wanted = applyNext(wanted, rest);
    }
  }
  // Setting anything would stop a background job that only asks.
  if (wanted !== found) terminal.setAttributes(wanted, { when });
  if (Object.keys(size).length > 0) terminal.setSize(size);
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
