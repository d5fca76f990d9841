// A menu without escape codes: a numbered list, and a line to answer on.

import { textOf } from "../../../editor/buffer.ts";
import { editing } from "../../../editor/editing.ts";
import { withNote } from "../../../loop/rows.ts";
import { then } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import type { Draft } from "../../../loop/step.ts";
import { visible } from "../../../screen/spans.ts";
import { aroundLine } from "../../line.ts";
import type { Item } from "../choices.ts";
import type { Menu, MenuDraft } from "../menu.ts";
import { NumberedMenu, type NumberedState } from "./numbered.ts";
import { Selection } from "../selection.ts";

export async function askPlainMenu(
  session: Session,
  menu: Menu,
  draft: Draft<MenuDraft>,
): Promise<readonly Item[] | null | undefined> {
  const { pick, ticks, line: typed = {} } = draft.saved ?? {};
  const query = draft.saved?.query ?? (menu.query || undefined);
  const numbered = new NumberedMenu(
    session,
    menu,
    await menu.source.lists(session, menu.filter),
  );
  let prompt = "";
  const editor = editing(session, {
    prompt: () => prompt,
    options: { bindings: { tab: null } },
    history: [],
    draft: typed,
    lines: "one",
    escapes: true,
  });
  const keys = aroundLine<NumberedState>(
    editor,
    (state, text) =>
      then(
        numbered.submit(
          { ...state, notice: undefined, isStarting: false },
          text,
        ),
        (next) =>
          next.answer ? next : {
            ...next,
            line: editor.afresh(next.line),
            notice: next.problem ?? next.notice ?? { text: "" },
          },
      ),
  );
  session.say(menu.message);
  if (query) session.say(`${session.theme.words.search}: ${visible(query)}`);
  const last = await session.run<NumberedState>({
    ...keys,
    initial: {
      line: editor.initial,
      numbered: [],
      end: 0,
      selection: Selection.of(menu, ticks),
      pick,
    },
    start: (state) => numbered.start(state, query),

    view(state, size, phase) {
      // Keep the old prompt after a typed answer, which has changed the default
      // that it shows.
      const isBlank = textOf(state.line.buffer).trim() === "";
      if (!state.answer || isBlank) prompt = numbered.prompt(state);
      const notice = state.notice ?? state.problem;
      const frame = { ...editor.view(state.line, size, phase), notice };
      return phase === "active" ? withNote(session, frame) : frame;
    },
  });
  draft.saved = {
    query: menu.query && last.list?.query === menu.query
      ? undefined
      : last.answer && menu.source.hasOneList
      ? ""
      : last.list?.query,
    pick: last.pick,
    ticks: last.selection.ticks,
    line: last.answer ? undefined : typed,
  };
  return last.answer;
}
