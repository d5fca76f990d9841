// What is asked. Each prompt describes itself as a Question, and `pose` gets the
// answer from wherever it is: the options, a line of stdin, or the person.

import { InvalidValueError, NotATerminalError } from "../errors.ts";
import type { ThemedOptions } from "./options.ts";
import { isPiped, nameOf, readPipedLine } from "./piped.ts";
import { Session } from "./session.ts";
import { stepOf } from "./step.ts";
import { lookOf } from "./theme.ts";
import type { Checked, Judging } from "./validate.ts";
import { plainText, styled } from "../screen/spans.ts";
import { abortable } from "../timer.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";

export interface Question<T> {
  readonly message: string;
  /** Its answer is never quoted or remembered. */
  readonly isSecret?: boolean;
  /** Whether a piped stdin answers it even without the `piped` option. */
  readonly readsPipe?: boolean;
  /** Beside bracketed paste, which keeps a paste from pressing keys. */
  readonly modes?: readonly Mode[];
  /** Applies its rules to the `answer` option, or to a line of stdin. */
  check(given: unknown, judging: Judging): Checked<T> | Promise<Checked<T>>;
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

/** With nobody to ask again, an answer that breaks the rules is an error. */
async function accept<T>(
  question: Question<T>,
  given: unknown,
  description: string,
  options: ThemedOptions,
): Promise<T> {
  const { theme, signal = new AbortController().signal } = options;
  const judging = { words: lookOf(theme).words, signal };
  const checked = await abortable(question.check(given, judging), signal);
  if (checked.problem === undefined) return checked.value;
  throw new InvalidValueError(
    `Cannot answer ${nameOf(question.message)} with ${description}: ` +
      plainText(styled(checked.problem)),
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
  let opened;
  try {
    opened = new Session(options);
  } catch (error) {
    if (!(error instanceof NotATerminalError)) throw error;
    if (question.isSecret) return await fromStdin(question, options);
    throw new NotATerminalError(
      `Cannot ask ${nameOf(question.message)} without a terminal: give its ` +
        `answer, or pass { piped: true }. ${error.message}`,
    );
  }
  using session = opened;
  return await session.hold(modes, () => question.ask(session, earlier));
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
