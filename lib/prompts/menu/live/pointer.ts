// Keeps a live menu's list up to date with its query, and its pointer on the
// right choice.

import { type Next, Pending } from "../../../loop/prompt.ts";
import { spinnerFrame } from "../../../loop/spinner.ts";
import { Choices } from "../choices.ts";
import type { List, Lists } from "../source/lists.ts";
import { type Menu, type MenuDraft, startIn, takesText } from "../menu.ts";
import { itemAt, land, type MenuState } from "./state.ts";
import { jump, takesCurrent } from "./typing.ts";

/** Whether choices are arriving, and the spinner has yet to show. */
function isYoung({ growingSince }: List): boolean {
  return growingSince !== undefined && spinnerFrame(growingSince) < 0;
}

export class Pointer {
  readonly #menu: Menu;
  readonly #lists: Lists;
  readonly #earlier: MenuDraft;

  constructor(menu: Menu, lists: Lists, earlier: MenuDraft) {
    this.#menu = menu;
    this.#lists = lists;
    this.#earlier = earlier;
  }

  /** Shows the query's list if it is ready, and otherwise asks for it. */
  catchUp(state: MenuState): MenuState {
    const list = this.#listOf(state);
    return list ? this.#show(state, list) : state;
  }

  /** As `catchUp`. A list that is there from the start never hid the pointer. */
  start(state: MenuState): MenuState {
    return { ...this.catchUp(state), isUnseen: false };
  }

  /** Calls `act` once the query's list has enough in it for the purpose. */
  whenListed(
    state: MenuState,
    purpose: "answer" | "tick" | "other",
    act: (state: MenuState) => Next<MenuState>,
  ): Next<MenuState> {
    const isEnough = (list: List): boolean => {
      if (isYoung(list)) return false;
      if (purpose === "other") return list.matches.length > 0;
      const shown = this.#show(state, list);
      // What was typed may be the label of a choice that is still to come.
      if (shown.isLost) return false;
      if (purpose === "tick") return list.matches.length > 0;
      if (this.#menu.limits && shown.selection.hasUnmet) return false;
      const needsChoice = !this.#menu.limits || takesCurrent(shown);
      return !needsChoice || shown.current >= 0;
    };
    const list = this.#listOf(state);
    if (list && (list.growingSince === undefined || isEnough(list))) {
      return act(this.#show(state, list));
    }
    const reason = purpose === "answer" ? purpose : "list";
    return new Pending(reason, state, async (signal) => {
      const list = await this.#lists.later(
        this.#queryOf(state),
        signal,
        isEnough,
      );
      return act(this.#show(state, list));
    });
  }

  draftOf(state: MenuState): MenuDraft {
    const { query, line, list, current, answer, hasMoved, hasTyped } = state;
    const { ticks } = state.selection;
    if (state.cleared?.pick && !answer) return { ...state.cleared, ticks };
    const earlier = this.#earlier;
    const isSought = hasTyped || earlier.query !== undefined;
    const isOwn = hasMoved ||
      (line ? answer && (hasTyped || earlier.query) : hasTyped);
    return {
      // Only a search needs the query to find the answer again.
      query: !isSought
        ? undefined
        : answer && this.#menu.source.hasOneList
        ? ""
        : query,
      isQueryDone: isSought && (Boolean(answer) || state.isQueryDone),
      pick: isOwn ? itemAt(list, current) : hasTyped ? undefined : earlier.pick,
      ticks,
    };
  }

  /**
   * The query to list. With no filter it is empty, since typing only moves the
   * pointer.
   */
  #queryOf({ query }: MenuState): string {
    return takesText(this.#menu) ? query : "";
  }

  #listOf(state: MenuState): List | undefined {
    const isFinal = state.isListed && state.list.growingSince === undefined;
    return isFinal ? state.list : this.#lists.now(this.#queryOf(state));
  }

  /**
   * With no query, adds the choices ticked in other searches, so that they can
   * be unticked.
   */
  #withSelected({ selection }: MenuState, list: List): List {
    if (this.#menu.source.hasOneList || list.query !== "") return list;
    const { choices: found } = list;
    const others = [...selection.items].filter((item) =>
      found.locate(item, false) < 0
    )
      .map((item) => ({ ...item, key: undefined }));
    if (others.length === 0) return list;
    const choices = new Choices([]);
    for (const item of [...found.all, ...others]) choices.addItem(item);
    return { ...list, choices, matches: [...choices.all.keys()] };
  }

  #show(state: MenuState, given: List): MenuState {
    const list = state.isListed ? given : this.#withSelected(state, given);
    const { isListed, current, top } = state;
    const isSame = isListed && list === state.list;
    const next = isSame
      ? state
      : { ...state, list, isListed: true, selection: state.selection.in(list) };
    // What was typed may be the start of a label that has only now come.
    if (state.isLost) {
      return isSame ? state : jump(next, state.query, state.isQueryDone);
    }
    if (!isListed || current < 0) {
      const start = this.#startOf(state, list);
      return isSame && start.current < 0
        ? state
        : { ...next, ...start, top: 0 };
    }
    if (isSame) return state;
    // More choices have come, perhaps above the current choice.
    const moved = list.matches.indexOf(state.list.matches[current]);
    return { ...next, current: moved, top: top + moved - current };
  }

  /** The position that a new list starts on, and whether the person chose it. */
  #startOf(
    { query, hasTyped, pick }: MenuState,
    list: List,
  ): Pick<MenuState, "current" | "hasMoved" | "isUnseen"> {
    const { source, limits, initial } = this.#menu;
    const bestMatch = { current: land(list, 0), hasMoved: false };
    if (hasTyped && query.trim()) {
      return { ...bestMatch, isUnseen: false };
    }
    const start = startIn(this.#menu, list.choices, pick);
    const isPick = pick !== undefined &&
      start === list.choices.locate(pick, source.hasOneList);
    const hasInitial = !limits && initial.length > 0;
    // A pointer that shows must not jump, so hide it until its first choice has come.
    const isAwaited = pick ? !isPick : hasInitial && start === undefined;
    const mayCome = limits ? isYoung(list) : list.growingSince !== undefined;
    if (isAwaited && mayCome) return { current: -1 };
    const isEarlierQuery = !hasTyped && Boolean(this.#earlier.query);
    if (isEarlierQuery && !isPick) return bestMatch;
    const position = list.matches.indexOf(start ?? -1);
    const current = land(list, position);
    return {
      current,
      hasMoved: isPick && position >= 0,
      // The pointer waited in vain, so an Enter that has come was not meant for here.
      isUnseen: hasInitial && !source.isWhole && current !== position,
    };
  }
}
