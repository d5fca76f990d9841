// Where the cursor may be after a resize. Terminals differ in how they rewrap lines.

import type { Size } from "../backend/backend.ts";
import { graphemes } from "./graphemes.ts";
import type { Cell, Layout } from "./layout.ts";
import { withoutCodes } from "./spans.ts";
import { graphemeWidth } from "./width.ts";

export interface Reflow {
  /**
   * Most terminals wrap all lines anew. After a full row the cursor may be in
   * two cells.
   */
  rewrapped: Cell[];
  /** xterm leaves the lines as they were. */
  kept: Cell;
  /**
   * xterm.js, as in VS Code, may move the cursor in its own way, even above the
   * region. Gives the rows that the cursor may be on, from its row in the
   * window.
   */
  shifted(windowRow?: number): number[];
  /** No terminal leaves the cursor above this row, at any width. */
  highest: number;
}

/** Rows that the terminal's own wrapping joins. */
interface WrappedLine {
  start: number;
  count: number;
  widths: number[];
  /** The index in `widths` that the cursor is at, if it is on this line. */
  cursor?: number;
}

function linesOf({ rows, cursor }: Layout): WrappedLine[] {
  const lines: WrappedLine[] = [];
  rows.forEach(({ text }, index) => {
    if (!rows[index - 1]?.wraps) {
      lines.push({ start: index, count: 0, widths: [] });
    }
    const line = lines.at(-1)!;
    const widths = graphemes(withoutCodes(text)).map(graphemeWidth);
    if (index === cursor.row) {
      let column = 0;
      const before = widths.filter((width) => {
        column += width;
        return column <= cursor.column;
      });
      line.cursor = line.widths.length + before.length;
    }
    line.widths.push(...widths);
    line.count++;
  });
  return lines;
}

/** The cell after these characters, which may be one past the last column. */
function endOf(widths: readonly number[], columns: number): Cell {
  let row = 0;
  let column = 0;
  for (const width of widths) {
    if (column > 0 && column + width > columns) {
      row++;
      column = 0;
    }
    column += width;
  }
  return { row, column };
}

/**
 * The cursor's row after xterm.js rewraps. It works upwards, skips the cursor's
 * line, and moves the cursor by the rows that each other line gains or loses,
 * even a line below.
 */
function shiftedRow(
  lines: WrappedLine[],
  from: number,
  columns: number,
): number {
  return lines.reduceRight((row, { start, count, widths }) => {
    const added = endOf(widths, columns).row + 1 - count;
    const at = added > 0 ? row : from;
    return at >= start && at < start + count ? row : row + added;
  }, from);
}

/**
 * The cursor's possible rows in xterm.js. A window that gets shorter first
 * loses rows below the cursor, and those no longer move it. The room left below
 * the cursor limits how many of our rows were lost. Any smaller number is
 * possible: blank rows go first, and a dragged window rewraps between one loss
 * and the next.
 */
function shiftedRows(
  { rows, cursor }: Layout,
  before: Size,
  after: Size,
  windowRow?: number,
): number[] {
  const below = rows.length - 1 - cursor.row;
  const room = windowRow === undefined ? 0 : after.rows - 1 - windowRow;
  const most = Math.max(Math.min(before.rows - after.rows, below - room), 0);
  return Array.from({ length: most + 1 }, (_, lost) => {
    const left = rows.slice(0, rows.length - lost);
    const lines = linesOf({ rows: left, cursor });
    return shiftedRow(lines, cursor.row, after.columns);
  });
}

/** `shown` is what was on the screen before the window changed. */
export function reflow(shown: Layout, before: Size, after: Size): Reflow {
  const { columns } = after;
  const lines = linesOf(shown);
  const index = lines.findIndex((line) => line.cursor !== undefined);
  const above = lines.slice(0, index)
    .reduce((sum, { widths }) => sum + endOf(widths, columns).row + 1, 0);
  const { widths, cursor } = lines[index];
  const { row, column } = endOf(widths.slice(0, cursor), columns);
  const rewrapped = [{ row: above + row, column }];
  if (column + (widths[cursor!] ?? 1) > columns) {
    rewrapped.push({ row: above + row + 1, column: 0 });
  }
  const kept = {
    row: shown.cursor.row,
    column: Math.min(shown.cursor.column, columns - 1),
  };
  const shifted = (windowRow?: number): number[] =>
    shiftedRows(shown, before, after, windowRow);
  const highest = Math.min(index, ...shifted());
  return { rewrapped, kept, shifted, highest };
}

/** The row to erase from that spares earlier output, however the terminal rewraps. */
export function safestRow({ rewrapped, kept, shifted }: Reflow): number {
  return Math.min(rewrapped[0].row, kept.row, ...shifted());
}
