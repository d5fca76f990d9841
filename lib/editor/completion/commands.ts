import { commonPrefix, graphemes } from "../../screen/graphemes.ts";
import { insert, textOf } from "../buffer.ts";
import { isBlank, skipBackward } from "../motions.ts";
import type {
  Call,
  Command,
  Commands,
  CompletionList,
  Direction,
  EditorState,
} from "../state.ts";
import type { Candidate, Completions } from "../types.ts";
import { listOf, moveInList, replaceWord } from "./list.ts";

/** What to do with candidates, of which there is at least one. */
type Use = (
  state: EditorState,
  list: CompletionList,
  call: Call,
) => EditorState;

function wordStart(before: string, wordBreaks = ""): number {
  const breaks = graphemes(wordBreaks);
  const isInWord = (next: string): boolean =>
    !isBlank(next) && !breaks.includes(next);
  return skipBackward(before, before.length, isInWord);
}

const extend: Use = (state, list, { variables }) => {
  const { candidates, start, origin } = list;
  const values = candidates.map(({ value }) => value);
  if (values.length === 1) {
    return { ...state, buffer: replaceWord(origin, start, values[0]) };
  }
  const typed = origin.before.slice(start);
  const prefix = commonPrefix(values, variables["completion-ignore-case"]);
  // Candidates need not start with what was typed, and that must not be lost.
  const isGain = prefix.length > typed.length &&
    prefix.toLowerCase().includes(typed.toLowerCase());
  if (!isGain) return { ...state, list };
  const buffer = replaceWord(origin, start, prefix);
  return variables["show-all-if-ambiguous"]
    ? { ...state, buffer, list: { ...list, origin: buffer } }
    : { ...state, buffer };
};

function cycling(direction: Direction): Use {
  return (state, list) => moveInList(state, list, direction);
}

/** `first` gets new candidates, and `again` those of a list that is showing. */
function completing(first: Use, again: Use = first): Command {
  return (state, call) => {
    const { previous, options: { complete, wordBreaks }, variables, key } =
      call;
    const { buffer } = state;
    if (previous.list) return again(state, previous.list, call);
    if (!complete || variables["disable-completion"]) {
      return key.chord === "tab" || key.chord === "ctrl+i"
        ? { ...state, buffer: insert(buffer, "\t") }
        : state;
    }

    const cursor = buffer.before.length;
    const start = wordStart(buffer.before, wordBreaks);
    const offer = (
      now: EditorState,
      completions: Completions<string | Candidate>,
    ): EditorState => {
      const list = listOf(buffer, start, completions);
      return list.candidates.length > 0 ? first(now, list, call) : now;
    };
    const result = complete(buffer.before.slice(start), {
      text: textOf(buffer),
      cursor,
      ...wordBreaks && { wordBreaks },
      ...variables["completion-ignore-case"] && { ignoreCase: true },
    });
    if (!(result instanceof Promise)) return offer(state, result);
    const task = result.then((completions) => (now: EditorState) =>
      offer(now, completions)
    );
    // A binding that asked for them may be busy when they fail.
    task.catch(() => {});
    return { ...state, task };
  };
}

export const COMPLETION = {
  "complete": completing(extend, cycling(1)),
  "menu-complete": completing(cycling(1)),
  "menu-complete-backward": completing(extend, cycling(-1)),
  "possible-completions": completing((state, list) => ({ ...state, list })),
  "insert-completions": completing((state, { candidates, start, origin }) => {
    const all = candidates.map(({ value }) => `${value} `).join("");
    return { ...state, buffer: replaceWord(origin, start, all) };
  }),
} satisfies Commands;
