// A menu that is redrawn in place: keys, the filter and the source, put together.

import type { Size } from "../../backend/backend.ts";
import {
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../../decoder/token.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import type { Next } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { Matcher } from "./matcher.ts";
import {
  editQuery,
  initialState,
  type Menu,
  MenuKeys,
  type MenuState,
  takesText,
  withList,
} from "./menu.ts";
import { awaitRequest, search } from "./search.ts";
import { MenuView } from "./view.ts";

export async function askLiveMenu(
  session: Session,
  menu: Menu,
): Promise<unknown[] | null> {
  const { choices, filter, source, limits } = menu;
  const keys = new MenuKeys(session, menu);
  const view = new MenuView(session, menu);
  const matcher = filter && !source ? new Matcher(choices.all, filter) : null;

  /** Brings the list up to the query, or starts to. */
  const catchUp = (state: MenuState): MenuState => {
    if (source) return search(menu, state);
    if (state.listed === state.query) return state;
    return withList(state, { choices, matches: matcher!.rank(state.query) });
  };

  const withQuery = (state: MenuState, query: string): MenuState =>
    query === state.query ? state : { ...state, query, hasMoved: false };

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
      return { ...state, listed: undefined, failure: undefined };
    }
    if (keys.cancel(state, key)) return command(state, key, size);
    const next = catchUp(state);
    return next.request && !next.request.isOverdue
      ? async () => command(await awaitRequest(menu, next), key, size)
      : command(next, key, size);
  };

  const rows = await session.run<MenuState>({
    initial: initialState(menu),
    update,
    idle: catchUp,
    taskOf: (state) => state.request?.task,
    view: (state, size, phase) => view.frame(state, size, phase),
  });
  return rows && rows.map(({ value }) => value);
}
