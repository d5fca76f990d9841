// Typing at a live menu that has no filter, which jumps to a label.

import type { Size } from "../../../backend/backend.ts";
import { legacyChord } from "../../../decoder/chords.ts";
import {
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../../../decoder/token.ts";
import type { Next } from "../../../loop/prompt.ts";
import { eraseLast } from "../../../screen/graphemes.ts";
import type { Item } from "../choices.ts";
import { fold, withoutSigns } from "../filter/fold.ts";
import type { MenuState } from "./state.ts";

/** What typing does to a menu: it jumps, or it edits the query of a filter. */
export interface Typing {
  start(state: MenuState): MenuState;
  /** Takes a paste, or a key that the menu has no use for. */
  update(state: MenuState, token: Token, size: Size): Next<MenuState>;
  /** Whether this text continues what has been typed, and so is not a hot key. */
  goesOn(state: MenuState, text: string): boolean;
  /** Whether what has been typed ends where this choice's label does. */
  endsLabel(state: MenuState, item: Item): boolean;
  /** Whether a listed choice has another word to type after the query. */
  hasMoreWords(state: MenuState): boolean;
  /** The state with nothing typed. */
  clear(state: MenuState): MenuState;
  /** Clears the query or flags it as done, as needed after a move or a tick. */
  finishQuery(state: MenuState, hasTicked: boolean): MenuState;
}

/** The query that the next text would be added to. */
export function typedSoFar({ query, isQueryDone }: MenuState): string {
  return isQueryDone ? "" : query;
}

/** Whether Enter in a multiSelect takes the current choice, and not the ticks. */
export function takesCurrent(state: MenuState): boolean {
  return state.selection.items.size === 0 && typedSoFar(state).trim() !== "";
}

/** A label as it stands goes first, so that "env" is reached behind ".env". */
function firstStartingWith({ list }: MenuState, text: string): number {
  const start = fold(text);
  const find = (spell: (label: string) => string): number =>
    list.choices.all.findIndex(({ label, disabled }) =>
      !disabled && fold(spell(label)).trimStart().startsWith(start)
    );
  const found = find(String);
  return found >= 0 ? found : find(withoutSigns);
}

export function jump(
  state: MenuState,
  query: string,
  isQueryDone = false,
): MenuState {
  const found = query === "" ? state.current : firstStartingWith(state, query);
  return {
    ...state,
    query,
    isQueryDone,
    letters: undefined,
    isLost: found < 0,
    current: found < 0 ? state.current : found,
    hasTyped: true,
    hasMoved: false,
    isUnseen: state.isUnseen && query === "",
  };
}

export const JUMPING: Typing = {
  start: (state) => ({ ...state, query: "" }),

  update(state, token) {
    // A paste is a whole name, and presses no key.
    if (isPaste(token)) return jump(state, pastedText(token).trim(), true);
    const key = pressOf(token)!;
    const chord = legacyChord(key);
    if (state.query && chord === "backspace") {
      return jump(state, eraseLast(state.query));
    }
    if (state.query && /^(ctrl\+[uw]|(alt|ctrl)\+backspace)$/.test(chord)) {
      return jump(state, "");
    }
    const { letters } = state;
    if (
      letters && key.text &&
      firstStartingWith(state, letters.text + key.text) >= 0
    ) {
      return jump(letters.before, letters.text + key.text);
    }
    const query = (typedSoFar(state) + key.text).trimStart();
    return key.text && query ? jump(state, query) : state;
  },

  goesOn: (state, text) => firstStartingWith(state, state.query + text) >= 0,
  endsLabel: ({ query }, { label }) =>
    [label, withoutSigns(label)].some((name) =>
      fold(query).trim() === fold(name).trim()
    ),
  hasMoreWords: (state) => JUMPING.goesOn(state, " "),
  clear: (state) => jump(state, ""),
  finishQuery: (state) => ({ ...state, query: "", isLost: false }),
};
