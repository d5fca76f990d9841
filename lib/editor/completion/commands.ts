import { commonPrefix, graphemes } from "../../screen/graphemes.ts";
import { insert, textOf } from "../buffer.ts";
import type { Variables } from "../inputrc/variables.ts";
import { isBlank, skipBackward } from "../motions.ts";
import type {
  Call,
  Command,
  Commands,
  CompletionList,
  Direction,
  EditorState,
} from "../state.ts";
import type { Candidate, CompletionContext, Completions } from "../types.ts";
import { isMoving, listOf, moveInList, replaceWord } from "./list.ts";

/** What a command does with a list that has at least one candidate. */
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

function mapsCase(variables: Variables): boolean {
  return variables["completion-ignore-case"] &&
    variables["completion-map-case"];
}

/** The candidates' common prefix, or the typed word if that prefix does not extend it. */
function stemOf(
  { candidates, start, origin }: CompletionList,
  variables: Variables,
): string {
  const values = candidates.map(({ value }) => value);
  const typed = origin.before.slice(start);
  const ignoresCase = variables["completion-ignore-case"];
  // Where candidates differ in case, prefer the spelling that was typed.
  const model = values.find((value) => value.startsWith(typed)) ?? values[0];
  const prefix = commonPrefix([model, ...values], ignoresCase);
  const spell = (text: string): string =>
    (mapsCase(variables) ? text.replaceAll("_", "-") : text).toLowerCase();
  const isGain = (ignoresCase || prefix.length > typed.length) &&
    spell(prefix).includes(spell(typed));
  return isGain ? prefix : typed;
}

const extend: Use = (state, list, { variables, previous }) => {
  const { candidates, start, origin } = list;
  if (candidates.length === 1) return moveInList(state, list, 1);
  const stem = stemOf(list, variables);
  if (stem === origin.before.slice(start)) {
    const showsList = variables["show-all-if-unmodified"] ||
      variables["show-all-if-ambiguous"] ||
      previous.streak?.kind === "unlisted";
    return showsList
      ? { ...state, list }
      : { ...state, streak: { kind: "unlisted" } };
  }
  const buffer = replaceWord(list, stem);
  return variables["show-all-if-ambiguous"]
    ? { ...state, buffer, list: { ...list, origin: buffer } }
    : { ...state, buffer };
};

function menuCompleting(direction: Direction): Command {
  return completing((state, list, { count, variables }) => {
    if (isMoving(list)) return moveInList(state, list, count * direction);
    const menu = { ...list, stem: stemOf(list, variables) };
    const by = variables["menu-complete-display-prefix"]
      ? 0
      : count * direction;
    return moveInList(state, menu, by);
  });
}

/** A command that uses the list on the screen, or else asks `complete` for candidates. */
function completing(use: Use): Command {
  return (state, call) => {
    const { list } = call.previous;
    return list ? use(state, list, call) : ask(state, call, use);
  };
}

/**
 * The `.inputrc` settings that `complete` is told of: those that differ from
 * our defaults.
 */
function wishesOf(variables: Variables): Partial<CompletionContext> {
  return {
    ...variables["completion-ignore-case"] && { ignoreCase: true },
    ...mapsCase(variables) && { mapCase: true },
    ...variables["match-hidden-files"] && { matchHidden: true },
    ...!variables["mark-symlinked-directories"] && { unmarked: "links" },
    ...!variables["mark-directories"] && { unmarked: "all" },
  };
}

function ask(state: EditorState, call: Call, use: Use): EditorState {
  const { options: { complete, wordBreaks }, variables, key } = call;
  const { buffer } = state;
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
    const list = listOf(
      buffer,
      start,
      completions,
      variables["skip-completed-text"],
    );
    return list.candidates.length > 0 ? use(now, list, call) : now;
  };
  const result = complete(buffer.before.slice(start), {
    text: textOf(buffer),
    cursor,
    ...wordBreaks && { wordBreaks },
    ...wishesOf(variables),
  });
  if (!(result instanceof Promise)) return offer(state, result);
  const pendingCompletion = result.then((completions) => (now: EditorState) =>
    offer(now, completions)
  );
  // The promise may reject before it is awaited, while a binding is still running.
  pendingCompletion.catch(() => {});
  return { ...state, pendingCompletion };
}

const complete: Command = (state, call) => {
  const { list } = call.previous;
  // After `menu-complete`, complete anew from the candidate, as into a folder.
  return list && list.stem === undefined
    ? moveInList(state, list, 1)
    : ask(state, call, extend);
};

/** The same command, with the words of the history as candidates, newest first. */
function fromHistory(command: Command): Command {
  return (state, call) => {
    const words = (word: string): string[] =>
      state.history.flatMap((entry) => entry.match(/\S+/g) ?? [])
        .filter((each) => each.startsWith(word)).reverse();
    return command(state, { ...call, options: { complete: words } });
  };
}

export const COMPLETION = {
  "complete": complete,
  "complete-backward": completing((state, list) => moveInList(state, list, -1)),
  "menu-complete": menuCompleting(1),
  "menu-complete-backward": menuCompleting(-1),
  "dabbrev-expand": fromHistory(menuCompleting(1)),
  "dynamic-complete-history": fromHistory(complete),
  "possible-completions": completing((state, list) => ({ ...state, list })),
  "insert-completions": completing((state, list) => {
    const all = list.candidates.map(({ value }) => `${value} `).join("");
    return { ...state, buffer: replaceWord(list, all) };
  }),
} satisfies Commands;
