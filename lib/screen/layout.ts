// From frames to cells: text is broken into rows here, and redrawn by region.ts.

import { graphemes } from "./graphemes.ts";
import {
  type Frame,
  paint,
  plainText,
  type Span,
  styled,
  visible,
  withText,
} from "./spans.ts";
import { cellsOf, graphemeWidth, TAB_STOP } from "./width.ts";

/** One row of the window. */
export interface Row {
  /** What to send, with its colours. */
  text: string;
  width: number;
  /** Whether the terminal's own wrapping leads on to the next row. */
  wraps: boolean;
}

/** A cell, from 0. */
export interface Cell {
  row: number;
  column: number;
}

export interface Layout {
  rows: Row[];
  cursor: Cell;
}

/**
 * Matches plain ASCII, or other text with the letter that it may modify, or a
 * control.
 */
const PIECES = /([ -~]+(?![^\0-\x9f]))|([ -~]?[^\0-\x9f]+)|[^]/g;

class Typesetter implements Layout {
  readonly rows: Row[] = [{ text: "", width: 0, wraps: false }];
  cursor: Cell = { row: 0, column: 0 };
  readonly #columns: number;
  #row: Row = this.rows[0];
  /** Text for the current row that has yet to be painted. */
  #run = "";
  #style?: string;
  /** The cursor goes on whatever comes next, which may be on the next row. */
  #isCursorNext = false;

  constructor(columns: number) {
    this.#columns = columns;
  }

  putCursorNext(): void {
    this.#isCursorNext = true;
  }

  addCode(code: string): void {
    this.#row.text += code;
  }

  add(text: string, style?: string): void {
    this.#style = style;
    for (const [piece, ascii, other] of text.matchAll(PIECES)) {
      if (ascii) this.#addAscii(ascii);
      else if (other) this.#addGraphemes(visible(other));
      else if (piece === "\t") this.#addTab();
      else if (piece !== "\n") this.#addAscii(visible(piece));
      else {
        this.endLine();
        this.#newRow(false);
      }
    }
    this.#paintRun();
  }

  endLine(): void {
    if (!this.#isCursorNext) return;
    // After a full row only a character makes the terminal open the next.
    if (this.#row.width >= this.#columns) this.#put(" ", 1);
    else this.#put("", 0);
    this.#paintRun();
  }

  #addAscii(text: string): void {
    let start = 0;
    while (start < text.length) {
      const part = text.slice(start, start + this.#room());
      this.#put(part, part.length);
      start += part.length;
    }
  }

  #addGraphemes(text: string): void {
    for (const next of graphemes(text)) this.#put(next, graphemeWidth(next));
  }

  #addTab(): void {
    const column = this.#columns - this.#room();
    const width = Math.min(TAB_STOP - column % TAB_STOP, this.#room());
    this.#put(" ".repeat(width), width);
  }

  /** The cells left in this row, or in the next if this one is full. */
  #room(): number {
    const left = this.#columns - this.#row.width;
    return left > 0 ? left : this.#columns;
  }

  #put(text: string, width: number): void {
    const used = this.#row.width;
    if (used > 0 && width > 0 && used + width > this.#columns) {
      this.#newRow(true);
    }
    if (this.#isCursorNext && this.#row.width < this.#columns) {
      this.cursor = { row: this.rows.length - 1, column: this.#row.width };
      this.#isCursorNext = false;
    }
    this.#run += text;
    this.#row.width += width;
  }

  #newRow(wraps: boolean): void {
    this.#paintRun();
    this.#row.wraps = wraps;
    this.#row = { text: "", width: 0, wraps: false };
    this.rows.push(this.#row);
  }

  #paintRun(): void {
    this.#row.text += paint(this.#run, this.#style);
    this.#run = "";
  }
}

/** Breaks a frame into rows, just where the terminal would. */
export function layOut(frame: Frame, columns: number): Layout {
  const typesetter = new Typesetter(columns);
  let untilCursor = frame.cursor ?? -1;
  for (const { text, style, code } of frame.spans) {
    if (code) typesetter.addCode(code);
    const containsCursor = untilCursor >= 0 && untilCursor < text.length;
    if (containsCursor) {
      typesetter.add(text.slice(0, untilCursor), style);
      typesetter.putCursorNext();
    }
    typesetter.add(containsCursor ? text.slice(untilCursor) : text, style);
    untilCursor -= text.length;
  }
  if (untilCursor === 0) typesetter.putCursorNext();
  typesetter.endLine();
  return typesetter;
}

export function countRows(spans: readonly Span[], columns: number): number {
  return layOut({ spans }, columns).rows.length;
}

/** Spans cut at their line breaks. */
export function splitLines(spans: readonly Span[]): Span[][] {
  const lines: Span[][] = [[]];
  for (const span of spans) {
    const [first, ...others] = span.text.split(/\r?\n/);
    lines.at(-1)!.push({ ...span, text: first });
    for (const text of others) lines.push([{ text, style: span.style }]);
  }
  return lines;
}

export function joinLines(lines: readonly Span[][]): Span[] {
  return lines.flatMap((line, at) => at > 0 ? [{ text: "\n" }, ...line] : line);
}

/** The rows that text takes when it is broken between words. */
export function wrapLines(spans: readonly Span[], columns: number): Span[][] {
  return splitLines(spans).flatMap((line) =>
    layOut({ spans: wrapWords(line, columns) }, columns).rows
      .map(({ text }) => styled(text))
  );
}

/** One line of spans, broken as `breakBetweenWords` does. */
export function wrapWords(spans: readonly Span[], columns: number): Span[] {
  return withText(spans, breakBetweenWords(plainText(spans), columns));
}

/**
 * Turns each space whose next word will not fit into a line break. `start` is the
 * column where the text begins.
 */
export function breakBetweenWords(
  text: string,
  columns: number,
  start = 0,
): string {
  let column = start;
  let hasWord = false;
  return text.replace(/([ \n]?)([^ \n]*)/g, (all, gap, word) => {
    const width = cellsOf(visible(word));
    const isOver = column + gap.length + width > columns;
    const breaks = gap === "\n" || gap === " " && hasWord && isOver;
    column = breaks ? width : column + gap.length + width;
    hasWord = word !== "" || hasWord && !breaks;
    // A word that is longer than a row runs on.
    if (column > columns) column = (column - 1) % columns + 1;
    return breaks ? `\n${word}` : all;
  });
}

/** As `wrapLines`, but a word that is longer than a row stays whole, and alone. */
export function wrapKeepingWords(
  spans: readonly Span[],
  columns: number,
): Span[][] {
  return splitLines(spans).flatMap((line) => {
    // With its tabs and controls as they show.
    const shown = styled(layOut({ spans: line }, Infinity).rows[0].text);
    const text = plainText(shown).replace(
      /([^ ]+)( (?=.))?/g,
      (all, word, gap) => gap && cellsOf(word) > columns ? `${word}\n` : all,
    );
    return splitLines(withText(shown, breakBetweenWords(text, columns)));
  });
}
