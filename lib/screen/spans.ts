// deno-lint-ignore-file no-control-regex

import { visible, visibleLines } from "../../ffi/visible.ts";
import { graphemes } from "./graphemes.ts";
import { Style } from "./style.ts";
import { cellsOf, graphemeWidth, LONGEST_CELL, TAB_STOP } from "./width.ts";

export { visible, visibleLines };

/** Text in one style. Its controls are only ever shown, never obeyed. */
export interface Span {
  readonly text: string;
  /** SGR sequences, and perhaps the start of a link. */
  readonly style?: string;
  /** A code that takes no room, to send before the text. */
  readonly code?: string;
}

/** Text to be written once. Only a new object writes the same text again. */
export interface Notice {
  readonly text: string;
}

/** What a prompt wants on the screen. */
export interface Frame {
  readonly spans: readonly Span[];
  /** An index into the joined text. Without one, the cursor rests at the start. */
  readonly cursor?: number;
  /** The length of the message at the start, which may scroll away to make room. */
  readonly message?: number;
  /** The length of the whole lines at the end, which stay in view as the rest scrolls. */
  readonly footer?: number;
  /** A last frame that leaves no row. */
  readonly isGone?: boolean;
  /** How many times the screen should have been cleared by now. */
  readonly clears?: number;
  /** For plain output: a new notice is written, and then the frame again below it. */
  readonly notice?: Notice;
}

const SGR = /(\x1b\[[\d;:]*m)/;
/** SGR; OSC; a cursor's shape; what `tput sgr0` adds; readline's brackets; isolates. */
const CODES =
  /(\x1b\[[\d;:]*m|\x1b\]\d+;[^\0-\x1f\x7f-\x9f]*(?:\x07|\x1b\\)|\x1b\[\d* q|\x1b\(B|[\x01\x02\x0f\u2066-\u2069])/;
/**
 * Bidi isolates keep a name from reordering the sentence around it, even in
 * plain output.
 */
const ISOLATE = /^[\u2066-\u2069]/;
const ISOLATE_END = "\u2069";
const LINK = /^\x1b\]8;[^;]*;(?=[^\x07\x1b])/;
const LINK_END = "\x1b]8;;\x1b\\";
/** Shell integration: FinalTerm's codes, VS Code's, and the working directory. */
const SHELL_INTEGRATION = /^\x1b\](133|633|7);/;
/** A title or a cursor's shape counts only between readline's brackets. */
const BRACKETED = /^\x1b(\][012];|\[\d* q)/;

/** The text with a space for each line break. Breaks at either end are dropped. */
export function onOneLine(text: string): string {
  const lines = text.split(/\r\n?|\n/);
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1)
    .join(" ");
}

/**
 * Splits text into spans at the codes that a shell prompt may carry. Other
 * codes stay text.
 */
export function styled(text: string, codes: RegExp = CODES): Span[] {
  const spans: Span[] = [];
  const colours = new Style();
  let link = "";
  let isBracketed = false;
  let isolates = 0;
  text.split(codes).forEach((part, index) => {
    if (index % 2 === 0) spans.push({ text: part, style: `${colours}${link}` });
    else if (part.endsWith("m")) colours.apply(part);
    else if (part.startsWith("\x1b]8;")) link = LINK.test(part) ? part : "";
    else if (part === "\x01" || part === "\x02") isBracketed = part === "\x01";
    else if (ISOLATE.test(part)) {
      isolates = part === ISOLATE_END
        ? Math.max(isolates - 1, 0)
        : isolates + 1;
      spans.push({ text: "", code: part });
    } else if (
      SHELL_INTEGRATION.test(part) || isBracketed && BRACKETED.test(part)
    ) {
      spans.push({ text: "", code: part });
    } else if (part.length > 3) {
      spans.push({ text: part, style: `${colours}${link}` });
    }
  });
  // Close open isolates, which would reorder the answer too.
  spans.push({ text: "", code: ISOLATE_END.repeat(isolates) });
  return spans.filter((span) => span.text !== "" || span.code);
}

/** As {@linkcode styled}, but with colour alone. */
export function coloured(text: string): Span[] {
  return styled(text, SGR);
}

/** The text that shows of what `paint` made. */
export function withoutCodes(painted: string): string {
  return painted.split(CODES).filter((_, index) => index % 2 === 0).join("");
}

/** The same codes among other text, as long as what `withoutCodes` gives. */
export function withCodesOf(painted: string, text: string): string {
  let end = 0;
  return painted.split(CODES).map((part, index) => {
    if (index % 2 === 1) return part;
    end += part.length;
    return text.slice(end - part.length, end);
  }).join("");
}

export function paint(text: string, style?: string): string {
  if (!style || !text) return text;
  return `${style}${text}\x1b[0m${style.includes("\x1b]8;") ? LINK_END : ""}`;
}

/** What to send for spans, where the terminal may do the wrapping alone. */
export function paintLines(spans: readonly Span[], hasCodes = true): string {
  return spans.map(({ text, style, code = "" }) =>
    hasCodes
      ? code + paint(visibleLines(text), style)
      : (ISOLATE.test(code) ? code : "") + visibleLines(text)
  ).join("");
}

/** The spans before an index into their joined text, and those from it on. */
export function splitAt(
  spans: readonly Span[],
  index: number,
): [Span[], Span[]] {
  const before: Span[] = [];
  const after: Span[] = [];
  for (const span of spans) {
    const { text, style } = span;
    if (index <= 0) after.push(span);
    else before.push({ ...span, text: text.slice(0, index) });
    if (index > 0 && index < text.length) {
      after.push({ text: text.slice(index), style });
    }
    index -= text.length;
  }
  return [before, after];
}

export function plainText(spans: readonly Span[]): string {
  return spans.map((span) => span.text).join("");
}

/** The same styles over other text of the same length. */
export function withText(spans: readonly Span[], text: string): Span[] {
  let end = 0;
  return spans.map((span) => {
    const start = end;
    end += span.text.length;
    return { ...span, text: text.slice(start, end) };
  });
}

/** Makes spans one row of at most `columns` cells, with an ellipsis if any is cut. */
export function clip(
  spans: readonly Span[],
  columns: number,
  ellipsis = "…",
): Span[] {
  // So that a huge label costs no more than one that fills the row.
  const enough = (columns + 1) * LONGEST_CELL;
  const shown = spans.map((span) => ({
    ...span,
    text: visible(span.text.slice(0, enough)),
  }));
  if (cellsOf(plainText(shown)) <= columns) return shown;
  const ending = cellsOf(ellipsis) < columns ? ellipsis : "";
  let room = columns - cellsOf(ending);
  const fits = (grapheme: string): boolean => {
    room -= graphemeWidth(grapheme);
    return room >= 0;
  };
  const kept = shown.map((span) => ({
    ...span,
    text: graphemes(span.text).filter(fits).join(""),
  }));
  return [...kept, { text: ending }];
}

/**
 * The cells that text takes on a terminal. Colours and links take none, and of
 * several lines the widest counts.
 *
 * @example
 * ```ts
 * import { textWidth } from "@ttykit/ttykit";
 *
 * textWidth("\x1b[1m日本\x1b[0m go"); // 7
 * ```
 */
export function textWidth(text: string): number {
  const widthOf = (line: string): number =>
    line.split("\t").reduce(
      (width, part, index) =>
        (index > 0 ? width + TAB_STOP - width % TAB_STOP : 0) +
        cellsOf(visible(part)),
      0,
    );
  return plainText(styled(text)).split(/\r?\n/)
    .reduce((widest, line) => Math.max(widest, widthOf(line)), 0);
}
