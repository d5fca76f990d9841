// A menu that is redrawn in place: keys, typing and lists, put together.

import type { Size } from "../../backend/backend.ts";
import { byteOf, isPaste, pressOf, type Token } from "../../decoder/token.ts";
import { ESCAPE, type Next, Pending, then } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import type { Draft } from "../../loop/step.ts";
import type { Row } from "./choices.ts";
import { isSpace, MenuKeys } from "./keys.ts";
import { type List, Lists } from "./lists.ts";
import { type Menu, type MenuDraft, startIn, takesText } from "./menu.ts";
import { Selection } from "./selection.ts";
import { land, type MenuState, rowAt } from "./state.ts";
import { JUMPING } from "./typing.ts";
import { MenuView } from "./view.ts";

const SPACE: Token = { kind: "character", bytes: Uint8Array.of(0x20) };

function draftOf(menu: Menu, state: MenuState, earlier: MenuDraft): MenuDraft {
  const { query, list, current, answer, hasMoved, hasTyped } = state;
  const isSought = hasTyped || earlier.query !== undefined;
  const isOwn = hasMoved ||
    (takesText(menu) ? answer && (hasTyped || earlier.query) : hasTyped);
  return {
    // Only a function needs its query to find the answer again.
    query: !isSought ? undefined : answer && !menu.source ? "" : query,
    isQueryDone: isSought && (Boolean(answer) || state.isQueryDone),
    pick: isOwn ? rowAt(list, current) : hasTyped ? undefined : earlier.pick,
    ticks: state.selection.ticks,
  };
}

export async function askLiveMenu(
  session: Session,
  menu: Menu,
  draft: Draft<MenuDraft>,
): Promise<readonly Row[] | null | undefined> {
  const { choices, limits } = menu;
  const earlier = draft.saved ?? {};
  const { query = menu.query, isQueryDone, pick } = earlier;
  const typing = takesText(menu)
    ? (await import("./query.ts")).querying(session, query)
    : JUMPING;
  const lists = new Lists(session, menu);
  const keys = new MenuKeys(session, menu, typing);
  const view = new MenuView(session, menu, keys);

  const listing = (state: MenuState, list: List): MenuState => {
    const start = state.hasTyped
      ? undefined
      : startIn(menu, list.choices, pick);
    const isPick = pick && start === list.choices.locate(pick, !menu.source);
    const position = isPick || !earlier.query
      ? list.matches.indexOf(start ?? -1)
      : -1;
    const hasMoved = isPick && position >= 0;
    return {
      ...state,
      list,
      selection: menu.source
        ? state.selection.meet(list.choices)
        : state.selection,
      isListed: true,
      current: land(list, position),
      top: 0,
      hasMoved,
    };
  };

  /** Brings the list up to the query, or starts to. */
  const catchUp = (state: MenuState): MenuState => {
    const list = !state.isListed && lists.now(state.query);
    return list ? listing(state, list) : state;
  };

  /** A key that nothing else has taken. */
  const type = (
    state: MenuState,
    token: Token,
    size: Size,
  ): Next<MenuState> => {
    const key = pressOf(token);
    if (key?.name === "escape") return { ...state, ...ESCAPE };
    if (byteOf(token) === session.chars.EOF && !state.query) {
      return { ...state, answer: null };
    }
    const isSpaced = key !== undefined && isSpace(key);
    const mayTick = isSpaced && limits && !state.isLost &&
      !state.line?.buffer.after;
    const spaced = mayTick ? rowAt(state.list, state.current) : undefined;
    return then(
      typing.update(state, isSpaced ? SPACE : token, size),
      (next) => next === state ? next : { ...next, spaced },
    );
  };

  const update = (
    previous: MenuState,
    token: Token,
    size: Size,
  ): Next<MenuState> => {
    const key = pressOf(token);
    if (!key && !isPaste(token)) return previous;
    // Back at an empty query, hot keys count again, however quickly they come.
    const fresh = { ...previous, problem: undefined };
    const state = fresh.query ? fresh : catchUp(fresh);
    const { prefix, awaiting } = state.line ?? {};
    if (prefix || awaiting) return typing.update(state, token, size);
    const action = key && keys.actionOf(state, key);
    if (!action) return type(state, token, size);

    const isEnter = key.name === "enter";
    if (isEnter && state.isListed && state.list.failure !== undefined) {
      lists.forget();
      return { ...state, isListed: false };
    }
    const act = (now: MenuState): Next<MenuState> =>
      action({ ...now, letters: undefined }, view.page(now, size)) ??
        type(now, isSpace(key) ? SPACE : token, size);
    const next = catchUp(state);
    if (next.isListed) return act(next);
    return new Pending(
      isEnter ? "answer" : "list",
      next,
      async (signal) =>
        act(listing(next, await lists.later(next.query, signal))),
    );
  };

  const last = await session.run<MenuState>({
    initial: typing.start({
      query,
      isQueryDone,
      list: { query: "", choices, matches: [] },
      isListed: false,
      current: -1,
      top: 0,
      selection: Selection.of(menu, earlier.ticks),
    }),
    start: (state) => then(lists.recall(state), catchUp),
    update,
    idle: catchUp,
    deadlineOf: () => lists.deadline,
    busySince: () => lists.busySince,
    view: (state, size, phase) => view.frame(state, size, phase),
  });
  draft.saved = draftOf(menu, last, earlier);
  return last.answer;
}
