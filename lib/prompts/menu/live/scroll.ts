import { graphemes } from "../../../screen/graphemes.ts";
import {
  plainText,
  type Span,
  splitAt,
  visible,
} from "../../../screen/spans.ts";
import { cellsOf, LONGEST_CELL } from "../../../screen/width.ts";
import type { Range } from "../filter/ranges.ts";

/** How many cells after the last match are wanted, to read it in its context. */
const CONTEXT = 12;

/**
 * Cuts the start off a line, so that its last match shows within `cells`. Gives
 * the line and its shifted matches.
 */
export function scrolledTo(
  line: Span[],
  ranges: readonly Range[],
  cells: number,
  ellipsis: string,
): [Span[], readonly Range[]] {
  const text = plainText(line);
  const end = ranges.at(-1)?.[1] ?? 0;
  const widthOf = (part: string): number => cellsOf(visible(part));
  const ellipsisWidth = cellsOf(ellipsis);
  if (end === 0 || cells <= 2 * ellipsisWidth + 1) return [line, ranges];
  const head = text.slice(Math.max(end - cells * LONGEST_CELL, 0), end);
  const tail = widthOf(text.slice(end, end + CONTEXT * LONGEST_CELL));
  const isInView = head.length === end &&
    widthOf(head) + Math.min(tail, ellipsisWidth) <= cells;
  if (isInView) return [line, ranges];

  let room = cells - ellipsisWidth -
    Math.min(tail, CONTEXT, Math.max(cells >> 2, ellipsisWidth));
  let start = end;
  for (const grapheme of graphemes(head).toReversed()) {
    room -= widthOf(grapheme);
    if (room < 0) break;
    start -= grapheme.length;
  }
  const moved = (at: number): number =>
    Math.max(at - start, 0) + ellipsis.length;
  return [
    [{ text: ellipsis }, ...splitAt(line, start)[1]],
    ranges.filter(([, to]) => to > start)
      .map(([from, to]) => [moved(from), moved(to)]),
  ];
}
