// What a menu's own keys do. Each needs a list that fits the query.

import { legacyChord, smallLetterOf } from "../../../decoder/chords.ts";
import { chordOf } from "../../../decoder/key_event.ts";
import type { KeyEvent } from "../../../decoder/types.ts";
import { restOf } from "../../../input/habit.ts";
import type { Next } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import { isFree, type Item } from "../choices.ts";
import { withoutSigns } from "../filter/fold.ts";
import { type Menu, takesText } from "../menu.ts";
import { countProblem, submitted } from "../rules.ts";
import {
  hasQuery,
  itemAt,
  type MenuState,
  movedTo,
  MOVES,
  scrollTop,
} from "./state.ts";
import { takesCurrent, typedSoFar, type Typing } from "./typing.ts";

/** `page` is how many choices are in view. Undefined leaves the key to typing. */
export type MenuCommand = (
  state: MenuState,
  page: number,
) => Next<MenuState> | undefined;

/** An input method's space is Space too. */
export function isSpace({ text }: KeyEvent): boolean {
  return text === " " || text === "\u3000";
}

/** The chord of a capital's small letter, or of Space for Shift-Space. */
function withoutShift(key: KeyEvent): string {
  return key.text === " " ? "space" : legacyChord(smallLetterOf(key) ?? key);
}

/** The ASCII key for a full-width character of an input method, such as "２". */
function narrowed(key: KeyEvent): KeyEvent {
  if (!/^[\uff01-\uff5e]$/.test(key.text)) return key;
  const text = key.text.normalize("NFKC");
  const name = text.toLowerCase();
  const narrow = { ...key, name, text, sequence: text, shift: name !== text };
  return { ...narrow, chord: chordOf(narrow) };
}

export class MenuKeys {
  readonly #session: Session;
  readonly #menu: Menu;
  readonly #typing: Typing;

  constructor(session: Session, menu: Menu, typing: Typing) {
    this.#session = session;
    this.#menu = menu;
    this.#typing = typing;
  }

  commandFor(state: MenuState, key: KeyEvent): MenuCommand | undefined {
    const { limits } = this.#menu;
    const chord = legacyChord(key);
    const hot = [key, narrowed(key)].find((each) => this.#hotKey(state, each));
    if (hot) return (now) => this.#pressHotKey(now, hot);
    if (key.name === "enter") return (now) => this.#submit(now);
    if (limits && isSpace(key)) return (now) => this.#pressSpace(now);
    if (chord === "tab" && this.tabTicks(state)) {
      return (now) => this.#tickCurrent(now);
    }
    if (key.text && (takesText(this.#menu) || typedSoFar(state))) return;
    const action = this.#commandOf(chord);
    if (!action || !key.text) return action;
    const { text = "", before = state } = state.letters ?? {};
    const letters = { text: text + key.text, before };
    return (now, page) => ({ ...action(now, page), letters });
  }

  #commandOf(
    chord: string,
  ): ((state: MenuState, page: number) => MenuState) | undefined {
    if (this.#menu.limits && (chord === "ctrl+a" || chord === "a")) {
      return (now) =>
        this.#toggle(
          now,
          now.list.matches.map((_, at) => itemAt(now.list, at)!),
        );
    }
    const move = MOVES.get(chord);
    return move && ((now, page) => ({
      ...movedTo(
        this.#typing.finishQuery(now, false),
        move(now, page, this.#menu.wraps),
      ),
      top: scrollTop(now, page),
      spaced: undefined,
      cleared: undefined,
    }));
  }

  /** Whether Space would tick a choice, and not be text. */
  spaceTicks(state: MenuState): boolean {
    const { list, current, line, hasMoved, spaced, isLost } = state;
    const typed = typedSoFar(state);
    if (spaced) return true;
    if (isLost || current < 0) return false;
    if (typed === "" || hasMoved) return true;
    if (line?.buffer.after) return false;
    return this.#typing.endsLabel(state, itemAt(list, current)!) ||
      !this.#typing.hasMoreWords(state);
  }

  /** Whether Tab would tick a choice, and not move. */
  tabTicks(state: MenuState): boolean {
    return this.#menu.limits !== undefined && hasQuery(state);
  }

  #hotKey(state: MenuState, key: KeyEvent): Item | undefined {
    const { hotKeys, all } = state.list.choices;
    const hasFilter = takesText(this.#menu);
    // With Caps Lock on, "Q" is still the key for "q".
    const index = hotKeys.get(legacyChord(key)) ??
      (key.text && hasFilter ? undefined : hotKeys.get(withoutShift(key)));
    if (index === undefined || all[index].disabled) return undefined;
    const isTyping = key.text && (hasFilter ? state.query : typedSoFar(state));
    return isTyping && this.#typing.goesOn(state, key.text)
      ? undefined
      : all[index];
  }

  #pressHotKey(state: MenuState, key: KeyEvent): Next<MenuState> | undefined {
    const item = this.#hotKey(state, key);
    if (!item) return undefined;
    const { choices, matches } = state.list;
    const position = matches.findIndex((index) => choices.all[index] === item);
    const next = position < 0 ? state : movedTo(state, position);
    if (this.#menu.limits) return this.#toggle(next, [item]);
    const label = withoutSigns(item.label).trim().toLowerCase();
    const habit = key.name === "enter" ? undefined : {
      rest: restOf(key.name),
      restOfLabel: label.startsWith(key.name)
        ? label.slice(key.name.length)
        : "",
    };
    return this.#answer({ ...next, habit }, [item]);
  }

  #pressSpace(state: MenuState): MenuState | undefined {
    return this.spaceTicks(state)
      ? this.#tickCurrent(state, state.spaced)
      : undefined;
  }

  #tickCurrent(
    state: MenuState,
    item = itemAt(state.list, state.current),
  ): MenuState {
    return item
      ? this.#toggle(state, state.list.choices.membersOf(item))
      : state;
  }

  /** Ticks all of these items or, if all are ticked already, unticks them. */
  #toggle(state: MenuState, items: readonly Item[]): MenuState {
    const isTicked = items.some((item) =>
      isFree(item) && !state.selection.items.has(item)
    );
    const selection = state.selection.with(items, isTicked, state.list.query);
    const next = {
      ...this.#typing.finishQuery(state, true),
      spaced: undefined,
    };
    const { size } = selection.items;
    if (!isTicked || size <= this.#menu.limits!.max) {
      return { ...next, selection };
    }
    const text = countProblem(this.#menu, size, this.#session.theme.words)!;
    return { ...next, problem: { text } };
  }

  #answer(state: MenuState, items: readonly Item[]): Next<MenuState> {
    return submitted(this.#menu, state, items, this.#session.theme.words);
  }

  #submit(state: MenuState): Next<MenuState> {
    if (!this.#menu.limits) {
      if (state.isUnseen) return state;
      const item = !state.isLost && itemAt(state.list, state.current);
      // The problem needs no text: the footer already says that nothing matches.
      return item
        ? this.#answer(state, [item])
        : { ...state, problem: { text: "" } };
    }
    // Refuse Enter if the last text typed was meant to tick a choice, but
    // matched none.
    const wantsChoice = takesCurrent(state) || state.query.endsWith(" ");
    if (state.isLost || state.current < 0 && wantsChoice) {
      return { ...state, problem: { text: "" } };
    }
    const next = state.spaced || takesCurrent(state)
      ? this.#tickCurrent(state, state.spaced)
      : state;
    if (next.problem) return next;
    return this.#answer(next, next.selection.answer);
  }
}
