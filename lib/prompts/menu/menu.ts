// What keys do to a menu. Its looks are in menu_view.ts.

import { plainByte, plainChord } from "../../decoder/chords.ts";
import {
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../../decoder/token.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { eraseLast } from "../../screen/graphemes.ts";
import { type Choices, fold } from "./choices.ts";
import type { PromptState } from "../../loop/prompt.ts";
import type { Theme } from "../../loop/theme.ts";

/** What stays the same while a menu is shown. */
export interface Menu {
  readonly message: string;
  readonly choices: Choices;
  readonly theme: Theme;
  readonly pageSize: number;
  /** The indexes that are current or selected at first. */
  readonly initial: readonly number[];
  /** The labels as the filter sees them, if there is a filter. */
  readonly folded?: readonly string[];
  /** How many may be selected, if this is a multiSelect. */
  readonly limits?: { readonly min: number; readonly max: number };
}

/** The answer is the indexes of the chosen. */
export interface MenuState extends PromptState<readonly number[]> {
  readonly query: string;
  /** The indexes of the choices that the query lets through. */
  readonly matches: readonly number[];
  /** A position in `matches`, or -1 when none can be chosen. */
  readonly current: number;
  /** The first position in view. */
  readonly top: number;
  /** 1 for each selected choice, by index. */
  readonly selected: Uint8Array;
  readonly problem?: string;
}

/** The nearest position that can be chosen, from `start` in one direction. */
function seek(
  { choices }: Menu,
  matches: readonly number[],
  start: number,
  step: 1 | -1,
): number {
  for (let at = start; at >= 0 && at < matches.length; at += step) {
    if (!choices.all[matches[at]].disabled) return at;
  }
  return -1;
}

/** As {@linkcode seek}, but turns back rather than fail. */
function land(
  menu: Menu,
  matches: readonly number[],
  target: number,
  step: 1 | -1,
): number {
  const start = Math.max(Math.min(target, matches.length - 1), 0);
  const ahead = seek(menu, matches, start, step);
  return ahead >= 0 ? ahead : seek(menu, matches, start, step === 1 ? -1 : 1);
}

export function initialState(menu: Menu): MenuState {
  const matches = [...menu.choices.all.keys()];
  const selected = new Uint8Array(matches.length);
  if (menu.limits) menu.initial.forEach((index) => selected[index] = 1);
  const current = land(
    menu,
    matches,
    menu.limits ? 0 : menu.initial[0] ?? 0,
    1,
  );
  return { query: "", matches, current, top: 0, selected };
}

/** The first position to show, so that the current one is in view. */
export function scrollTop(
  { top, current, matches }: MenuState,
  page: number,
): number {
  // A row to spare on each side shows what comes next, disabled or not.
  const margin = page > 2 ? 1 : 0;
  const near = Math.max(
    Math.min(top, current - margin),
    current + margin - page + 1,
  );
  return Math.max(Math.min(near, matches.length - page), 0);
}

function selectedIndexes(selected: Uint8Array): number[] {
  return [...selected.keys()].filter((index) => selected[index]);
}

/** What is wrong with selecting this many, if anything. */
export function countProblem(
  { limits }: Menu,
  count: number,
): string | undefined {
  if (limits && count < limits.min) return `Select at least ${limits.min}.`;
  if (limits && count > limits.max) return `Select at most ${limits.max}.`;
}

function withQuery(menu: Menu, state: MenuState, query: string): MenuState {
  const folded = menu.folded!;
  const wanted = fold(query);
  const matches: number[] = [];
  if (wanted.includes(fold(state.query))) {
    for (const index of state.matches) {
      if (folded[index].includes(wanted)) matches.push(index);
    }
  } else {
    for (let index = 0; index < folded.length; index++) {
      if (folded[index].includes(wanted)) matches.push(index);
    }
  }
  return {
    ...state,
    query,
    matches,
    current: land(menu, matches, 0, 1),
    top: 0,
  };
}

/** Selects all of these or, if they all are already, none. */
function toggle(
  menu: Menu,
  state: MenuState,
  indexes: readonly number[],
): MenuState {
  const free = indexes.filter((index) => !menu.choices.all[index].disabled);
  const value = free.every((index) => state.selected[index]) ? 0 : 1;
  const selected = state.selected.slice();
  for (const index of free) selected[index] = value;
  const count = selected.reduce((sum, bit) => sum + bit, 0);
  return value && count > menu.limits!.max
    ? { ...state, problem: countProblem(menu, count) }
    : { ...state, selected };
}

function submit(menu: Menu, state: MenuState): MenuState {
  if (!menu.limits) {
    const index = state.matches[state.current];
    return index === undefined ? state : { ...state, answer: [index] };
  }
  const answer = selectedIndexes(state.selected);
  const problem = countProblem(menu, answer.length);
  return problem ? { ...state, problem } : { ...state, answer };
}

function pressHotKey(
  menu: Menu,
  state: MenuState,
  key: KeyEvent,
): MenuState | undefined {
  // Once a filter has been started, letters belong to it.
  if (state.query && key.text) return undefined;
  const { hotKeys, all } = menu.choices;
  // With Caps Lock on, "Q" is still the key for "q".
  const index = hotKeys.get(plainChord(key)) ??
    (key.text && !menu.folded ? hotKeys.get(key.name) : undefined);
  if (index === undefined || all[index].disabled) return undefined;
  if (!menu.limits) return { ...state, answer: [index] };
  const position = state.matches.indexOf(index);
  const current = position < 0 ? state.current : position;
  return toggle(menu, { ...state, current }, [index]);
}

function moveFor(
  menu: Menu,
  state: MenuState,
  chord: string,
  page: number,
): number | undefined {
  const { matches, current } = state;
  const last = matches.length - 1;
  const step = (by: 1 | -1): number => {
    const next = seek(menu, matches, current + by, by);
    return next >= 0 ? next : seek(menu, matches, by === 1 ? 0 : last, by);
  };
  switch (chord) {
    case "up":
    case "ctrl+p":
    case "shift+tab":
    case "k":
      return step(-1);
    case "down":
    case "ctrl+n":
    case "tab":
    case "j":
      return step(1);
    case "pageup":
      return land(menu, matches, current - page, -1);
    case "pagedown":
      return land(menu, matches, current + page, 1);
    case "home":
      return seek(menu, matches, 0, 1);
    case "end":
      return seek(menu, matches, last, -1);
  }
}

function editQuery(query: string, key: KeyEvent): string | undefined {
  switch (plainChord(key)) {
    case "backspace":
      return eraseLast(query);
    case "ctrl+w":
    case "alt+backspace":
      return query.replace(/\S*\s*$/, "");
    case "ctrl+u":
      return "";
    default:
      return key.text ? query + key.text : undefined;
  }
}

function press(
  menu: Menu,
  state: MenuState,
  key: KeyEvent,
  page: number,
): MenuState {
  const chord = plainChord(key);
  if (key.name === "enter") return submit(menu, state);
  if (menu.limits && chord === "space") {
    const { matches, current } = state;
    return toggle(menu, state, current < 0 ? [] : [matches[current]]);
  }
  const query = menu.folded && editQuery(state.query, key);
  if (query !== undefined) return withQuery(menu, state, query);
  if (menu.limits && (chord === "ctrl+a" || chord === "a")) {
    return toggle(menu, state, state.matches);
  }
  const current = moveFor(menu, state, chord, page);
  return current === undefined ? state : { ...state, current };
}

/** `page` is how many choices are in view, and `eof` the person's Ctrl-D. */
export function updateMenu(
  menu: Menu,
  previous: MenuState,
  token: Token,
  { page, eof }: { page: number; eof: number | null },
): MenuState {
  const state = {
    ...previous,
    problem: undefined,
    top: scrollTop(previous, page),
  };
  if (isPaste(token) && menu.folded) {
    const pasted = pastedText(token).replace(/^\n+|\n+$/g, "");
    return withQuery(menu, state, state.query + pasted);
  }
  const key = pressOf(token);
  if (!key) return previous;
  const isCancel = key.name === "escape" ||
    plainByte(key) === eof && !state.query;
  return pressHotKey(menu, state, key) ??
    (isCancel ? { ...state, answer: null } : press(menu, state, key, page));
}
