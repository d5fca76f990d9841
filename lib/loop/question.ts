// What is asked. Each prompt describes itself as a Question, and `pose` gets the
// answer from wherever it is: the options, a line of stdin, or the person.

import { wipeableCopy } from "../byte_buffer.ts";
import { checkTypes, invalid } from "../check.ts";
import { InvalidValueError, NotATerminalError } from "../errors.ts";
import { isGranted } from "../runtime.ts";
import { plainText, styled } from "../screen/spans.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { abortable } from "../timer.ts";
import {
  clientFor,
  isInCi,
  type SummaryOptions,
  type ThemedOptions,
} from "./options.ts";
import {
  type Asker,
  isPiped,
  nameOf,
  readPiped,
  readPipedLine,
} from "./piped.ts";
import { Session } from "./session.ts";
import { type Draft, hasAsk, Step } from "./step.ts";
import { fullTheme } from "./theme.ts";
import type { Checked, Judging } from "./validate.ts";

/** How long a prompt keeps the terminal while its answer is saved to a history. */
const RECORD_TIMEOUT_MS = 50;

/** An answer is boxed, as it may be any value, even null. */
export type Answered<T> =
  | {
    readonly value: T;
    /** The prompt answered itself, so Esc from a later step must skip it. */
    readonly isUnprompted?: boolean;
  }
  | null
  | undefined;

export interface Question<T, Saved = never> extends Asker {
  /** Which prompt it is, and so what its draft holds. */
  readonly kind: string;
  /** Its answer is never quoted or remembered. */
  readonly isSecret?: boolean;
  /** Whether a piped stdin answers it even without the `piped` option. */
  readonly readsPipe?: boolean;
  /** By default bracketed paste, which keeps a paste from pressing keys. */
  readonly modes?: readonly Mode[];
  /** Applies its rules to the `answer` option, or to a line of stdin. */
  check(given: unknown, judging: Judging): Checked<T> | Promise<Checked<T>>;
  /** The answer under `useDefaults`, where that is not what a blank line gives. */
  defaultAnswer?(judging: Judging): Promise<Checked<T>>;
  /** Takes the line of stdin, where plain text will not do. */
  takePiped?(bytes: Uint8Array): Uint8Array;
  /** Gives a promise if the terminal must be left alone for now. */
  beforeAsking?(): Promise<void> | undefined;
  ask(session: Session, draft: Draft<Saved>): Promise<Answered<T>>;
  /** Saves an answer that a person gave. It must await before it needs a permission. */
  record?(value: T): Promise<void>;
}

/** With nobody to ask again, an answer that breaks the rules is an error. */
async function accept<T>(
  question: Question<T, unknown>,
  given: unknown,
  description: string,
  options: ThemedOptions,
  check = question.check,
): Promise<{ value: T }> {
  const { theme, signal = new AbortController().signal } = options;
  const judging = { words: fullTheme(theme).words, signal };
  const checked = await abortable(check(given, judging), signal);
  if (checked.problem === undefined) return checked;
  throw new InvalidValueError(
    `Cannot answer ${nameOf(question.message)} with ${description}: ` +
      plainText(styled(checked.problem)),
  );
}

function byDefault<T>(
  question: Question<T, unknown>,
  options: ThemedOptions,
): Promise<{ value: T }> {
  const description = "a default, as useDefaults asks";
  const { defaultAnswer } = question;
  return accept(
    question,
    "",
    description,
    options,
    defaultAnswer && ((_, judging) => defaultAnswer(judging)),
  );
}

async function fromStdin<T>(
  question: Question<T, unknown>,
  options: ThemedOptions,
  step?: Step,
): Promise<Answered<T>> {
  // A step that runs again must not take the line of a later one.
  const draft = step?.nextDraft<string | Uint8Array>(`piped ${question.kind}`);
  const line = draft?.saved ??
    await (question.takePiped
      ? readPiped(question, options, question.takePiped)
      : readPipedLine(question, options));
  if (line === null) {
    return options.useDefaults ? await byDefault(question, options) : null;
  }
  if (draft && typeof line === "string") draft.saved = line;
  else if (draft && !draft.saved && line instanceof Uint8Array) {
    draft.saved = wipeableCopy(line);
    step!.place.secrets.push(draft.saved);
  }
  // The error does not quote the line, which may be a password that came too early.
  return await accept(question, line, "this line of stdin", options);
}

async function askIn<T>(
  session: Session,
  question: Question<T, unknown>,
  draft: Draft<unknown>,
  { summary }: SummaryOptions<T>,
): Promise<Answered<T>> {
  const summarise = (value: T): string => {
    const text = summary!(value);
    if (typeof text === "string") return text;
    throw invalid("the result of summary", text, "a string");
  };
  session.summary = summary && summarise;
  const answered = await question.ask(session, draft);
  // A plain prompt cannot redraw its row, so the summary gets a line of its own.
  const line = answered && summary && session.isPlain &&
    summarise(answered.value);
  if (line) session.say(line);
  return answered;
}

function hasUnwatchedTerminal(options: ThemedOptions): boolean {
  using client = clientFor(options);
  return client !== undefined && isInCi(client);
}

async function fromPerson<T>(
  question: Question<T, unknown>,
  options: ThemedOptions & SummaryOptions<T>,
  step?: Step,
): Promise<Answered<T>> {
  if (options.useDefaults && hasUnwatchedTerminal(options)) {
    return await byDefault(question, options);
  }
  const { kind, modes = [BRACKETED_PASTE] } = question;
  const draft = step?.nextDraft(kind) ?? {};
  const readiness = question.beforeAsking?.();
  if (readiness) await readiness;
  let session;
  try {
    session = new Session(options, step);
  } catch (error) {
    if (!(error instanceof NotATerminalError)) throw error;
    if (question.isSecret) return await fromStdin(question, options, step);
    if (options.useDefaults) return await byDefault(question, options);
    throw new NotATerminalError(
      `Cannot ask ${nameOf(question.message)} without a terminal: give its ` +
        `answer, or pass { piped: true }. ${error.message}`,
    );
  }
  let recorded: Promise<void> | undefined;
  const answered = await session.hold(
    modes,
    // Esc may have left the step while this waited for its turn.
    async () =>
      step?.outcome === "left"
        ? null
        : await askIn(session, question, draft, options),
    ({ value }) => {
      recorded = question.record?.(value);
      // Deno asks for a permission only on a free terminal, and Ctrl-C needs
      // one too if the file stays locked.
      if (recorded && isGranted({ name: "write" })) {
        const timeUp = AbortSignal.timeout(RECORD_TIMEOUT_MS);
        return abortable(recorded, timeUp).catch(() => {});
      }
    },
  );
  if (step && !answered?.isUnprompted) step.reentry ??= step.start;
  if (recorded) await recorded;
  return answered;
}

export async function pose<T, Saved = never>(
  question: Question<T, Saved>,
  options: ThemedOptions & SummaryOptions<T>,
): Promise<T | null> {
  checkTypes(options, { summary: "function" });
  const { answer, piped, signal, useDefaults = false } = options;
  if (typeof useDefaults !== "boolean" && useDefaults !== "unattended") {
    throw invalid("useDefaults", useDefaults, 'true, false or "unattended"');
  }
  signal?.throwIfAborted();
  if (answer !== undefined) {
    const quoted = question.isSecret
      ? "the given secret"
      : Deno.inspect(answer, { depth: 1, breakLength: Infinity });
    return (await accept(question, answer, quoted, options)).value;
  }
  if (useDefaults === true) return (await byDefault(question, options)).value;
  const step = Step.of(options);
  const answered = (piped || question.readsPipe) && isPiped(options)
    ? await fromStdin(question, options, step)
    : await fromPerson(question, options, step);
  if (step && hasAsk(options)) {
    if (!answered) step.outcome ??= "cancelled";
    else if (!question.isSecret) step.firstAnswer ??= answered.value;
  }
  return answered ? answered.value : null;
}
