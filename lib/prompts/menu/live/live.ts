// A menu that is redrawn in place: keys, typing and lists, put together.

import type { Size } from "../../../backend/backend.ts";
import {
  byteOf,
  isPaste,
  pressOf,
  type Token,
} from "../../../decoder/token.ts";
import { ESCAPE, type Next, then } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import type { Draft } from "../../../loop/step.ts";
import type { Item } from "../choices.ts";
import { isSpace, MenuKeys } from "./keys.ts";
import { Pointer } from "./pointer.ts";
import { type Menu, type MenuDraft, takesText } from "../menu.ts";
import { recall } from "../selection.ts";
import { firstState, hasQuery, itemAt, type MenuState } from "./state.ts";
import { JUMPING } from "./typing.ts";
import { MenuView } from "./view.ts";

const SPACE: Token = { kind: "character", bytes: Uint8Array.of(0x20) };

export async function askLiveMenu(
  session: Session,
  menu: Menu,
  draft: Draft<MenuDraft>,
): Promise<readonly Item[] | null | undefined> {
  const { limits } = menu;
  const earlier = draft.saved ?? {};
  const first = firstState(menu, earlier);
  const typing = takesText(menu)
    ? (await import("./query.ts")).querying(session, menu, first.query)
    : JUMPING;
  const lists = await menu.source.lists(session, menu.filter);
  const pointer = new Pointer(menu, lists, earlier);
  const keys = new MenuKeys(session, menu, typing);
  const view = new MenuView(session, menu, keys);

  /** Handles a key or paste that has no action in the menu. */
  const type = (
    state: MenuState,
    token: Token,
    size: Size,
  ): Next<MenuState> => {
    const key = pressOf(token);
    if (key?.name === "escape") {
      return hasQuery(state)
        ? {
          ...typing.clear(state),
          spaced: undefined,
          cleared: pointer.draftOf(state),
        }
        : { ...state, ...ESCAPE };
    }
    if (byteOf(token) === session.chars.EOF && !state.query) {
      return { ...state, answer: null };
    }
    const isSpaced = key !== undefined && isSpace(key);
    const mayTick = isSpaced && limits && !state.isLost &&
      !state.line?.buffer.after;
    const spaced = mayTick ? itemAt(state.list, state.current) : undefined;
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
    // List an empty query at once, so that hot keys work again however quickly
    // they come.
    const fresh = { ...previous, problem: undefined, habit: undefined };
    const state = fresh.query ? fresh : pointer.catchUp(fresh);
    const { prefix, awaiting } = state.line ?? {};
    if (prefix || awaiting) return typing.update(state, token, size);
    const action = key && keys.commandFor(state, key);
    if (!action) return type(state, token, size);

    const isEnter = key.name === "enter";
    if (
      isEnter && lists.forget && state.isListed &&
      state.list.failure !== undefined
    ) {
      lists.forget();
      return { ...state, isListed: false };
    }
    const act = (now: MenuState): Next<MenuState> =>
      action({ ...now, letters: undefined }, view.page(now, size)) ??
        type(now, isSpace(key) ? SPACE : token, size);
    const purpose = isEnter
      ? "answer"
      : isSpace(key) || key.chord === "tab" && keys.tabTicks(state)
      ? "tick"
      : "other";
    return pointer.whenListed(state, purpose, act);
  };

  const last = await session.run<MenuState>({
    initial: typing.start(first),
    start: (state) => then(recall(lists, state), (next) => pointer.start(next)),
    update,
    idle: (state) => pointer.catchUp(state),
    bindsCtrlL: ({ line, list }) =>
      line !== undefined || list.choices.hotKeys.has("ctrl+l"),
    deadlineOf: () => lists.deadline,
    busySince: () => lists.busySince,
    view: (state, size, phase) => view.frame(state, size, phase),
  });
  draft.saved = pointer.draftOf(last);
  return last.answer;
}
