// Where the cursor may be after a resize, by what terminals do with long lines.

import type { Size } from "../backend/backend.ts";
import { graphemes } from "./graphemes.ts";
import type { Cell, Layout } from "./layout.ts";
import { withoutCodes } from "./spans.ts";
import { graphemeWidth } from "./width.ts";

export interface Reflow {
  /** Most wrap all lines anew. After a full row there are two places to be. */
  rewrapped: Cell[];
  /** xterm leaves them as they were. */
  kept: Cell;
  /**
   * xterm.js, as in VS Code, has a way of its own, which may take it above the
   * region. These are the rows that it may be on, given its row in the window.
   */
  shifted(windowRow?: number): number[];
  /** No terminal can have it above this row, at whatever width. */
  highest: number;
}

/** Rows that the terminal's own wrapping joins. */
interface Line {
  start: number;
  count: number;
  widths: number[];
  /** The index in `widths` that the cursor is at, if it is on this line. */
  cursor?: number;
}

function linesOf({ rows, cursor }: Layout): Line[] {
  const lines: Line[] = [];
  rows.forEach(({ text }, index) => {
    if (!rows[index - 1]?.wraps) {
      lines.push({ start: index, count: 0, widths: [] });
    }
    const line = lines.at(-1)!;
    const widths = graphemes(withoutCodes(text)).map(graphemeWidth);
    if (index === cursor.row) {
      let column = 0;
      const before = widths.filter((width) =>
        (column += width) <= cursor.column
      );
      line.cursor = line.widths.length + before.length;
    }
    line.widths.push(...widths);
    line.count++;
  });
  return lines;
}

/** The cell after these characters, which may be one past the last column. */
function endOf(widths: readonly number[], columns: number): Cell {
  let [row, column] = [0, 0];
  for (const width of widths) {
    if (column > 0 && column + width > columns) [row, column] = [row + 1, 0];
    column += width;
  }
  return { row, column };
}

/**
 * xterm.js works upwards, skips the line that the cursor is on, and moves the
 * cursor by the rows that any other gains or loses, even one below it.
 */
function shiftedRow(lines: Line[], from: number, columns: number): number {
  return lines.reduceRight((row, { start, count, widths }) => {
    const added = endOf(widths, columns).row + 1 - count;
    const at = added > 0 ? row : from;
    return at >= start && at < start + count ? row : row + added;
  }, from);
}

/**
 * A lower window first loses rows below the cursor, which then move it no more.
 * The room left below it limits how many were ours. Any fewer is possible: blank
 * rows go first, and a dragged window rewraps between one loss and the next.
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

/** The row that erases no earlier output, whichever way the terminal has. */
export function safestRow({ rewrapped, kept, shifted }: Reflow): number {
  return Math.min(rewrapped[0].row, kept.row, ...shifted());
}
