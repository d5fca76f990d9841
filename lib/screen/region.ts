import type { Size } from "../backend/backend.ts";
import {
  type Cell,
  countRows,
  type Layout,
  layOut,
  type Row,
} from "./layout.ts";
import { type Reflow, reflow } from "./reflow.ts";
import {
  type Frame,
  paintLines,
  plainText,
  type Span,
  splitAt,
  withoutCodes,
} from "./spans.ts";

/** The part of the screen that a prompt owns. Methods return what to send. */
export interface Region {
  /** Whether it can take back rows that it has drawn. */
  readonly canErase: boolean;
  /** How many rows the last finished frame took, if they can be erased later. */
  readonly finishedRows?: number;
  /** Brings the screen up to date with a frame. */
  draw(frame: Frame, size: Size): string;
  /** Draws a last frame in full, and moves to a fresh line below it. */
  finish(frame: Frame, size: Size): string;
  /** Where a resize may have left the cursor, if there are rows to erase. */
  reflowed?(before: Size, after: Size): Reflow | undefined;
  /**
   * Makes way for other output, by erasing the region if it can. `row` is where in
   * the region the cursor is, if a resize has moved it.
   */
  vacate(row?: number): string;
  /** Clears the window, so that the next frame is drawn whole at its top. */
  clearScreen?(): string;
  /** Hears that the terminal itself has shown a line of input after the frame. */
  echoed?(): void;
  /** Forgets the drawing, so that the next frame starts at the cursor. */
  forget(): void;
}

export const ERASE_RIGHT = "\x1b[K";
export const ERASE_BELOW = "\x1b[J";
const CLEAR_SCREEN = "\x1b[H\x1b[2J";
const ORIGIN: Cell = { row: 0, column: 0 };

export function moveDown(rows: number): string {
  return rows ? `\x1b[${Math.abs(rows)}${rows > 0 ? "B" : "A"}` : "";
}

function move(from: Cell, to: Cell): string {
  if (from.row === to.row && from.column === to.column) return "";
  const vertical = moveDown(to.row - from.row);
  return `\r${vertical}${to.column ? `\x1b[${to.column}C` : ""}`;
}

/**
 * Moves to a new line only if the cursor is mid-line, so that output without a
 * newline is not overwritten. A row of spaces wraps in just that case.
 */
export function freshLine(columns: number): string {
  return `${" ".repeat(columns)}\r${ERASE_RIGHT}`;
}

function isSame(a: Row, b: Row): boolean {
  return a.text === b.text && a.wraps === b.wraps;
}

/** Goes up some rows, or down if they are negative, and erases from there on. */
export function eraseUp(rows: number): string {
  // Write a space first: tmux saves to its scrollback what is erased from the
  // top left cell.
  return `${moveDown(-rows)}\r ${ERASE_BELOW}\r${ERASE_RIGHT}`;
}

/** The length of a message's last line or, if that is too tall, its last row. */
export function questionLength(message: readonly Span[], size: Size): number {
  const text = plainText(message);
  const line = text.slice(text.lastIndexOf("\n") + 1);
  const { rows } = layOut({ spans: [{ text: line }] }, size.columns);
  if (rows.length <= Math.max(size.rows / 2, 1)) return line.length;
  // With the row before, since the last may hold no more than a blank.
  const end = rows.slice(size.rows > 3 ? -2 : -1);
  return Math.min(
    withoutCodes(end.map((row) => row.text).join("")).length,
    line.length,
  );
}

function footerRows({ spans, footer }: Frame, columns: number): number {
  if (!footer) return 0;
  const start = plainText(spans).length - footer;
  return countRows(splitAt(spans, start)[1], columns);
}

/** A region that is redrawn in place, from the first row that has changed. */
export class LiveRegion implements Region {
  readonly canErase = true;
  finishedRows?: number;
  #clears = 0;
  #rows: readonly Row[] = [];
  #cursor: Cell = ORIGIN;
  /** The first row in view, when the frame is taller than the window. */
  #top = 0;
  /**
   * Set once the start of the message has scrolled away: how many whole lines
   * went and, if part of the next line went too, the length of what is left.
   */
  #spilled?: { readonly lines: number; readonly left?: number };
  readonly #mayWrap: () => boolean;

  /** `mayWrap` tells whether the terminal is sure to wrap where the size says. */
  constructor(mayWrap: () => boolean = () => true) {
    this.#mayWrap = mayWrap;
  }

  reflowed(before: Size, after: Size): Reflow | undefined {
    if (this.#rows.length === 0) return undefined;
    return reflow(
      { rows: [...this.#rows], cursor: this.#cursor },
      before,
      after,
    );
  }

  draw(frame: Frame, size: Size): string {
    let output = "";
    if ((frame.clears ?? 0) > this.#clears) {
      output = this.clearScreen();
      this.#clears = frame.clears!;
    }
    let layout = layOut(this.#inView(frame), size.columns);
    const spill = layout.rows.length > size.rows && this.#spill(frame, size);
    if (spill) {
      output += spill;
      layout = layOut(this.#inView(frame), size.columns);
    }
    const footer = layout.rows.length > size.rows
      ? footerRows(frame, size.columns)
      : 0;
    return output +
      this.#update(this.#scrolled(layout, size.rows, footer), size.columns);
  }

  finish(frame: Frame, size: Size): string {
    if (frame.isGone) {
      this.finishedRows = this.#spilled ? undefined : 0;
      return this.vacate();
    }
    const { spans } = this.#inView(frame);
    this.finishedRows = undefined;
    // Nothing in view can be kept of a long paste, so it needs no layout.
    if (plainText(spans).length > size.columns * size.rows) {
      return this.#overwrite(spans, size);
    }
    const { rows } = layOut({ spans }, size.columns);
    const cursor = { row: rows.length - 1, column: rows.at(-1)!.width };
    const output = this.#update({ rows, cursor }, size.columns);
    if (!this.#spilled) this.finishedRows = rows.length;
    this.forget();
    return `${output}\r\n`;
  }

  vacate(row: number = this.#cursor.row): string {
    if (this.#rows.length === 0) return "";
    this.forget();
    return eraseUp(row);
  }

  clearScreen(): string {
    this.forget();
    return CLEAR_SCREEN;
  }

  forget(): void {
    this.#rows = [];
    this.#cursor = ORIGIN;
  }

  /** Replaces the region with lines that are left to scroll. */
  #overwrite(spans: readonly Span[], { columns }: Size): string {
    return `${this.vacate() || freshLine(columns)}${paintLines(spans)}\n`;
  }

  /** Prints all of the message but its question, once, to make room. */
  #spill({ spans, message = 0 }: Frame, size: Size): string {
    if (this.#spilled) return "";
    const left = questionLength(splitAt(spans, message)[0], size);
    if (left === message) return "";
    const gone = plainText(spans).slice(0, message - left);
    const endsLine = gone.endsWith("\n");
    this.#spilled = {
      lines: gone.split("\n").length - 1,
      left: endsLine ? undefined : left,
    };
    return this.#overwrite(
      splitAt(spans, gone.length - Number(endsLine))[0],
      size,
    );
  }

  /**
   * The frame without what was spilled. That is counted in lines, since the
   * message's last line changes with a search, a hint or the answer.
   */
  #inView(frame: Frame): Frame {
    if (!this.#spilled) return frame;
    const { spans, cursor, message = 0 } = frame;
    const { lines, left = message } = this.#spilled;
    const above = plainText(spans).slice(0, message).split("\n").slice(0, -1)
      .slice(0, lines);
    const start = Math.max(
      above.join("").length + above.length,
      message - left,
    );
    if (start <= 0) return frame;
    return {
      spans: splitAt(spans, start)[1],
      cursor: cursor && Math.max(cursor - start, 0),
    };
  }

  /**
   * The rows that fit the window: those around the cursor, then the footer,
   * which may take up to half the window from them.
   */
  #scrolled(
    { rows, cursor }: Layout,
    windowRows: number,
    footer: number,
  ): Layout {
    const body = rows.length - footer;
    const height = Math.min(
      body,
      Math.max(windowRows - footer, Math.ceil(windowRows / 2)),
    );
    const lowest = Math.min(cursor.row, body - height);
    const top = Math.max(Math.min(this.#top, lowest), cursor.row - height + 1);
    const inView = [
      ...rows.slice(top, top + height),
      ...rows.slice(body, body + windowRows - height),
    ];
    inView[height - 1].wraps = false;
    inView.at(-1)!.wraps = false;
    this.#top = top;
    return { rows: inView, cursor: { ...cursor, row: cursor.row - top } };
  }

  #update({ rows, cursor }: Layout, columns: number): string {
    if (rows.some(({ wraps }) => wraps) && !this.#mayWrap()) {
      for (const row of rows) row.wraps = false;
    }
    const old = this.#rows;
    const last = Math.max(Math.min(old.length, rows.length) - 1, 0);
    let first = 0;
    while (first < last && isSame(old[first], rows[first])) first++;
    const isUnchanged = old.length === rows.length && first === last &&
      isSame(old[last], rows[last]);

    let output = "";
    if (!isUnchanged) {
      const { start, skipped } = this.#startAt(first, rows[first], columns);
      output = start;
      for (let index = first; index < rows.length; index++) {
        const { text, width, wraps } = rows[index];
        output += index === first ? text.slice(skipped) : text;
        // On a full row the cursor is still on the last cell, which would be erased.
        if (width < columns && !(index === first && skipped)) {
          output += ERASE_RIGHT;
        }
        if (!wraps && index < rows.length - 1) output += "\n";
      }
      this.#cursor = { row: rows.length - 1, column: rows.at(-1)!.width };
    }
    output += move(this.#cursor, cursor);
    this.#rows = rows;
    this.#cursor = cursor;
    return output;
  }

  /**
   * Gives the output that prepares to write a row, and how many of its code
   * units are already shown.
   */
  #startAt(
    index: number,
    row: Row,
    columns: number,
  ): { start: string; skipped: number } {
    const old = this.#rows[index];
    if (!old) return { start: freshLine(columns), skipped: 0 };
    const target = { row: index, column: 0 };
    if (index < this.#rows.length - 1) {
      const below = { row: index + 1, column: 0 };
      const start = move(this.#cursor, below) + ERASE_BELOW +
        move(below, target);
      return { start, skipped: 0 };
    }
    const isAppended = this.#cursor.row === index &&
      this.#cursor.column === old.width && row.text.startsWith(old.text) &&
      /^[ -~]?$/.test(row.text.charAt(old.text.length));
    return isAppended
      ? { start: "", skipped: old.text.length }
      : { start: move(this.#cursor, target), skipped: 0 };
  }
}
