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

/** An answer, or what is wrong with it. */
export type Checked<T> = { value: T; problem?: undefined } | {
  problem: string;
};

/** What the rules of a prompt need to judge an answer. */
export interface Judging {
  readonly words: AllWords;
  readonly signal: AbortSignal;
}

/** A parser of flags turns `--name 2024` into a number. */
export function asText(given: unknown): Checked<string> {
  return typeof given === "string" || Number.isFinite(given)
    ? { value: String(given) }
    : { problem: "expected text" };
}

/** The value, unless `validate` objects to it. */
export async function validated<T>(
  value: T,
  validate: Validate<T> | undefined,
  { words, signal }: Judging,
): Promise<Checked<T>> {
  const verdict = await validate?.(value, { signal });
  const problem = verdict instanceof Error
    ? verdict.message || words.invalid
    : verdict === false
    ? words.invalid
    : verdict;
  return typeof problem === "string" && problem ? { problem } : { value };
}
