import { checkMessage, invalid } from "../check.ts";
import type { EditableLine } from "../editor/keys/program_bindings.ts";
import type { SummaryOptions, ThemedOptions } from "../loop/options.ts";
import { pose } from "../loop/question.ts";
import { ownInitial } from "../loop/step.ts";
import {
  type Checked,
  type Judging,
  validated,
  type ValidateOption,
} from "../loop/validate.ts";
import type { Words } from "../loop/words.ts";

/** Options for {@linkcode number}. */
export interface NumberOptions extends ThemedOptions, SummaryOptions<number> {
  /** The answer if nothing is typed. It shows dimmed until something is. */
  default?: number;
  /** The number to start with. */
  initial?: number;
  /** The least that will do. */
  min?: number;
  /** The most that will do. */
  max?: number;
  /**
   * What Up adds and Down takes away.
   *
   * @default {1}
   */
  step?: number;
  /** Whether it has to be whole. */
  integer?: boolean;
  /** Checks the answer. A message shows under the line, and the text stays. */
  validate?: ValidateOption<number>;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[\d.,'’_\s]+$/;
/** The most digits that `toFixed` and `toPrecision` can give. */
const MOST_DIGITS = 100;
const SIGNS: Readonly<Record<string, string>> = {
  "\u066b": ".", // The Arabic decimal separator.
  "−": "-", // The minus sign.
  "。": ".", // The ideographic full stop.
};

/** Unicode has each script's digits in a run of ten, from 0. */
function digitOf(character: string): string {
  const code = character.codePointAt(0)!;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** A decimal's digits without the zeros at either end, and the last one's power. */
function digitsOf(decimal: string): { digits: string; power: number } {
  const [mantissa, exponent = 0] = decimal.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.replace(/^[+-]/, "").split(".");
  const padded = (whole + fraction).replace(/^0+/, "");
  let length = padded.length;
  while (padded[length - 1] === "0") length--;
  const power = Number(exponent) - fraction.length + padded.length - length;
  return { digits: padded.slice(0, length), power: length && power };
}

/** Whether the number, written to as many digits, is what was typed. */
function isExact(typed: string, value: number): boolean {
  const { digits, power } = digitsOf(typed);
  if (!Number.isFinite(value) || digits.length > MOST_DIGITS) return false;
  return [String(value), value.toPrecision(digits.length || 1)].map(digitsOf)
    .some((kept) => kept.digits === digits && kept.power === power);
}

/** Whether the number differs from what was typed only after the point. */
function keepsWholePart(typed: string, value: number): boolean {
  if (!Number.isFinite(value)) return false;
  const { digits, power } = digitsOf(typed);
  const length = Math.max(digits.length + power, 0);
  const whole = digits.slice(0, length).padEnd(length, "0");
  return BigInt(whole) === BigInt(Math.trunc(Math.abs(value)));
}

/** A sum, rounded to the decimal places of its parts, so that 0.1 and 0.2 make 0.3. */
function add(a: number, b: number): number {
  const places = Math.max(...[a, b].map((n) => -digitsOf(String(n)).power), 0);
  return places > MOST_DIGITS ? a + b : Number((a + b).toFixed(places));
}

function parse(typed: string, isWhole: boolean, words: Words): Checked<number> {
  // Not NFKC as a whole, which would read "10²" as 102.
  const text = typed.trim().replace(/\p{Nd}/gu, digitOf)
    .replace(
      /[！-～\u066b−。]/g,
      (sign) => SIGNS[sign] ?? sign.normalize("NFKC"),
    );
  // Where only a whole number will do, "1.000" is more likely a thousand than 1.
  if (
    !DECIMAL.test(text) || isWhole && /^[+-]?[1-9]\d?\d?\.\d{3}$/.test(text)
  ) {
    const isUnclear = GROUPED.test(text) && /\d/.test(text);
    return { problem: isUnclear ? words.unclearNumber : words.notANumber };
  }
  const value = Number(text) || 0;
  // Rounding must not make a fraction pass for a whole number.
  const mayRound = !(isWhole && Number.isInteger(value));
  return isExact(text, value) || mayRound && keepsWholePart(text, value)
    ? { value }
    : { problem: words.tooLong };
}

function checkOptions(options: NumberOptions): void {
  const { min = -Infinity, max = Infinity, step = 1 } = options;
  for (const name of ["default", "initial", "min", "max", "step"] as const) {
    const value = options[name];
    if (value === undefined) continue;
    if (typeof value !== "number" || Number.isNaN(value)) {
      throw invalid(name, value, "a number");
    }
  }
  if (max < min) throw invalid("max", max, `${min} or more, as min is`);
  if (step <= 0) throw invalid("step", step, "a number above 0");
}

/**
 * Asks for a number, which Up and Down change too. Resolves to `null` on Esc,
 * Ctrl-D or the end of input. If stdin is piped, it reads one line of it.
 *
 * @example
 * ```ts
 * import { number } from "@ttykit/ttykit";
 *
 * const port = await number("Port", { default: 80, min: 1, integer: true });
 * ```
 */
export async function number(
  message: string,
  options: NumberOptions = {},
): Promise<number | null> {
  checkMessage("number", message);
  const initial = ownInitial(options);
  checkOptions({ ...options, initial });
  const { min = -Infinity, max = Infinity, step = 1, integer = false } =
    options;
  const fallback = String(options.default ?? "");
  const read = (typed: string, words: Words): Checked<number> =>
    parse(typed.trim() || fallback, integer, words);

  const check = async (
    given: unknown,
    judging: Judging,
  ): Promise<Checked<number>> => {
    const { words } = judging;
    const checked = typeof given === "string"
      ? read(given, words)
      : Number.isFinite(given)
      ? { value: given as number }
      : { problem: words.notANumber };
    if (checked.problem !== undefined) return checked;
    const { value } = checked;
    if (integer && !Number.isInteger(value)) return { problem: words.notWhole };
    if (value < min || value > max) {
      return { problem: words.outOfRange(min, max) };
    }
    return await validated(value, options.validate, judging);
  };

  const stepping = (by: number, words: Words) => (line: EditableLine): void => {
    const now = read(line.text, words);
    if (now.problem !== undefined && line.text.trim() !== "") return;
    const sum = add(now.problem === undefined ? now.value : 0, by);
    line.replace(String(Math.min(Math.max(sum, min), max)));
  };

  return await pose<number, string>({
    kind: "number",
    message,
    readsPipe: true,
    aside: () => fallback && `[${fallback}]`,
    check,
    defaultAnswer: (judging) => check(String(initial ?? ""), judging),

    async ask(session, draft) {
      const { words } = session.theme;
      const { askField } = await import("./field.ts");
      return await askField(session, {
        message,
        fallback,
        draft,
        editor: {
          initial: String(initial ?? ""),
          bindings: { up: stepping(step, words), down: stepping(-step, words) },
        },
        check,
        show: String,
      });
    },
  }, options);
}
