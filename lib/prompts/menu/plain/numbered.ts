// A numbered list, and what each line that is typed under it means.

import { type Next, Pending, then } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import { type Notice, visible } from "../../../screen/spans.ts";
import { clockTime } from "../../../timer.ts";
import type { LineState } from "../../line.ts";
import { isFree, type Item, shownText } from "../choices.ts";
import { fold, withoutSigns } from "../filter/fold.ts";
import type { List, Lists } from "../source/lists.ts";
import { type Menu, pageSizeOf, startIn, takesText } from "../menu.ts";
import { byName, type Resolve } from "../by_name.ts";
import { barredIn, picksIn, submitted } from "../rules.ts";
import { recall, type Selection } from "../selection.ts";

/** How long choices that are slow to arrive are given to fill a page. */
const PAGE_MS = 1000;

export interface NumberedState extends LineState<readonly Item[]> {
  /** Undefined until a search has been made and has found something. */
  readonly list?: List;
  /**
   * The choices that have been given a number, and how many of the matches are
   * written.
   */
  readonly numbered: readonly Item[];
  readonly end: number;
  readonly notice?: Notice;
  /** No line has been entered, so a wait can only be for the first list. */
  readonly isStarting?: boolean;
  readonly selection: Selection;
  /** An earlier line ended in a comma, so this line adds to the selection. */
  readonly isAdding?: boolean;
  /** The choice that the person has named, now or before going back. */
  readonly pick?: Item;
}

/** The listed choice whose label is this word after some signs, as in "🚀 Deploy". */
function behindSigns(
  listed: readonly Item[],
  text: string,
): Item[] | undefined {
  const word = fold(text).trim();
  // Not a number, since "5" does not name "-5".
  if (!/^\p{L}/u.test(word)) return undefined;
  const item = listed.find(({ label, isHeading }) =>
    !isHeading && fold(withoutSigns(label)).trim() === word
  );
  return item && [item];
}

/** Finds choices by a number, a range, a hot key or a name. */
function resolverOf({ list, numbered }: NumberedState): Resolve {
  const { choices } = list!;
  const named = byName(choices);
  return (text) => {
    const word = text.normalize("NFKC").trim();
    const [, first, last = first] = /^(\d+)(?:-(\d+))?[.)]?$/.exec(word) ?? [];
    const from = Number(first);
    const to = Number(last);
    if (from >= 1 && from <= to && to <= numbered.length) {
      return numbered.slice(from - 1, to).flatMap((item) =>
        choices.membersOf(item)
      );
    }
    // By its chord, or as the program wrote it: "shift+a" or "A".
    const { all, hotKeys } = choices;
    const hot = all[
      hotKeys.get(word) ??
        [...hotKeys.values()].find((at) => all[at].key === word) ?? -1
    ];
    return hot ? [hot] : named(text) ?? behindSigns(numbered, text);
  };
}

export class NumberedMenu {
  readonly #session: Session;
  readonly #menu: Menu;
  readonly #lists: Lists;

  constructor(session: Session, menu: Menu, lists: Lists) {
    this.#session = session;
    this.#menu = menu;
    this.#lists = lists;
  }

  /** Writes the first list. A search waits until it has a query. */
  start(state: NumberedState, query?: string): Next<NumberedState> {
    if (!this.#menu.source.hasOneList && query === undefined) return state;
    return then(
      recall<NumberedState>(this.#lists, { ...state, isStarting: true }),
      (next) => this.search(next, query ?? ""),
    );
  }

  prompt(state: NumberedState): string {
    const { theme: { words }, waiting, spinner } = this.#session;
    // Plain output cannot be erased, so say nothing of a short wait.
    if (state.isStarting && waiting.since) return spinner ? words.loading : "";
    if (!state.list) return `${words.search}: `;
    const preset = this.#preset(state)
      .map((item) => state.numbered.indexOf(item) + 1 || shownText(item.label));
    const hasNames = preset.some((each) => typeof each === "string");
    return `${this.#menu.limits ? words.numbers : words.number}${
      preset.length > 0 ? ` [${preset.join(hasNames ? ", " : " ")}]` : ""
    }: `;
  }

  /** Lists what a query finds or, if that is nothing, says so. */
  search(state: NumberedState, query: string, from = 0): Next<NumberedState> {
    const { words } = this.#session.theme;
    const show = (list: List): NumberedState => {
      const { choices, matches, failure } = list;
      if (matches.some((index) => isFree(choices.all[index]))) {
        const selection = state.selection.in(list);
        return this.#listMore({
          ...state,
          list,
          selection,
          numbered: from > 0 ? state.numbered : [],
          end: from,
        });
      }
      this.#lists.forget?.();
      // A number that is in no label was most likely meant for the list.
      const isNumber = state.list && /^\s*\d[\d\s,-]*$/.test(query);
      const text = failure !== undefined
        ? words.failed(visible(failure))
        : isNumber
        ? words.notListed(state.numbered.length, !!this.#menu.limits)
        : words.noMatch;
      return { ...state, problem: { text } };
    };
    const list = this.#lists.now(query);
    if (list && list.growingSince === undefined) return show(list);
    const hasPage = ({ matches: { length }, growingSince }: List): boolean =>
      length > pageSizeOf(this.#menu) ||
      length > 0 && clockTime() > growingSince! + PAGE_MS;
    // Wait for the choices made before going back, since a blank line must give them.
    const hasDraft = (list: List): boolean =>
      !state.selection.in(list).hasUnmet &&
      (!state.pick || list.choices.locate(state.pick, true) >= 0);
    const isEnough = (list: List): boolean => hasPage(list) && hasDraft(list);
    return new Pending(
      "list",
      state,
      async (signal) => show(await this.#lists.later(query, signal, isEnough)),
    );
  }

  submit(state: NumberedState, text: string): Next<NumberedState> {
    const { limits } = this.#menu;
    const { words } = this.#session.theme;
    const { list, numbered, end } = state;
    if (!list) return this.search(state, text);
    const isBlank = text.trim() === "";
    if (text.trim() === "+") {
      if (end < list.matches.length) return this.#listMore(state);
      // With a query, list from the top: new choices may rank above the old.
      if (list.growingSince) {
        return this.search(state, list.query, list.query ? 0 : end);
      }
    }
    if (isBlank && this.#isPresetToCome(state)) return this.#awaitPreset(state);
    const picks = isBlank
      ? this.#preset(state)
      : picksIn(this.#menu, text, resolverOf(state), words);
    if (!picks && takesText(this.#menu)) return this.search(state, text);
    const refuse = (text: string): NumberedState => ({
      ...state,
      problem: { text },
    });
    if (!picks || !limits && picks.length !== 1) {
      return refuse(words.notListed(numbered.length, !!limits));
    }
    const barred = barredIn(picks, state.selection);
    if (barred) {
      const number = numbered.indexOf(barred) + 1;
      return refuse(
        number
          ? words.numberDisabled(number)
          : `${shownText(barred.label)} ${words.disabled}`,
      );
    }
    if (!limits) {
      const pick = isBlank ? state.pick : picks[0];
      // A choice that is refused or withdrawn must not become the default.
      return then(
        submitted(this.#menu, state, picks, words),
        (next) => next.answer ? { ...next, pick } : next,
      );
    }

    const selection = isBlank
      ? state.selection
      : state.isAdding
      ? state.selection.with(picks, true, list.query)
      : state.selection.only(picks, list.query);
    if (list.query && /[,，、]\s*$/.test(text)) {
      return { ...state, selection, isAdding: true };
    }
    return then(
      submitted(this.#menu, state, selection.answer, words),
      // After a refusal the next line starts afresh, so that it can name fewer.
      (next) =>
        next.answer ? { ...next, selection } : { ...next, isAdding: false },
    );
  }

  #isPresetToCome(state: NumberedState): boolean {
    const { limits, initial } = this.#menu;
    return !limits && initial.length > 0 &&
      state.list!.growingSince !== undefined &&
      this.#preset(state).length === 0;
  }

  /** As in a live menu, Enter waits for `initial` while choices are arriving. */
  #awaitPreset(state: NumberedState): Pending<NumberedState> {
    const shown = state.list!;
    const hasPreset = (list: List): boolean =>
      this.#preset({ ...state, list }).length > 0;
    return new Pending("answer", state, async (signal) => {
      const list = await this.#lists.later(shown.query, signal, hasPreset);
      if (list.failure !== undefined && !hasPreset(list)) {
        const { words } = this.#session.theme;
        return {
          ...state,
          problem: { text: words.failed(visible(list.failure)) },
        };
      }
      // If the answer is refused, keep the list whose numbers are on view.
      return then(
        this.submit({ ...state, list }, ""),
        (next) => next.answer ? next : { ...next, list: shown },
      );
    });
  }

  /** What a blank line stands for. */
  #preset({ list, selection, pick }: NumberedState): readonly Item[] {
    const { choices, matches } = list!;
    if (this.#menu.limits) return selection.answer;
    const start = startIn(this.#menu, choices, pick) ?? -1;
    return matches.includes(start) ? [choices.all[start]] : [];
  }

  /** Writes more of the list: the next page if it can be narrowed, or else all of it. */
  #listMore(state: NumberedState): NumberedState {
    const { words } = this.#session.theme;
    const { limits } = this.#menu;
    const { choices, matches, query, growingSince, failure, isCut } = state
      .list!;
    const page = takesText(this.#menu) ? pageSizeOf(this.#menu) : Infinity;
    const end = Math.min(state.end + page, matches.length);
    const numbered = [...state.numbered];
    const lines = matches.slice(state.end, end).map((index) => {
      const item = choices.all[index];
      return item.isHeading && item.disabled ? shownText(item.label) : [
        `${item.isHeading ? "" : "  "}${numbered.push(item)}) ${
          shownText(item.label)
        }`,
        item.hint && `- ${shownText(String(item.hint))}`,
        item.disabled && words.disabled,
      ].filter(Boolean).join(" ");
    });
    if (end < matches.length) lines.push(words.more(matches.length - end));
    else if (growingSince) lines.push(words.moreToCome);
    if (failure !== undefined) lines.push(words.failed(visible(failure)));
    if (isCut) lines.push(words.cut(choices.all.length));
    if (limits && query && !state.isAdding) lines.push(words.searchAgain);
    return { ...state, numbered, end, notice: { text: lines.join("\n") } };
  }
}
