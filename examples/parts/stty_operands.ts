// What the operands of stty do to a Termios. Nothing here touches a device.

import { InvalidValueError, Termios, type TermiosChanges } from "../../mod.ts";
import { expand } from "./stty_combinations.ts";
import {
  isSpeed,
  parseCharacter,
  parseCount,
  parseSpeed,
} from "./stty_values.ts";

/** Where stty's word is not the C name in small letters. */
const C_NAMES = new Map([
  ["rprnt", "REPRINT"],
  ["swtch", "SWTC"],
  ["flush", "DISCARD"],
]);
/** C names that are no words of stty. */
const ONLY_IN_C = ["reprint", "swtc", "pendin"];
/** Raw mode turns these off, so a system that lacks them can still be raw. */
const OPTIONAL_FLAGS = ["iuclc", "xcase", "olcuc"];

/** The C name of a word, if `group` has it. */
function nameIn(group: object, word: string): string | undefined {
  if (!/^[a-z\d_]+$/.test(word) || ONLY_IN_C.includes(word)) return undefined;
  const name = C_NAMES.get(word) ?? word.toUpperCase();
  return Object.hasOwn(group, name) ? name : undefined;
}

function changesOf(
  termios: Termios,
  operand: string,
  nextValue: () => string,
): TermiosChanges {
  switch (operand) {
    case "min":
    case "time":
      return { [operand]: parseCount(operand, nextValue()) };
    case "ispeed":
      return { inputSpeed: parseSpeed(operand, nextValue()) };
    case "ospeed":
      return { outputSpeed: parseSpeed(operand, nextValue()) };
  }
  if (isSpeed(operand)) return { speed: parseSpeed("the speed", operand) };
  if (/^cs[5-8]$/.test(operand)) return { characterSize: Number(operand[2]) };

  if (/^((nl|bs|vt|ff)[01]|(cr|tab)[0-3])$/.test(operand)) {
    const delay = `${operand.slice(0, -1).toUpperCase()}DLY`;
    return { delays: { [delay]: Number(operand.at(-1)) } };
  }

  const char = nameIn(termios.chars, operand);
  if (char) return { chars: { [char]: parseCharacter(operand, nextValue()) } };

  const isOn = !operand.startsWith("-");
  const word = isOn ? operand : operand.slice(1);
  const flag = nameIn(termios.flags, word);
  if (flag) return { flags: { [flag]: isOn } };
  if (!isOn && OPTIONAL_FLAGS.includes(word)) return {};

  const quoted = JSON.stringify(operand);
  throw new InvalidValueError(
    operand === "line"
      ? `Cannot use ${quoted}: ttykit cannot set the line discipline. ` +
        "Use the system's stty"
      : `Unknown operand ${quoted}: see stty --help`,
  );
}

/** Takes one operand off the front of `operands`, with its value, and applies it. */
export function applyNext(termios: Termios, operands: string[]): Termios {
  const operand = operands.shift()!;
  if (operand === "sane") return termios.sane();
  if (operand.includes(":")) return Termios.parse(operand);

  const parts = expand(operand);
  if (parts) {
    while (parts.length > 0) termios = applyNext(termios, parts);
    return termios;
  }
  return termios.with(
    changesOf(termios, operand, () => takeValue(operand, operands)),
  );
}

/** Takes the value of an operand off the front of those that follow it. */
export function takeValue(operand: string, rest: string[]): string {
  if (rest.length > 0) return rest.shift()!;
  throw new InvalidValueError(`Cannot set ${operand}: give a value after it`);
}
