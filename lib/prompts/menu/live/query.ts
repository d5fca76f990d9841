// Typing at a live menu that has a filter or a search, which edits a query.

import { isPaste, pressOf } from "../../../decoder/token.ts";
import { textOf } from "../../../editor/buffer.ts";
import { editing } from "../../../editor/editing.ts";
import type { EditorState } from "../../../editor/state.ts";
import { within } from "../../../loop/prompt.ts";
import type { Session } from "../../../loop/session.ts";
import { hasMoreWords } from "../filter/more_words.ts";
import { matchedRanges } from "../filter/ranges.ts";
import { termsOf } from "../filter/terms.ts";
import type { Menu } from "../menu.ts";
import type { MenuState } from "./state.ts";
import { JUMPING, type Typing } from "./typing.ts";

/**
 * Editor keys that would accept the line, break it, or search a history that a
 * menu lacks.
 */
const UNBOUND = Object.fromEntries(
  ["ctrl+o", "alt+#", "ctrl+x ctrl+e", "ctrl+r", "ctrl+s", "alt+tab"]
    .map((chord) => [chord, null]),
);

/** How many of the best matches are checked, to decide whether Space is text. */
const MOST_ASKED = 500;

export function querying(
  session: Session,
  menu: Menu,
  initial: string,
): Typing {
  const editor = editing(session, {
    prompt: () => "",
    options: { initial, bindings: UNBOUND },
    history: [],
    lines: "one",
  });

  const isFuzzy = menu.filter === "fuzzy" && menu.source.hasOneList;

  const withLine = (state: MenuState, edited: EditorState): MenuState => {
    const line = { ...edited, answer: undefined };
    const next = {
      ...state,
      line,
      isQuoting: line.isQuoting,
      isQueryDone: false,
    };
    const query = textOf(line.buffer);
    return query === state.query ? next : {
      ...next,
      query,
      isListed: false,
      hasTyped: true,
      hasMoved: false,
      cleared: undefined,
    };
  };

  return {
    start: (state) => ({ ...state, line: editor.initial }),

    update(state, token, size) {
      const isText = isPaste(token) || pressOf(token)?.text;
      const from = isText && state.isQueryDone
        ? withLine(state, editor.afresh(state.line!))
        : state;
      const next = editor.update(from.line!, token, size);
      return next === from.line
        ? from
        : within(next, (line) => withLine(from, line));
    },

    goesOn: () => true,

    endsLabel(state, item) {
      const label = item.label.trimEnd();
      const ranges = matchedRanges(termsOf(state.query), isFuzzy, label, "");
      return ranges.label.at(-1)?.[1] === label.length ||
        JUMPING.endsLabel(state, item);
    },

    hasMoreWords: ({ list: { choices, matches }, query }) =>
      hasMoreWords(
        matches.slice(0, MOST_ASKED).map((index) => choices.all[index])
          .filter(({ disabled }) => !disabled),
        query,
        isFuzzy,
      ),

    clear: (state) => withLine(state, editor.afresh(state.line!)),

    finishQuery: (state, hasTicked) =>
      hasTicked ? { ...state, isQueryDone: true } : state,
  };
}
