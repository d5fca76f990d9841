// Draws one choice of a live menu.

import type { Session } from "../../../loop/session.ts";
import { layOut, splitLines, wrapWords } from "../../../screen/layout.ts";
import {
  clip,
  paintLines,
  plainText,
  type Span,
  splitAt,
  styled,
  textWidth,
  visible,
} from "../../../screen/spans.ts";
import { type Item, untabbed } from "../choices.ts";
import { matchedRanges, type Range } from "../filter/ranges.ts";
import { termsOf } from "../filter/terms.ts";
import type { Menu } from "../menu.ts";
import { scrolledTo } from "./scroll.ts";
import { isLoading, itemAt, type MenuState } from "./state.ts";

/** With fewer cells than this beside the pointer, a label wraps under it. */
const NARROWEST_LABEL = 10;
/** Hints are lined up among the choices this near the current choice. */
const NEIGHBOURS = 100;
/** With fewer cells than this left for hints, they are not lined up. */
const NARROWEST_HINT = 16;
const HINT_GAP = 2;

/** The label, or the program's own text for it, which may have several lines. */
function linesOf({ label, display }: Item): Span[][] {
  return typeof display !== "string"
    ? [[{ text: untabbed(label) }]]
    : splitLines(styled(untabbed(display)));
}

const labelWidths = new WeakMap<Item, number>();

function labelWidthOf(item: Item): number {
  if (!labelWidths.has(item)) {
    labelWidths.set(item, textWidth(plainText(linesOf(item)[0])));
  }
  return labelWidths.get(item)!;
}

/** How many cells come before each hint, if a column of them fits in `cells`. */
function hintColumn(
  { list, current }: MenuState,
  cells: number,
): number | undefined {
  let column = 0;
  let longest = 0;
  for (let at = current - NEIGHBOURS; at <= current + NEIGHBOURS; at++) {
    const item = itemAt(list, at);
    if (!item?.hint) continue;
    column = Math.max(column, labelWidthOf(item) + HINT_GAP);
    longest = Math.max(longest, String(item.hint).length);
  }
  return column + Math.min(longest, NARROWEST_HINT) <= cells
    ? column
    : undefined;
}

/** Reverse video needs no colour, and shows on light and dark backgrounds. */
function reversed(spans: readonly Span[]): Span[] {
  return spans.map((span) => ({
    ...span,
    style: `${span.style ?? ""}\x1b[7m`,
  }));
}

export class ChoiceView {
  readonly #session: Session;
  readonly #menu: Menu;

  constructor(session: Session, menu: Menu) {
    this.#session = session;
    this.#menu = menu;
  }

  /** The rows of a choice, each cut to the window. */
  clipped(state: MenuState, position: number, columns: number): Span[][] {
    const gutter = this.#gutter(state, position);
    const blanks = { text: " ".repeat(textWidth(plainText(gutter))) };
    return this.#lines(
      state,
      position,
      columns - blanks.text.length,
      columns - blanks.text.length,
    ).map((
      line,
      at,
    ) => this.#clip([...at === 0 ? gutter : [blanks], ...line], columns));
  }

  /** The rows of the current choice, which is shown whole if `room` allows. */
  wrapped(state: MenuState, columns: number, room: number): Span[][] {
    const gutter = this.#gutter(state, state.current);
    const width = textWidth(plainText(gutter));
    const hangs = columns - width >= NARROWEST_LABEL;
    const inner = hangs ? columns - width : columns;
    const cells = inner * room - (hangs ? 0 : width);
    const rows = this.#lines(state, state.current, cells, columns - width)
      .flatMap(
        (line, at) => {
          const text = this.#clip(
            hangs || at > 0 ? line : [...gutter, ...line],
            inner * room,
          );
          const byWords = layOut({ spans: wrapWords(text, inner) }, inner).rows;
          return byWords.length <= room
            ? byWords
            : layOut({ spans: text }, inner).rows;
        },
      );
    return rows.slice(0, room).map((row, at) => [
      ...!hangs ? [] : at === 0 ? gutter : [{ text: " ".repeat(width) }],
      ...styled(row.text),
    ]);
  }

  /** What stands before the label: the pointer, the box and the hot key. */
  #gutter(state: MenuState, position: number): Span[] {
    const { theme } = this.#session;
    const { choices: { all, hotKeys }, matches } = state.list;
    const { key, isHeading } = all[matches[position]];
    const blank = " ".repeat(textWidth(theme.pointer));
    const pointer = position === state.current
      ? theme.accent(theme.pointer)
      : blank;
    const keyLabel = key === undefined ? "" : `${key})`;
    const keyWidth = Math.max(
      ...[...hotKeys.values()].map((each) => textWidth(all[each].key!) + 1),
    );
    const gutter = isHeading ? [pointer, this.#box(state, position)] : [
      all[matches[0]].isHeading && blank,
      pointer,
      this.#box(state, position),
      hotKeys.size &&
      theme.muted(" ".repeat(keyWidth - textWidth(keyLabel)) + keyLabel),
    ];
    return styled(gutter.filter(Boolean).map((part) => `${part} `).join(""));
  }

  #box(
    { list, selection, current, spaced }: MenuState,
    position: number,
  ): string {
    const { theme } = this.#session;
    const item = list.choices.all[list.matches[position]];
    if (!this.#menu.limits || item.isHeading && item.disabled) return "";
    // Enter would tick it, which must not come as a surprise.
    if (spaced && position === current) {
      return theme.accent(theme.partlyChecked);
    }
    const members = list.choices.membersOf(item);
    const ticked = members.filter((each) => selection.items.has(each)).length;
    if (ticked === 0) {
      return (position === current ? theme.accent : theme.muted)(
        theme.unchecked,
      );
    }
    const colour = item.disabled ? theme.muted : theme.success;
    return colour(
      ticked === members.length ? theme.checked : theme.partlyChecked,
    );
  }

  /** The label with what follows it, scrolled so that matches are within `cells`. */
  #lines(
    state: MenuState,
    position: number,
    cells: number,
    rowCells: number,
  ): Span[][] {
    const { theme } = this.#session;
    const { choices: { all, hasDisplays }, matches, query } = state.list;
    const item = all[matches[position]];
    const { disabled, isHeading } = item;
    const hint = item.hint ? untabbed(String(item.hint)) : "";
    const isFaded = disabled || isLoading(this.#menu, state);
    const colour = isFaded
      ? theme.muted
      : position === state.current
      ? theme.accent
      : String;
    const terms = termsOf(isHeading ? "" : query);
    const isFuzzy = this.#menu.filter === "fuzzy";
    const shown = (line: Span[], ranges: Range[], room: number): string =>
      this.#withMatches(...scrolledTo(line, ranges, room, theme.ellipsis));
    return linesOf(item).map((line, at) => {
      const ranges = matchedRanges(
        terms,
        isFuzzy,
        plainText(line),
        at ? "" : hint,
      );
      // A match in the hint gets at least half of the row.
      const most = ranges.hint.length > 0 ? cells >> 1 : cells;
      const whole = colour(shown(line, ranges.label, most));
      const isCut = most < cells && textWidth(`${whole}  ${hint}`) > cells;
      const label = isCut ? paintLines(this.#clip(styled(whole), most)) : whole;
      // Use reverse video, since an accent would be lost among the program's
      // own colours.
      const spans = position === state.current && hasDisplays
        ? reversed(styled(label))
        : styled(label);
      if (at > 0) return spans;
      const column = hint ? hintColumn(state, rowCells) : undefined;
      const showsHint = column !== undefined || position === state.current ||
        ranges.hint.length > 0;
      const gap = " ".repeat(
        Math.max((column ?? 0) - textWidth(label), HINT_GAP),
      );
      const room = ranges.hint.length && cells - textWidth(label + gap);
      const note = [
        showsHint && shown([{ text: hint }], ranges.hint, room),
        disabled && !isHeading && theme.words.disabled,
      ].filter(Boolean).join(" ");
      return [...spans, ...styled(note && gap + theme.muted(note))];
    });
  }

  #withMatches(line: Span[], ranges: readonly Range[]): string {
    const { match } = this.#session.theme;
    const paint = (spans: readonly Span[]): string =>
      paintLines(spans.map((span) => ({ ...span, text: visible(span.text) })));
    let painted = "";
    let rest = line;
    let at = 0;
    for (const [start, end] of ranges) {
      const [before, from] = splitAt(rest, start - at);
      const [matched, after] = splitAt(from, end - start);
      painted += paint(before) +
        matched.map((span) => match(paint([span]))).join("");
      rest = after;
      at = end;
    }
    return painted + paint(rest);
  }

  #clip(spans: readonly Span[], columns: number): Span[] {
    return clip(spans, columns, this.#session.theme.ellipsis);
  }
}
