// A menu that is redrawn in place: keys, the filter and the source, put together.

import type { Size } from "../../backend/backend.ts";
import {
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../../decoder/token.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { type Next, Pending } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { type List, Lists } from "./lists.ts";
import {
  editQuery,
  initialState,
  type Menu,
  MenuKeys,
  type MenuState,
  takesText,
  withList,
} from "./menu.ts";
import { MenuView } from "./view.ts";

export async function askLiveMenu(
  session: Session,
  menu: Menu,
): Promise<unknown[] | null> {
  const { limits } = menu;
  const keys = new MenuKeys(session, menu);
  const view = new MenuView(session, menu);
  const lists = new Lists(session, menu);

  const listing = (state: MenuState, list: List): MenuState => {
    const start = state.query || !menu.source
      ? 0
      : list.choices.find(menu.initial).indexes[0];
    return withList({ ...state, failure: list.failure }, list, start);
  };

  /** Brings the list up to the query, or starts to. */
  const catchUp = (state: MenuState): MenuState => {
    const list = state.listed === undefined && lists.now(state.query);
    return list ? listing(state, list) : state;
  };

  const withQuery = (state: MenuState, query: string): MenuState =>
    query === state.query
      ? state
      : { ...state, query, listed: undefined, hasMoved: false };

  const type = (state: MenuState, key: KeyEvent): MenuState | undefined => {
    const query = takesText(menu) ? editQuery(state.query, key) : undefined;
    if (query === undefined) return undefined;
    // Once a filter has been started, letters belong to it.
    const hot = (!state.query || !key.text) && state.listed === state.query;
    const pressed = hot && keys.hotKey(state, key);
    if (pressed) return pressed;
    if (!limits || key.name !== "space") return withQuery(state, query);
    const listed = catchUp(state);
    return keys.spaceToggles(listed)
      ? keys.press(listed, key, 1)
      : withQuery(listed, query);
  };

  const command = (state: MenuState, key: KeyEvent, size: Size): MenuState =>
    state.listed !== state.query
      ? keys.cancel(state, key) ?? state
      : keys.hotKey(state, key) ?? keys.cancel(state, key) ??
        keys.press(state, key, view.page(state, size));

  const update = (
    previous: MenuState,
    token: Token,
    size: Size,
  ): Next<MenuState> => {
    const state = { ...previous, problem: undefined };
    if (isPaste(token) && takesText(menu)) {
      const pasted = pastedText(token).replace(/^\n+|\n+$/g, "");
      return withQuery(state, state.query + pasted);
    }
    const key = pressOf(token);
    if (!key) return previous;
    const typed = type(state, key);
    if (typed) return typed;
    if (
      state.failure !== undefined && state.listed === state.query &&
      key.name === "enter"
    ) {
      lists.forget();
      return { ...state, listed: undefined, failure: undefined };
    }
    if (keys.cancel(state, key)) return command(state, key, size);
    const next = catchUp(state);
    if (next.listed !== undefined) return command(next, key, size);
    return new Pending(
      key.name === "enter" ? "answer" : "list",
      next,
      async (signal) =>
        command(
          listing(next, await lists.later(next.query, signal)),
          key,
          size,
        ),
    );
  };

  const { answer } = await session.run<MenuState>({
    initial: initialState(menu),
    update,
    idle: catchUp,
    busySince: () => lists.busySince,
    view: (state, size, phase) => view.frame(state, size, phase),
  });
  return answer?.map(({ value }) => value) ?? null;
}
