// What is asked. Each prompt describes itself as a Question, and `pose` gets the
// answer from wherever it is: the options, a line of stdin, or the person.

import { InvalidValueError, NotATerminalError } from "../errors.ts";
import type { ThemedOptions } from "../loop/options.ts";
import { isPiped, nameOf, readPipedLine } from "../loop/piped.ts";
import { Session } from "../loop/session.ts";
import { stepOf } from "../loop/step.ts";
import { lookOf } from "../loop/theme.ts";
import type { Words } from "../loop/words.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";

/** `true` or nothing accepts. `false` or a message asks again. */
export type Verdict = string | boolean | undefined | void;

/** An answer, or what is wrong with it. */
export type Checked<T> = { value: T; problem?: undefined } | {
  problem: string;
};

export interface Question<T> {
  readonly message: string;
  /** Its answer is never quoted or remembered. */
  readonly isSecret?: boolean;
  /** Whether a piped stdin answers it even without the `piped` option. */
  readonly readsPipe?: boolean;
  /** Beside bracketed paste, which keeps a paste from pressing keys. */
  readonly modes?: readonly Mode[];
  /** Applies its rules to the `answer` option, or to a line of stdin. */
  check(given: unknown, words: Words): Checked<T> | Promise<Checked<T>>;
  /** Gives the line of stdin, where plain text will not do. */
  readPiped?(): Promise<unknown>;
  /** `earlier` is its answer before a form went back, and may no longer fit. */
  ask(session: Session, earlier: unknown): Promise<T | null>;
}

/** `options.initial`, unless it is an earlier answer that a form has put there. */
export function ownInitial<T>(options: { initial?: T }): T | undefined {
  return options.initial === stepOf(options)?.earlier[0]
    ? undefined
    : options.initial;
}

/** The value, unless `validate` objects to it. */
export async function validated<T>(
  value: T,
  validate: ((value: T) => Verdict | Promise<Verdict>) | undefined,
  words: Words,
): Promise<Checked<T>> {
  const verdict = await validate?.(value);
  if (verdict === false) return { problem: words.invalid };
  return typeof verdict === "string" && verdict
    ? { problem: verdict }
    : { value };
}

/** With nobody to ask again, an answer that breaks the rules is an error. */
async function accept<T>(
  question: Question<T>,
  given: unknown,
  description: string,
  options: ThemedOptions,
): Promise<T> {
  const checked = await question.check(given, lookOf(options.theme).words);
  if (checked.problem === undefined) return checked.value;
  throw new InvalidValueError(
    `Cannot answer ${nameOf(question.message)} with ${description}: ` +
      checked.problem,
  );
}

async function fromStdin<T>(
  question: Question<T>,
  options: ThemedOptions,
): Promise<T | null> {
  const line = await (question.readPiped?.() ??
    readPipedLine(question.message, options.signal));
  if (line === null) return null;
  // Not quoted: one line out of step, and it is the password.
  return await accept(question, line, "this line of stdin", options);
}

async function fromPerson<T>(
  question: Question<T>,
  options: ThemedOptions,
  earlier: unknown,
): Promise<T | null> {
  const modes = [BRACKETED_PASTE, ...question.modes ?? []];
  let hasTerminal = false;
  try {
    return await Session.hold(options, modes, (session) => {
      hasTerminal = true;
      return question.ask(session, earlier);
    });
  } catch (error) {
    if (hasTerminal || !(error instanceof NotATerminalError)) throw error;
    if (question.isSecret) return await fromStdin(question, options);
    throw new NotATerminalError(
      `Cannot ask ${nameOf(question.message)} without a terminal: give its ` +
        `answer, or pass { piped: true }. ${error.message}`,
    );
  }
}

export async function pose<T>(
  question: Question<T>,
  options: ThemedOptions,
): Promise<T | null> {
  const { answer, piped, signal } = options;
  signal?.throwIfAborted();
  if (answer !== undefined) {
    const quoted = question.isSecret
      ? "the given secret"
      : Deno.inspect(answer, { depth: 1, breakLength: Infinity });
    return await accept(question, answer, quoted, options);
  }
  const step = stepOf(options);
  const value = (piped || question.readsPipe) && isPiped(options)
    ? await fromStdin(question, options)
    : await fromPerson(question, options, step?.earlier[step.given.length]);
  if (step && value === null) step.hasEnded = true;
  else step?.given.push(question.isSecret ? undefined : value);
  return value;
}
