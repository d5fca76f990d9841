import type { Cell, Layout, Row } from "./layout.ts";

/** Where the cursor is after a resize, by what terminals do with long lines. */
export interface Reflow {
  /** Most wrap them all anew. */
  rewrapped: Cell;
  /** xterm leaves them as they were. */
  kept: Cell;
  /** xterm.js, as in VS Code, has a way of its own. */
  shifted: Cell;
}

/** The first row and the number of rows of each line. */
function linesOf(rows: readonly Row[]): { start: number; count: number }[] {
  const ends = [...rows.keys()].filter((index) => !rows[index].wraps);
  return ends.map((end, index) => {
    const start = (ends[index - 1] ?? -1) + 1;
    return { start, count: end - start + 1 };
  });
}

/**
 * xterm.js works upwards, skips the line that the cursor is on, and moves the
 * cursor by the rows that any other gains or loses, even one below it.
 */
function shiftedRow(before: Layout, after: Layout): number {
  const [old, next] = [linesOf(before.rows), linesOf(after.rows)];
  return old.reduceRight((row, { start, count }, index) => {
    const added = (next[index]?.count ?? count) - count;
    const at = added > 0 ? row : before.cursor.row;
    return at >= start && at < start + count ? row : row + added;
  }, before.cursor.row);
}

/** `before` is what was in view, and `after` the same frame at the new width. */
export function reflow(
  before: Layout,
  after: Layout,
  columns: number,
  isScrolled: boolean,
): Reflow {
  const kept = {
    row: before.cursor.row,
    column: Math.min(before.cursor.column, columns - 1),
  };
  const row = isScrolled ? kept.row : Math.max(shiftedRow(before, after), 0);
  return { rewrapped: after.cursor, kept, shifted: { ...kept, row } };
}
