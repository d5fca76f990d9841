// A live menu's state, and moving about in it.

import type { EditorState } from "../../../editor/state.ts";
import type { PromptState } from "../../../loop/prompt.ts";
import type { Item } from "../choices.ts";
import type { List } from "../source/lists.ts";
import type { Menu, MenuDraft } from "../menu.ts";
import { Selection } from "../selection.ts";

export interface MenuState extends PromptState<readonly Item[]> {
  /** What has been typed: to narrow the list or, with no filter, to jump in it. */
  readonly query: string;
  /** The editor that a filter's query is in. */
  readonly line?: EditorState;
  /** The query has been used, so the next text starts a new query. */
  readonly isQueryDone?: boolean;
  /** The query ends in a Space, which ticks this item if Enter or Space comes next. */
  readonly spaced?: Item;
  /** The menu as it was before Esc cleared its query, for a form that goes back. */
  readonly cleared?: MenuDraft;
  readonly list: List;
  /** Whether `list` belongs to the current query, and not to an earlier query. */
  readonly isListed: boolean;
  /** A position in the list, or -1 when none can be chosen. */
  readonly current: number;
  /** The first position in view. */
  readonly top: number;
  readonly selection: Selection;
  /** Whether the person has gone to a choice since the query changed. */
  readonly hasMoved?: boolean;
  /** The choice that the person last went to, which a cleared query returns to. */
  readonly pick?: Item;
  /** Whether the person has changed the query. */
  readonly hasTyped?: boolean;
  /** The `j`, `k` and `a` just pressed, which may yet begin a label. */
  readonly letters?: { readonly text: string; readonly before: MenuState };
  /** With no filter: no label starts with what has been typed. */
  readonly isLost?: boolean;
}

export function firstState(menu: Menu, earlier: MenuDraft): MenuState {
  return {
    query: earlier.query ?? menu.query,
    isQueryDone: earlier.isQueryDone,
    list: { query: "", choices: menu.source.choices, matches: [] },
    isListed: false,
    current: -1,
    top: 0,
    pick: earlier.pick,
    selection: Selection.of(menu, earlier.ticks),
  };
}

/** Whether the list on view is a search's result for an earlier query. */
export function isLoading({ source }: Menu, { isListed }: MenuState): boolean {
  return !isListed && !source.hasOneList;
}

/** Whether the list is narrowed, or searched, by what has been typed. */
export function hasQuery({ line, query }: MenuState): boolean {
  return line !== undefined && query !== "";
}

export function itemAt(
  { choices, matches }: List,
  position: number,
): Item | undefined {
  return choices.all[matches[position]];
}

/** The state after the person has gone to a position. */
export function movedTo(state: MenuState, position: number): MenuState {
  const pick = itemAt(state.list, position) ?? state.pick;
  return {
    ...state,
    current: position,
    hasMoved: true,
    pick,
    isUnseen: false,
  };
}

/** The nearest position that can be chosen, from `start` in one direction. */
function seek(list: List, start: number, direction: 1 | -1): number {
  for (let at = start; at >= 0 && at < list.matches.length; at += direction) {
    if (!itemAt(list, at)!.disabled) return at;
  }
  return -1;
}

/** As {@linkcode seek}, but tries the other direction if the first has no choice. */
export function land(
  list: List,
  target: number,
  direction: 1 | -1 = 1,
): number {
  const start = Math.max(Math.min(target, list.matches.length - 1), 0);
  const ahead = seek(list, start, direction);
  return ahead >= 0 ? ahead : seek(list, start, direction === 1 ? -1 : 1);
}

/** The first position to show, so that the current one is in view. */
export function scrollTop(
  { top, current, list }: MenuState,
  page: number,
): number {
  // An item to spare on each side shows what comes next, disabled or not.
  const margin = page > 2 ? 1 : 0;
  const near = Math.max(
    Math.min(top, current - margin),
    current + margin - page + 1,
  );
  return Math.max(Math.min(near, list.matches.length - page), 0);
}

/** Gives the position to go to. `page` is how many choices are in view. */
export type Move = (state: MenuState, page: number, wraps: boolean) => number;

function moving(by: 1 | -1): Move {
  return ({ list, current }, _, wraps) => {
    const next = seek(list, current + by, by);
    if (next >= 0) return next;
    return wraps
      ? seek(list, by === 1 ? 0 : list.matches.length - 1, by)
      : current;
  };
}

const up = moving(-1);
const down = moving(1);

export const MOVES: ReadonlyMap<string, Move> = new Map<string, Move>([
  ["up", up],
  ["ctrl+p", up],
  ["shift+tab", up],
  ["k", up],
  ["down", down],
  ["ctrl+n", down],
  ["tab", down],
  ["j", down],
  ["pageup", ({ list, current }, page) => land(list, current - page, -1)],
  ["pagedown", ({ list, current }, page) => land(list, current + page)],
  ["home", ({ list }) => land(list, 0)],
  ["end", ({ list }) => land(list, Infinity, -1)],
]);
