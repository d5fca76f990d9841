import type { Size } from "../../backend/backend.ts";
import type { Phase } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { countRows, layOut, wrapWords } from "../../screen/layout.ts";
import { questionLength } from "../../screen/region.ts";
import {
  clip,
  type Frame,
  paintLines,
  plainText,
  type Span,
  splitAt,
  styled,
  textWidth,
  visible,
} from "../../screen/spans.ts";
import {
  asking,
  escapeHelp,
  heading,
  statusOf,
  summarised,
  withBusyMark,
} from "../../loop/look.ts";
import type { Row } from "./choices.ts";
import type { MenuKeys } from "./keys.ts";
import { matchedRanges } from "./matcher.ts";
import { type Menu, takesText, valueOf } from "./menu.ts";
import { type MenuState, scrollTop } from "./state.ts";

/** With room for fewer choices than this, a long message scrolls away. */
const FEWEST_ROWS = 5;
/** With fewer cells than this beside the pointer, a label wraps under it. */
const NARROWEST_LABEL = 10;
/** Hints are lined up in a list of this many rows, after labels of as many cells. */
const LONGEST_ALIGNED = 24;
const NEWLINE: Span = { text: "\n" };

export class MenuView {
  readonly #session: Session;
  readonly #menu: Menu;
  readonly #keys: MenuKeys;

  constructor(session: Session, menu: Menu, keys: MenuKeys) {
    this.#keys = keys;
    this.#session = session;
    this.#menu = menu;
  }

  /** How many choices are in view, if none wraps. */
  page(state: MenuState, size: Size): number {
    const { room } = this.#header(state, size);
    return Math.min(this.#menu.pageSize, Math.max(room - 1, 1));
  }

  frame(state: MenuState, size: Size, phase: Phase): Frame {
    if (phase !== "active") return this.#summary(state, size.columns, phase);
    const { header, room } = this.#header(state, size);
    // The window goes first to the whole current choice, then to the footer.
    const current = state.current < 0 ? [] : this.#wrapped(state, size, room);
    const hasFooter = room > current.length;
    const others = room - Math.max(current.length, 1) - Number(hasFooter);
    const page = Math.min(this.#menu.pageSize, Math.max(others, 0) + 1);
    const top = scrollTop(state, page);
    const shown = room === 1 && hasFooter
      ? []
      : state.list.matches.slice(top, top + page);
    const lines = shown.flatMap((_, offset) =>
      top + offset === state.current
        ? current
        : [this.#clip(this.#line(state, top + offset).flat(), size.columns)]
    );
    if (hasFooter) {
      lines.push(this.#clip(styled(this.#footer(state, page)), size.columns));
    }
    const body = lines.flatMap((line) => [NEWLINE, ...line]);
    if (!header) return { spans: body.slice(1) };
    // A screen reader or a magnifier follows the cursor, even a hidden one.
    const above = lines.slice(0, state.current - top).flatMap((
      line,
    ) => [NEWLINE, ...line]);
    return {
      spans: [...header.spans, ...body],
      message: header.message,
      cursor: state.line || shown.length === 0
        ? header.cursor
        : plainText([...header.spans, ...above, NEWLINE]).length,
      clears: state.line?.clears,
    };
  }

  /** The question with the filter, and the rows that it leaves for the rest. */
  #header(state: MenuState, size: Size): { header?: Frame; room: number } {
    if (size.rows === 1) return { room: 1 };
    const head = heading(this.#session, this.#menu.message);
    const { before, after } = state.line?.buffer ??
      { before: state.query, after: "" };
    const typed = asking(head, [{ text: visible(before) }]);
    const asked = {
      ...typed,
      spans: [...typed.spans, { text: visible(after) }],
    };
    const header = this.#session.look.prefix
      ? asked
      : withBusyMark(this.#session, asked);
    const roomBelow = (spans: readonly Span[]): number =>
      size.rows - countRows([...spans, { text: " " }], size.columns);
    const wanted = Math.min(FEWEST_ROWS, state.list.choices.all.length + 1);
    let room = roomBelow(header.spans);
    if (room >= wanted) return { header, room };

    const start = header.message! - questionLength(styled(head), size);
    const question = splitAt(header.spans, start)[1];
    room = roomBelow(question);
    if (room > 0) return { header, room };
    const spans = this.#clip(question, size.columns - 1);
    return {
      header: { spans, cursor: plainText(spans).length },
      room: size.rows - 1,
    };
  }

  /** The rows of the current choice, which is shown whole if `room` allows. */
  #wrapped(state: MenuState, { columns }: Size, room: number): Span[][] {
    const [marks, label] = this.#line(state, state.current);
    const width = textWidth(plainText(marks));
    const hangs = columns - width >= NARROWEST_LABEL;
    const inner = hangs ? columns - width : columns;
    const text = this.#clip(hangs ? label : [...marks, ...label], inner * room);
    const byWords = layOut({ spans: wrapWords(text, inner) }, inner).rows;
    const rows = byWords.length <= room
      ? byWords
      : layOut({ spans: text }, inner).rows.slice(0, room);
    return rows.map((row, at) => [
      ...!hangs ? [] : at === 0 ? marks : [{ text: " ".repeat(width) }],
      ...styled(row.text),
    ]);
  }

  /** What stands before the label, and the label with what follows it. */
  #line(state: MenuState, position: number): [Span[], Span[]] {
    const { look } = this.#session;
    const { choices: { all, hotKeys }, matches, query } = state.list;
    const index = matches[position];
    const { label, key, hint, disabled, isHeading } = all[index];
    const blank = " ".repeat(textWidth(look.pointer));
    if (isHeading) {
      return [[], styled(`${blank} ${look.muted(visible(label))}`)];
    }

    const isCurrent = position === state.current;
    const isFaded = disabled || this.#isLoading(state);
    const colour = isFaded ? look.muted : isCurrent ? look.accent : String;
    const keyLabel = key === undefined ? "" : `${key})`;
    const keyWidth = Math.max(
      ...[...hotKeys.values()].map((each) => textWidth(all[each].key!) + 1),
    );
    const marks = [
      all[matches[0]].isHeading && blank,
      isCurrent ? look.accent(look.pointer) : blank,
      this.#menu.limits &&
      (state.selection.rows.has(all[index])
        ? (disabled ? look.muted : look.success)(look.checked)
        : (isCurrent ? look.accent : look.muted)(look.unchecked)),
      hotKeys.size &&
      look.muted(" ".repeat(keyWidth - textWidth(keyLabel)) + keyLabel),
    ].filter(Boolean).map((mark) => `${mark} `).join("");
    const note = [hint && visible(hint), disabled && look.words.disabled]
      .filter(Boolean).join(" ");
    const gap = note ? this.#gap(state, all[index]) : 0;
    return [styled(marks), [
      ...styled(colour(this.#label(all[index], query))),
      ...styled(note && `${" ".repeat(gap)}${look.muted(note)}`),
    ]];
  }

  /** The cells before a hint, so that those of a short list stand in a column. */
  #gap({ list: { choices: { all } } }: MenuState, row: Row): number {
    const widthOf = ({ label, display = label }: Row): number =>
      textWidth(display);
    const widths = all.length > LONGEST_ALIGNED || !row.hint
      ? []
      : all.filter(({ hint }) => hint).map(widthOf);
    const widest = Math.max(
      ...widths.filter((width) => width <= LONGEST_ALIGNED),
    );
    return 2 + Math.max(widest - widthOf(row), 0);
  }

  /** The label, or the program's own text for it, with the matches set off. */
  #label({ label, display }: Row, query: string): string {
    const { match } = this.#session.look;
    let rest = display === undefined ? [{ text: label }] : styled(display);
    const paint = (spans: readonly Span[]): string =>
      paintLines(spans.map((span) => ({ ...span, text: visible(span.text) })));
    let [painted, at] = ["", 0];
    const ranges = matchedRanges(plainText(rest), query, this.#menu.filter);
    for (const [start, end] of ranges) {
      const [before, from] = splitAt(rest, start - at);
      const [matched, after] = splitAt(from, end - start);
      painted += paint(before) +
        matched.map((span) => match(paint([span]))).join("");
      [rest, at] = [after, end];
    }
    return painted + paint(rest);
  }

  #isLoading({ isListed }: MenuState): boolean {
    return !isListed && this.#menu.source !== undefined;
  }

  #footer(state: MenuState, page: number): string {
    const { look, look: { words } } = this.#session;
    const { limits } = this.#menu;
    const { list: { matches, failure }, current, problem, query } = state;
    const margin = " ".repeat(textWidth(look.pointer) + 1);
    const help = (...parts: (string | false | undefined)[]): string =>
      margin + look.muted(parts.filter(Boolean).join(` ${look.separator} `));
    const escape = escapeHelp(this.#session);
    if (this.#isLoading(state)) {
      return help(words.loading + look.ellipsis, escape);
    }
    const error = problem?.text ||
      failure !== undefined && words.failed(visible(failure)) ||
      state.isLost && words.noMatch;
    if (error) return margin + look.error(error);
    if (matches.length === 0) return help(words.noMatch, escape);
    return help(
      matches.length > page && this.#position(state),
      words.move,
      takesText(this.#menu) && !query && words.filter,
      limits && this.#keys.spaceTicks(state) && words.toggle,
      limits && words.all,
      current >= 0 && !limits && words.choose,
      limits && words.done,
      escape,
    );
  }

  #position(
    { list: { choices: { all }, matches, query }, current }: MenuState,
  ): string {
    // Headings, which show only with no query, are not counted.
    const count = (end: number): number =>
      query.trim() && !this.#menu.source
        ? end
        : matches.slice(0, end).filter((at) => !all[at].isHeading).length;
    return `${count(current + 1)}/${count(matches.length)}`;
  }

  #summary({ answer }: MenuState, columns: number, phase: Phase): Frame {
    const { look } = this.#session;
    const status = statusOf(answer, phase);
    const head = heading(this.#session, this.#menu.message, status);
    if (!answer) return asking(head);
    const own = summarised(this.#session, head, valueOf(this.#menu, answer));
    if (own) return own;
    // No more labels than this could show.
    const labels = answer.slice(0, columns).map(({ label }) => label);
    const chosen = look.accent(visible(labels.join(", ") || look.words.none));
    const { rows } = layOut({ spans: styled(head) }, columns);
    const room = columns - rows.at(-1)!.width;
    // A long question wraps, so that it does not crowd the answer out.
    const width = room >= columns / 4 ? room : columns;
    return asking(head, this.#clip(styled(chosen), width));
  }

  #clip(spans: readonly Span[], columns: number): Span[] {
    return clip(spans, columns, this.#session.look.ellipsis);
  }
}
