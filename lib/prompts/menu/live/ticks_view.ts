// The row that names a multiSelect's ticks, while some of them are out of view.

import type { FullTheme } from "../../../loop/theme.ts";
import { type Item, shownText } from "../choices.ts";
import { itemAt, type MenuState } from "./state.ts";

/** The count and the labels, those out of view first. Undefined if all are in view. */
export function ticksOutOfView(
  { selection: { items }, list }: MenuState,
  top: number,
  length: number,
  { words }: FullTheme,
  columns: number,
): string | undefined {
  const inView = Array.from({ length }, (_, at) => itemAt(list, top + at)!)
    .filter((item) => items.has(item));
  // Each label takes a cell at least, so no more than these could show.
  const hidden = items.values().filter((item) => !inView.includes(item))
    .take(columns).toArray();
  if (hidden.length === 0) return undefined;
  return `${words.selected(items.size)}: ${labelsOf([...hidden, ...inView])}`;
}

export function labelsOf(items: readonly Item[]): string {
  return items.map(({ label }) => shownText(label)).join(", ");
}
