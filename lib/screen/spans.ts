import { graphemes } from "./graphemes.ts";
import { graphemeWidth, textWidth } from "./width.ts";

/** Text in one style. Its controls are only ever shown, never obeyed. */
export interface Span {
  readonly text: string;
  /** SGR sequences. */
  readonly style?: string;
}

/** What a prompt wants on the screen. */
export interface Frame {
  readonly spans: readonly Span[];
  /** An index into the joined text. Without one, the cursor rests at the start. */
  readonly cursor?: number;
  /** How many times the screen should have been cleared by now. */
  readonly clears?: number;
}

/** Controls, lone surrogates, and what reorders or breaks a line. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;
// deno-lint-ignore no-control-regex
const SGR = /(\x1b\[[\d;:]*m)/;

/** Spells out whatever a terminal would obey, line breaks and tabs too. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x80
      ? `^${String.fromCharCode(code ^ 0x40)}`
      : `<U+${code.toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** As {@linkcode visible}, but leaves line breaks and tabs to do their work. */
export function visibleLines(text: string): string {
  return text.replace(/[^\t\n]+/g, visible);
}

/** Splits text that may carry colour. Any other sequence stays text. */
export function styled(text: string): Span[] {
  const spans: Span[] = [];
  let style = "";
  text.split(SGR).forEach((part, index) => {
    if (index % 2 === 0) spans.push({ text: part, style });
    else if (part === "\x1b[0m" || part === "\x1b[m") style = "";
    // A repeat outdoes its earlier self, which keeps the style short.
    else style = style.replace(part, "") + part;
  });
  return spans.filter((span) => span.text !== "");
}

export function paint(text: string, style?: string): string {
  return style && text ? `${style}${text}\x1b[0m` : text;
}

/** What to send for spans, where the terminal may do the wrapping alone. */
export function paintLines(spans: readonly Span[], hasColour = true): string {
  return spans.map(({ text, style }) =>
    paint(visibleLines(text), hasColour ? style : "")
  ).join("");
}

export function plainText(spans: readonly Span[]): string {
  return spans.map((span) => span.text).join("");
}

/** A frame with the cursor after the last span. */
export function endingInCursor(spans: readonly Span[]): Frame {
  return { spans, cursor: plainText(spans).length };
}

/** Makes spans one row of at most `columns` cells, with "…" for what is cut. */
export function clip(spans: readonly Span[], columns: number): Span[] {
  // No cell takes this many code units, so a huge label costs no more.
  const enough = (columns + 1) * 32;
  const shown = spans.map(({ text, style }) => ({
    text: visible(text.slice(0, enough)),
    style,
  }));
  if (textWidth(plainText(shown)) <= columns) return shown;
  let room = columns - 1;
  const kept = shown.map(({ text, style }) => ({
    text: graphemes(text).filter((next) => (room -= graphemeWidth(next)) >= 0)
      .join(""),
    style,
  }));
  return [...kept, { text: "…" }];
}
