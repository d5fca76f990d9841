import { layOut } from "../../screen/layout.ts";
import {
  clip,
  endingInCursor,
  type Frame,
  plainText,
  type Span,
  styled,
  visible,
} from "../../screen/spans.ts";
import { textWidth } from "../../screen/width.ts";
import type { Size } from "../../backend/posix/descriptor.ts";
import { type Menu, type MenuState, scrollTop } from "./menu.ts";
import { question } from "../../loop/theme.ts";

interface Geometry {
  /** The question and the filter. Empty in a window of one row. */
  header: Span[];
  /** How many choices are in view. */
  page: number;
  hasFooter: boolean;
}

function blankAs(symbol: string): string {
  return " ".repeat(textWidth(plainText(styled(symbol))));
}

/** Shares out the window: first one choice, then the header, then the rest. */
export function geometry(menu: Menu, state: MenuState, size: Size): Geometry {
  if (size.rows === 1) return { header: [], page: 1, hasFooter: false };
  const whole = [...styled(question(menu.message, menu.theme)), {
    text: visible(state.query),
  }];
  const wanted = layOut(endingInCursor(whole), size.columns).rows.length;
  const fits = wanted <= Math.max(size.rows - 3, 1);
  const left = size.rows - (fits ? wanted : 1);
  const hasFooter = left > 1;
  return {
    header: fits ? whole : clip(whole, size.columns - 1),
    page: Math.min(menu.pageSize, left - Number(hasFooter)),
    hasFooter,
  };
}

function choiceLine(
  menu: Menu,
  state: MenuState,
  position: number,
  keyWidth: number,
): string {
  const { theme, choices } = menu;
  const index = state.matches[position];
  const { label, key, hint, disabled } = choices.all[index];
  const isCurrent = position === state.current;
  const colour = disabled ? theme.muted : isCurrent ? theme.accent : String;
  const box = state.selected[index] ? theme.checked : theme.unchecked;
  const keyLabel = key === undefined ? "" : `${key})`;
  const note = [hint && visible(hint), disabled && "(disabled)"].filter(Boolean)
    .join(" ");
  return [
    isCurrent ? theme.accent(theme.pointer) : blankAs(theme.pointer),
    menu.limits && colour(box),
    keyWidth &&
    theme.muted(" ".repeat(keyWidth - textWidth(keyLabel)) + keyLabel),
    colour(visible(label)),
    note && ` ${theme.muted(note)}`,
  ].filter(Boolean).join(" ");
}

function footer(menu: Menu, state: MenuState, page: number): string {
  const { theme, limits, folded } = menu;
  const { matches, current, problem } = state;
  if (problem) return theme.error(problem);
  if (matches.length === 0) return theme.muted("No match");
  return theme.muted(
    [
      matches.length > page && `${current + 1}/${matches.length}`,
      "↑↓ move",
      folded && "type to filter",
      limits && "space toggle · ctrl+a all",
      limits ? "enter done" : "enter choose",
    ].filter(Boolean).join(" · "),
  );
}

function summary(menu: Menu, { answer }: MenuState, columns: number): Frame {
  const asked = styled(question(menu.message, menu.theme));
  // No more labels than this could show.
  const labels = answer?.slice(0, columns).map((index) =>
    menu.choices.all[index].label
  );
  const chosen = labels
    ? styled(menu.theme.accent(visible(labels.join(", ") || "none")))
    : [];
  const { rows } = layOut({ spans: asked }, columns);
  const room = columns - rows.at(-1)!.width;
  // A long question wraps, so that it does not crowd the answer out.
  return {
    spans: [...asked, ...clip(chosen, room >= columns / 4 ? room : columns)],
  };
}

export function viewMenu(
  menu: Menu,
  state: MenuState,
  size: Size,
  isLast: boolean,
): Frame {
  if (isLast) return summary(menu, state, size.columns);
  const { header, page, hasFooter } = geometry(menu, state, size);
  const top = scrollTop(state, page);
  const keyWidth = [...menu.choices.hotKeys.values()].reduce(
    (widest, index) =>
      Math.max(widest, textWidth(menu.choices.all[index].key!) + 1),
    0,
  );
  const lines = state.matches.slice(top, top + page)
    .map((_, offset) => choiceLine(menu, state, top + offset, keyWidth));
  if (hasFooter) lines.push(footer(menu, state, page));
  const body = lines.flatMap((
    line,
  ) => [{ text: "\n" }, ...clip(styled(line), size.columns)]);
  return {
    spans: header.length > 0 ? [...header, ...body] : body.slice(1),
    cursor: menu.folded && plainText(header).length,
  };
}
