import type { Size } from "../../../backend/backend.ts";
import {
  asking,
  escapeHelp,
  heading,
  helpLine,
  statusOf,
  summarised,
  withSpinner,
} from "../../../loop/rows.ts";
import type { Phase } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import { countRows, layOut, wrapLines } from "../../../screen/layout.ts";
import { questionLength } from "../../../screen/region.ts";
import {
  clip,
  type Frame,
  plainText,
  type Span,
  splitAt,
  styled,
  textWidth,
  visible,
} from "../../../screen/spans.ts";
import { ChoiceView } from "./choice_view.ts";
import type { MenuKeys } from "./keys.ts";
import { type Menu, pageSizeOf, takesText, valueOf } from "../menu.ts";
import { hasQuery, isLoading, type MenuState, scrollTop } from "./state.ts";
import { labelsOf, ticksOutOfView } from "./ticks_view.ts";
import { takesCurrent } from "./typing.ts";

/** With room for fewer choices than this, a long message scrolls away. */
const FEWEST_ROWS = 5;
const NEWLINE: Span = { text: "\n" };

/** The first position in view, and the rows of each choice from there on. */
interface Page {
  readonly top: number;
  readonly shown: Span[][][];
}

export class MenuView {
  readonly #session: Session;
  readonly #menu: Menu;
  readonly #keys: MenuKeys;
  readonly #choice: ChoiceView;

  constructor(session: Session, menu: Menu, keys: MenuKeys) {
    this.#keys = keys;
    this.#choice = new ChoiceView(session, menu);
    this.#session = session;
    this.#menu = menu;
  }

  /** How many choices are in view, if none wraps. */
  page(state: MenuState, size: Size): number {
    const { room } = this.#header(state, size);
    return Math.min(pageSizeOf(this.#menu, size.rows), Math.max(room - 1, 1));
  }

  frame(state: MenuState, size: Size, phase: Phase): Frame {
    if (phase !== "active") return this.#summary(state, size.columns, phase);
    const { header, room } = this.#header(state, size);
    const { top, shown, below } = this.#body(state, room, size);
    const lines = [...shown.flat(), ...below];
    const body = lines.flatMap((line) => [NEWLINE, ...line]);
    if (!header) return { spans: body.slice(1) };
    // Put the cursor on the current choice: screen readers and magnifiers
    // follow it, even when it is hidden.
    const above = shown.slice(0, Math.max(state.current - top, 0)).flat()
      .flatMap((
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

  /** The window goes first to the whole current choice, then to the rows below. */
  #body(
    state: MenuState,
    room: number,
    size: Size,
  ): Page & { below: Span[][] } {
    const { theme } = this.#session;
    const { columns } = size;
    const current = state.current < 0
      ? []
      : this.#choice.wrapped(state, columns, room);
    const spare = room - current.length;
    // A message from `validate` wraps, so that it shows whole. Help may be cut.
    const problem = state.problem?.text
      ? wrapLines(styled(this.#footer(state, 0)), columns)
      : undefined;
    const pageAbove = (rows: number): Page =>
      this.#inView(state, current, room - Math.min(rows, spare), size);
    const ticksBeside = ({ top, shown }: Page): string | undefined =>
      ticksOutOfView(state, top, shown.length, theme, columns);

    const footerRows = problem?.length ?? 1;
    const fullPage = pageAbove(footerRows);
    const page = ticksBeside(fullPage) ? pageAbove(footerRows + 1) : fullPage;
    const ticks = ticksBeside(page);
    const row = (text: string): Span[] => this.#clip(styled(text), columns);
    const ticksRows = ticks ? [row(this.#margin + theme.success(ticks))] : [];
    const below = problem
      ? [...problem, ...ticksRows]
      : [...ticksRows, row(this.#footer(state, page.shown.length))];
    return { ...page, below: below.slice(0, spare) };
  }

  get #margin(): string {
    return " ".repeat(textWidth(this.#session.theme.pointer) + 1);
  }

  /** As many choices as fit in `room` rows around the current one. */
  #inView(
    state: MenuState,
    current: Span[][],
    room: number,
    { columns, rows }: Size,
  ): Page {
    const drawn = new Map([[state.current, current]]);
    const rowsAt = (position: number): Span[][] =>
      drawn.get(position) ??
        drawn.set(position, this.#choice.clipped(state, position, columns)).get(
          position,
        )!;
    const most = Math.min(
      pageSizeOf(this.#menu, rows),
      state.list.matches.length,
      room,
    );
    for (let page = most; true; page--) {
      const top = scrollTop(state, page);
      const shown = Array.from({ length: page }, (_, at) => rowsAt(top + at));
      if (shown.flat().length <= room) return { top, shown };
    }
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
    const header = this.#session.theme.prefix
      ? asked
      : withSpinner(this.#session, asked);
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

  #footer(state: MenuState, page: number): string {
    const { theme, theme: { words } } = this.#session;
    const { limits } = this.#menu;
    const {
      list: { choices, matches, failure, growingSince, isCut },
      current,
      problem,
      query,
    } = state;
    const margin = this.#margin;
    // Say that Esc clears only where the person may expect it to go back.
    const clear = this.#session.canGoBack ? words.clear : "";
    const escape = escapeHelp(
      this.#session,
      hasQuery(state) ? clear : undefined,
    );
    const status = (text: string): string =>
      margin +
      theme.help(escape ? `${text} ${theme.separator} ${escape}` : text);
    if (isLoading(this.#menu, state)) {
      return status(words.loading + theme.ellipsis);
    }
    const error = problem?.text ||
      failure !== undefined && words.failed(visible(failure)) ||
      state.isLost && words.noMatch;
    if (error) {
      return margin + theme.error(error).replace(/\r?\n/g, `\n${margin}`);
    }
    const more = growingSince === undefined ? "" : theme.ellipsis;
    const cut = isCut && words.cut(choices.all.length);
    if (matches.length === 0) {
      const none = more ? words.loading + more : words.noMatch;
      return status(cut ? `${none} ${theme.separator} ${cut}` : none);
    }
    return margin + theme.help(helpLine(this.#session, [
      (more || matches.length > page) && this.#position(state) + more,
      cut,
      // First, so that a narrow window still says what Enter has come to mean.
      limits && takesCurrent(state) && current >= 0 && words.choose,
      words.move,
      takesText(this.#menu) && !query && words.filter,
      limits && this.#tickHelp(state),
      limits && words.all,
      current >= 0 && !limits && words.choose,
      limits && !takesCurrent(state) && words.done,
    ], escape));
  }

  #tickHelp(state: MenuState): string | false {
    const { toggle, toggleWithTab } = this.#session.theme.words;
    if (this.#keys.spaceTicks(state)) return toggle;
    return this.#keys.tabTicks(state) && state.current >= 0 && toggleWithTab;
  }

  #position(
    { list: { choices: { headings }, matches, query }, current }: MenuState,
  ): string {
    // Headings, which show only with no query, are not counted.
    const count = (end: number): number => {
      if (query.trim() && this.#menu.source.hasOneList) return end;
      return end - headings.filter((at) => at < end).length;
    };
    return `${count(current + 1)}/${count(matches.length)}`;
  }

  #summary({ answer }: MenuState, columns: number, phase: Phase): Frame {
    const { theme } = this.#session;
    const status = statusOf(answer, phase);
    const head = heading(this.#session, this.#menu.message, status);
    if (!answer) return asking(head);
    const own = summarised(this.#session, head, valueOf(this.#menu, answer));
    if (own) return own;
    // Each label takes a cell at least, so no more than these could show.
    const labels = labelsOf(answer.slice(0, columns));
    const chosen = theme.accent(labels || visible(theme.words.none));
    const { rows } = layOut({ spans: styled(head) }, columns);
    const room = columns - rows.at(-1)!.width;
    // A long question wraps, so that it does not crowd the answer out.
    const width = room >= columns / 4 ? room : columns;
    return asking(head, this.#clip(styled(chosen), width));
  }

  #clip(spans: readonly Span[], columns: number): Span[] {
    return clip(spans, columns, this.#session.theme.ellipsis);
  }
}
