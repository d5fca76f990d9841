import { InvalidValueError } from "../errors.ts";
import type { AllWords } from "./words.ts";

/** `true` or nothing accepts. `false`, a message or an `Error` asks again. */
export type Verdict = string | boolean | Error | null | undefined | void;

/** What `validate` is given beside the answer. */
export interface ValidateContext {
  /** Aborts when the verdict is no longer wanted. */
  signal: AbortSignal;
}

export type Validate<T> = (
  value: T,
  context: ValidateContext,
) => Verdict | Promise<Verdict>;

/**
 * The forms of a `validate` option. TypeScript types a function's parameters by
 * the overloads that have enough of them, and passes over a method where those
 * differ in type parameters. So `alone` types `(value, min = 8)`, `withContext`
 * types `(value, context)`, and `either` types nothing and accepts both.
 *
 * @internal
 */
export interface ValidateForms<T> {
  alone(value: T): Verdict | Promise<Verdict>;
  withContext(value: T): Verdict | Promise<Verdict>;
  withContext<_>(
    value: T,
    context: ValidateContext,
  ): Verdict | Promise<Verdict>;
  either(value: T, context?: ValidateContext): Verdict | Promise<Verdict>;
  either<_>(value: T, context?: ValidateContext): Verdict | Promise<Verdict>;
}

/**
 * A function of the answer, and perhaps of a context or of defaults of its own.
 *
 * @internal
 */
export type ValidateOption<T> = ValidateForms<T>[keyof ValidateForms<T>];

/** An answer, or what is wrong with it. */
export type Checked<T> = { value: T; problem?: undefined } | {
  problem: string;
};

/** What the rules of a prompt need to judge an answer. */
export interface Judging {
  readonly words: AllWords;
  readonly signal: AbortSignal;
}

/** Takes numbers too, since a parser of flags turns `--name 2024` into one. */
export function asText(given: unknown): Checked<string> {
  return typeof given === "string" || Number.isFinite(given)
    ? { value: String(given) }
    : { problem: "expected text" };
}

/** The context throws if used as a number: as NaN, it would let `length < min` pass. */
function contextOf(signal: AbortSignal): ValidateContext {
  return Object.defineProperty({ signal }, "valueOf", {
    value() {
      throw new InvalidValueError(
        "Cannot use validate's second argument as a number: it is { signal }. " +
          "Wrap the function, as in (answer) => check(answer)",
      );
    },
  });
}

/** Leaves out the context where it would replace a default, as in `(text, min = 8)`. */
export function callValidate<T>(
  validate: Validate<T>,
  value: T,
  context: ValidateContext,
): Verdict | Promise<Verdict> {
  return validate.length === 1
    ? (validate as ValidateForms<T>["alone"])(value)
    : validate(value, context);
}

/** The value, unless `validate` objects to it. */
export async function validated<T>(
  value: T,
  validate: Validate<T> | undefined,
  { words, signal }: Judging,
): Promise<Checked<T>> {
  const verdict = validate &&
    await callValidate(validate, value, contextOf(signal));
  const problem = verdict instanceof Error
    ? verdict.message || words.invalid
    : verdict === false
    ? words.invalid
    : verdict;
  return typeof problem === "string" && problem ? { problem } : { value };
}
