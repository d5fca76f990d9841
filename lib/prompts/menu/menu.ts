// A menu's state, and what keys do to it. Its looks are in view.ts.

import { plainByte, plainChord } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { restOf } from "../../input/habit.ts";
import { ESCAPE, type PromptState } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { eraseLast } from "../../screen/graphemes.ts";
import type { Choices, ChoiceSource, Row } from "./choices.ts";
import type { Filter } from "./matcher.ts";
import { countProblem, type Rules } from "./rules.ts";

/** What stays the same while a menu is shown. */
export interface Menu {
  readonly message: string;
  /** Empty if there is a source. */
  readonly choices: Choices;
  readonly source?: ChoiceSource;
  readonly filter: Filter;
  readonly pageSize: number;
  /** The values that are current or selected at first. */
  readonly initial: readonly unknown[];
  readonly limits?: Rules["limits"];
  /** Aborts when the call ends. */
  readonly ended: AbortSignal;
}

export interface MenuState extends PromptState<readonly Row[]> {
  readonly choices: Choices;
  readonly query: string;
  /** The query that `matches` belongs to, which may lag behind. */
  readonly listed?: string;
  /** The indexes of the rows to show. */
  readonly matches: readonly number[];
  /** A position in `matches`, or -1 when none can be chosen. */
  readonly current: number;
  /** The first position in view. */
  readonly top: number;
  /** 1 for each selected choice, by index. */
  readonly selected: Uint8Array;
  /** Whether an arrow key has been pressed since the query changed. */
  readonly hasMoved?: boolean;
  /** Why the source gave no choices for `listed`. */
  readonly failure?: string;
}

type List = Pick<MenuState, "choices" | "matches">;

/** The nearest position that can be chosen, from `start` in one direction. */
function seek({ choices, matches }: List, start: number, step: 1 | -1): number {
  for (let at = start; at >= 0 && at < matches.length; at += step) {
    if (!choices.all[matches[at]].disabled) return at;
  }
  return -1;
}

/** As {@linkcode seek}, but turns back rather than fail. */
function land(list: List, target: number, step: 1 | -1): number {
  const start = Math.max(Math.min(target, list.matches.length - 1), 0);
  const ahead = seek(list, start, step);
  return ahead >= 0 ? ahead : seek(list, start, step === 1 ? -1 : 1);
}

/** Shows a list for the current query, from the first choice or from `start`. */
export function withList(state: MenuState, list: List, start = 0): MenuState {
  const current = land(list, start, 1);
  return { ...state, ...list, listed: state.query, current, top: 0 };
}

export function initialState(menu: Menu): MenuState {
  const { choices, limits, source } = menu;
  const { indexes } = choices.find(menu.initial);
  const selected = new Uint8Array(choices.all.length);
  if (limits) indexes.forEach((index) => selected[index] = 1);
  const list = { choices, matches: [...choices.all.keys()] };
  const blank = { ...list, query: "", current: -1, top: 0, selected };
  return source ? blank : withList(blank, list, limits ? 0 : indexes[0]);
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

export function takesText({ filter, source }: Menu): boolean {
  return Boolean(filter || source);
}

/** The query after a key, if the key is one that edits it. */
export function editQuery(query: string, key: KeyEvent): string | undefined {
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

function moveFor(
  state: MenuState,
  chord: string,
  page: number,
): number | undefined {
  const { matches, current } = state;
  const last = matches.length - 1;
  const step = (by: 1 | -1): number => {
    const next = seek(state, current + by, by);
    return next >= 0 ? next : seek(state, by === 1 ? 0 : last, by);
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
      return land(state, current - page, -1);
    case "pagedown":
      return land(state, current + page, 1);
    case "home":
      return seek(state, 0, 1);
    case "end":
      return seek(state, last, -1);
  }
}

/** The keys of one menu. All but `cancel` need a list that fits the query. */
export class MenuKeys {
  readonly #session: Session;
  readonly #menu: Menu;

  constructor(session: Session, menu: Menu) {
    this.#session = session;
    this.#menu = menu;
  }

  cancel(state: MenuState, key: KeyEvent): MenuState | undefined {
    if (key.name === "escape") return { ...state, ...ESCAPE };
    const isEnd = plainByte(key) === this.#session.chars.EOF && !state.query;
    return isEnd ? { ...state, answer: null } : undefined;
  }

  hotKey(state: MenuState, key: KeyEvent): MenuState | undefined {
    const { hotKeys, all } = state.choices;
    // With Caps Lock on, "Q" is still the key for "q".
    const index = hotKeys.get(plainChord(key)) ??
      (key.text && !takesText(this.#menu) ? hotKeys.get(key.name) : undefined);
    if (index === undefined || all[index].disabled) return undefined;
    if (!this.#menu.limits) {
      const habit = key.name === "enter" ? undefined : restOf(key.name);
      return { ...state, answer: [all[index]], habit };
    }
    const position = state.matches.indexOf(index);
    const current = position < 0 ? state.current : position;
    return this.#toggle({ ...state, current }, [index]);
  }

  /** In a filter, Space is text unless it is plain which choice is meant. */
  spaceToggles({ query, hasMoved, matches }: MenuState): boolean {
    return query === "" || Boolean(hasMoved) || matches.length === 1;
  }

  /** `page` is how many choices are in view. */
  press(state: MenuState, key: KeyEvent, page: number): MenuState {
    const { matches, current } = state;
    const chord = plainChord(key);
    if (key.name === "enter") return this.#submit(state);
    if (this.#menu.limits && chord === "space") {
      return this.#toggle(state, current < 0 ? [] : [matches[current]]);
    }
    if (this.#menu.limits && (chord === "ctrl+a" || chord === "a")) {
      return this.#toggle(state, matches);
    }
    const next = moveFor(state, chord, page);
    if (next === undefined) return state;
    const top = scrollTop(state, page);
    return { ...state, top, current: next, hasMoved: true };
  }

  #countProblem(count: number): string | undefined {
    return countProblem(this.#menu, count, this.#session.look.words);
  }

  /** Selects all of these or, if they all are already, none. */
  #toggle(state: MenuState, indexes: readonly number[]): MenuState {
    const free = indexes.filter((index) => !state.choices.all[index].disabled);
    const value = free.every((index) => state.selected[index]) ? 0 : 1;
    const selected = state.selected.slice();
    for (const index of free) selected[index] = value;
    const count = selected.reduce((sum, bit) => sum + bit, 0);
    return value && count > this.#menu.limits!.max
      ? { ...state, problem: { text: this.#countProblem(count)! } }
      : { ...state, selected };
  }

  #submit(state: MenuState): MenuState {
    const { choices: { all }, matches, current, selected } = state;
    if (!this.#menu.limits) {
      return current < 0
        ? state
        : { ...state, answer: [all[matches[current]]] };
    }
    const answer = all.filter((_, index) => selected[index]);
    const problem = this.#countProblem(answer.length);
    return problem
      ? { ...state, problem: { text: problem } }
      : { ...state, answer };
  }
}
