// The one design that every prompt shares.

import type { Phase } from "../loop/prompt.ts";
import type { Session } from "../loop/session.ts";
import {
  type Frame,
  plainText,
  type Span,
  styled,
  textWidth,
  visibleLines,
} from "../screen/spans.ts";

export type Status = "active" | "answered" | "cancelled";

export function statusOf(answer: unknown, phase: Phase): Status {
  if (phase !== "ended") return "active";
  return answer === undefined || answer === null ? "cancelled" : "answered";
}

/** The mark, the message, and the space that sets an answer apart from it. */
export function heading(
  { look, isPlain }: Session,
  message: string,
  status: Status = "active",
): string {
  // A mark cannot be changed without redrawing.
  const [mark, colour] = status === "active" || isPlain
    ? [look.prefix, look.accent]
    : status === "answered"
    ? [look.answered, look.success]
    : [look.cancelled, look.error];
  const text = String(message).replaceAll("\r\n", "\n");
  const gap = /(^|\s)$/.test(plainText(styled(text))) ? "" : " ";
  return `${mark && `${colour(mark)} `}${
    status === "active" ? look.strong(text) : text
  }\x1b[0m${gap}`;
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

/** Blanks as wide as the mark, which line things up under the message. */
function indent({ look }: Session): string {
  return look.prefix && " ".repeat(textWidth(look.prefix) + 1);
}

/** Adds the line under a question: what is wrong, or else how to go back. */
export function withNote(
  session: Session,
  frame: Frame,
  problem?: string,
): Frame {
  const { look, canGoBack, isPlain } = session;
  const note = problem
    ? look.error(visibleLines(problem.replaceAll("\r\n", "\n")))
    : canGoBack && look.muted(look.words.back);
  if (!note || isPlain) return frame;
  const lines = `\n${note}`.replace(/\n/g, `\n${indent(session)}`);
  return { ...frame, spans: [...frame.spans, ...styled(lines)] };
}
