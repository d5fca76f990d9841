// The rows that every prompt shares: its heading, its help and its answer.

import { breakBetweenWords } from "../screen/layout.ts";
import {
  type Frame,
  type Notice,
  plainText,
  type Span,
  styled,
  textWidth,
  withCodesOf,
  withoutCodes,
} from "../screen/spans.ts";
import type { Phase } from "./prompt.ts";
import type { Session } from "./session.ts";

export type Status = "active" | "answered" | "cancelled";

export function statusOf(answer: unknown, phase: Phase): Status {
  if (phase !== "ended") return "active";
  return answer === undefined || answer === null ? "cancelled" : "answered";
}

/** The mark in its colour and a space, or nothing if the theme has no such mark. */
function markOf(session: Session, status: Status): string {
  const { theme, isPlain, spinner, isRefusing } = session;
  const paint = (mark: string, colour: (text: string) => string): string =>
    mark && `${colour(mark)} `;
  // A plain prompt is never redrawn, so its mark cannot change.
  if (isPlain) return paint(theme.prefix, theme.accent);
  if (status === "active") {
    const colour = isRefusing && !spinner ? theme.error : theme.accent;
    return paint(theme.prefix && (spinner || theme.prefix), colour);
  }
  if (status === "answered") return paint(theme.answered, theme.success);
  return paint(theme.cancelled, theme.error);
}

/**
 * The mark, the message, and the space that sets an answer apart from it. `after` is
 * more of the question, such as "(y/n) ". Live rows break between words.
 */
export function heading(
  session: Session,
  message: string,
  status: Status = "active",
  after = "",
): string {
  const { theme } = session;
  const mark = markOf(session, status);
  const text = message.replaceAll("\r\n", "\n");
  const gap = /(^|\s)$/.test(plainText(styled(text))) ? "" : " ";
  const shown = status === "active" ? theme.strong(text) : text;
  const question = `${shown}\x1b[0m${gap}${after}`;
  if (session.isPlain) return mark + question;
  const words = withoutCodes(question);
  const broken = breakBetweenWords(words, session.columns, textWidth(mark));
  return mark + withCodesOf(question, broken);
}

/** A question, with what has been typed or answered, and the cursor after it. */
export function asking(head: string, entry: readonly Span[] = []): Frame {
  const asked = styled(head);
  const spans = [...asked, ...entry];
  return {
    spans,
    cursor: plainText(spans).length,
    message: plainText(asked).length,
  };
}

/** The row that an answer leaves, if the program gave a `summary`. */
export function summarised(
  session: Session,
  head: string,
  answer: unknown,
): Frame | undefined {
  const { summary, isPlain, theme } = session;
  if (!summary || isPlain) return undefined;
  const text = summary(answer as never);
  const entry = indented(session, head ? theme.accent(text) : text);
  return { ...asking(head, styled(entry)), isGone: text === "" };
}

/** Lines up the lines after the first under the message. */
export function indented(session: Session, text: string): string {
  return text.replace(/\r?\n/g, `\n${indent(session)}`);
}

/** Blanks as wide as the mark, which line things up under the message. */
function indent({ theme }: Session): string {
  return theme.prefix && " ".repeat(textWidth(theme.prefix) + 1);
}

/** Puts the spinner at the end, for a prompt that has no mark in front to replace. */
export function withSpinner(
  { theme, spinner }: Session,
  frame: Frame,
): Frame {
  if (!spinner) return frame;
  const spans = [...frame.spans, ...styled(` ${theme.accent(spinner)}`)];
  return { ...frame, spans };
}

/** Whether the prompt is visibly busy, so that keys wait. */
function isBusy({ waiting, spinner }: Session): boolean {
  return waiting.since !== undefined && spinner !== undefined;
}

/** The help for Esc, if any. `own` replaces the help for going back. */
export function escapeHelp(session: Session, own?: string): string {
  const { theme: { words }, waiting, canGoBack } = session;
  if (waiting.canStop) return words.stop;
  return isBusy(session) ? "" : own ?? (canGoBack ? words.back : "");
}

/** Names the keys that would do something now. At a busy prompt, that is only Esc. */
export function helpLine(
  session: Session,
  keys: readonly (string | false | undefined)[],
  escape: string = escapeHelp(session),
): string {
  return [...isBusy(session) ? [] : keys, escape].filter(Boolean)
    .join(` ${session.theme.separator} `);
}

/** Adds the line under a question: what is wrong, or else what keys do. */
export function withNote(
  session: Session,
  question: Frame,
  problem?: Notice,
  help: string = escapeHelp(session),
): Frame {
  const { theme, isPlain } = session;
  const frame = isPlain || !theme.prefix
    ? withSpinner(session, question)
    : question;
  if (isPlain) return { ...frame, notice: frame.notice ?? problem };
  const note = problem ? theme.error(problem.text) : help && theme.help(help);
  if (!note) return frame;
  const lines = styled(indented(session, `\n${note}`));
  const footer = plainText(lines).length - 1;
  return { ...frame, spans: [...frame.spans, ...lines], footer };
}
