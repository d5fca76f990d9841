// From keys to the commands that they call.

import { legacyChord } from "../../decoder/chords.ts";
import { toEvent } from "../../decoder/token.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import { type Next, Pending, then } from "../../loop/prompt.ts";
import { clockTime } from "../../timer.ts";
import { replace } from "../buffer.ts";
import { isMoving, pressInList } from "../completion/list.ts";
import { endSearch, extendSearch, pressInSearch } from "../history/recall.ts";
import type { Variables } from "../inputrc/variables.ts";
import type { Call, EditorState, Host, Stroke } from "../state.ts";
import type { LineEditorOptions } from "../types.ts";
import { followInsertion } from "../vi/follow.ts";
import { isNormalMode, keepCursorOnCharacter } from "../vi/modes.ts";
import { isTypingLine } from "../vi/search.ts";
import { borrowCommand, continueCommand, pressInNormalMode } from "../vi/vi.ts";
import type { Action } from "./action.ts";
import { countOf, takesKey } from "./argument.ts";
import { COMMANDS, runFunction } from "./command_table.ts";
import type { Keymap } from "./keymap.ts";

/** What stays the same while a line is edited. */
export interface Context {
  readonly options: LineEditorOptions;
  readonly variables: Variables;
  readonly host: Host;
  keymapOf(state: EditorState): Keymap;
  editExternally(state: EditorState): Promise<EditorState>;
}

/** A stroke that waits to be played, and how many macros it came through. */
type Queued = readonly [stroke: Stroke, depth: number];

/** These two limits end a macro that calls itself. The depth is readline's. */
const DEEPEST_MACRO = 16;
const MOST_STROKES = 200_000;

/** Drops whatever lasts only until the next key. */
function fresh(state: EditorState): EditorState {
  const { streak, argument, prefix, awaiting, list } = state;
  if (!(streak || argument || prefix || awaiting || list)) return state;
  return {
    ...state,
    streak: undefined,
    argument: undefined,
    prefix: undefined,
    prefixExpiry: undefined,
    awaiting: undefined,
    isQuoting: undefined,
    list: undefined,
  };
}

/**
 * Pulls the mark back to the end of the text. As in readline, it stays there if
 * the text grows.
 */
function withMarkInLine(state: EditorState): EditorState {
  const { buffer: { before, after }, mark = 0 } = state;
  const end = before.length + after.length;
  return mark > end ? { ...state, mark: end } : state;
}

function paste(state: EditorState, text: string): EditorState {
  if (state.search) return extendSearch(state, text);
  if (isTypingLine(state)) {
    return { ...state, vi: { ...state.vi, keys: state.vi!.keys + text } };
  }
  const mark = state.buffer.before.length;
  return { ...state, mark, buffer: replace(state.buffer, mark, mark, text) };
}

function callOf(
  { options, variables, host }: Context,
  previous: EditorState,
  key: KeyEvent,
): Call {
  const { argument } = previous;
  const count = countOf(argument);
  const hasCount = argument !== undefined;
  return { key, count, hasCount, previous, options, variables, host };
}

function run(
  state: EditorState,
  call: Call,
  action?: Action,
): Next<EditorState> {
  if (!action) return state;
  if (typeof action === "string") {
    return followInsertion(state, COMMANDS[action](state, call));
  }
  if (typeof action === "function") {
    return new Pending(
      "binding",
      state,
      async () =>
        followInsertion(state, await runFunction(state, call, action)),
    );
  }
  if ("macro" in action) return { ...state, replay: action.macro };
  const obey = isNormalMode(state) ? pressInNormalMode : borrowCommand;
  return obey(state, call, action.vi);
}

/**
 * Ends a prefix that no binding continues: runs its longest bound start, and
 * replays the rest.
 */
function giveUpPrefix(
  context: Context,
  previous: EditorState,
  after: readonly Stroke[],
): Next<EditorState> {
  const keymap = context.keymapOf(previous);
  const keys = previous.prefix!;
  let length = keys.length;
  while (length > 0 && !keymap.find(keys.slice(0, length))) length--;
  if (length === 0) {
    const pastes = after.filter(({ type }) => type === "paste");
    return { ...fresh(previous), replay: pastes };
  }
  const call = callOf(context, previous, keys[length - 1]);
  return then(
    run(fresh(previous), call, keymap.find(keys.slice(0, length))),
    (next) => ({
      ...next,
      replay: [...next.replay ?? [], ...keys.slice(length), ...after],
    }),
  );
}

function press(
  context: Context,
  previous: EditorState,
  key: KeyEvent,
): Next<EditorState> {
  let state = fresh(previous);
  if (previous.awaiting) return previous.awaiting(state, key);

  const keymap = context.keymapOf(state);
  const { argument, prefix, streak, list } = previous;
  const call = callOf(context, previous, key);
  const keys = keymap.foldCapital(prefix ? [...prefix, key] : [key]);
  const action = keymap.find(keys);

  if (list && isMoving(list) && !prefix && !keymap.isOwn(key)) {
    const next = pressInList(state, list, legacyChord(key), action);
    if (next) return next;
  }
  if (state.search) {
    const next = pressInSearch(state, key, action);
    if (next) return next;
    const goesOn = action === "reverse-search-history" ||
      action === "forward-search-history";
    if (!goesOn) state = endSearch(state);
  }
  if (!prefix) {
    const continued = state.vi?.keys && continueCommand(state, call, action);
    if (continued) return continued;
    const isEmpty = state.buffer.before === "" && state.buffer.after === "";
    if (isEmpty && keymap.isEndOfFile(key)) return { ...state, answer: null };
    if (takesKey(argument, key)) {
      return COMMANDS["digit-argument"](state, call);
    }
  }
  if (keymap.isPrefix(keys)) {
    const timeout = context.variables["keyseq-timeout"];
    const mayStandAlone = timeout > 0 && (action || previous.prefixExpiry);
    const prefixExpiry = mayStandAlone ? clockTime() + timeout : undefined;
    return { ...state, prefix: keys, prefixExpiry, argument, streak, list };
  }
  if (prefix && action === undefined) {
    return giveUpPrefix(context, previous, [key]);
  }
  return run(state, call, action);
}

/**
 * Splits Alt with a key into Esc and that key. They have the same bytes, and vi
 * has no use for Alt.
 */
function withoutAlt(key: KeyEvent): KeyEvent[] | undefined {
  const { alt, sequence } = key;
  const isSequence = /^.{1,2}[[O]./su.test(sequence);
  if (!alt || isSequence && sequence[1] !== "\x1b") return undefined;
  const bytes = new TextEncoder().encode(sequence);
  return [
    toEvent("character", bytes.subarray(0, 1)),
    toEvent(isSequence ? "sequence" : "character", bytes.subarray(1)),
  ] as KeyEvent[];
}

function strike(
  context: Context,
  state: EditorState,
  stroke: Stroke,
): Next<EditorState> {
  if (stroke.type === "paste") {
    return state.prefix
      ? giveUpPrefix(context, state, [stroke])
      : paste(fresh(state), stroke.text);
  }
  const replay = state.vi && !state.isQuoting &&
    !context.keymapOf(state).isBound(stroke) && withoutAlt(stroke);
  return replay ? { ...state, replay } : press(context, state, stroke);
}

/** Does what the last command asked for, then plays `queue` from its end to its start. */
function play(
  context: Context,
  start: Next<EditorState>,
  queue: Queued[],
  depth = 0,
): Next<EditorState> {
  let state = start;
  for (let played = 0; !(state instanceof Pending); played++) {
    state = keepCursorOnCharacter(withMarkInLine(state));
    if (state.replay) {
      const { replay } = state;
      state = { ...state, replay: undefined };
      if (depth >= DEEPEST_MACRO || played > MOST_STROKES) return state;
      for (const stroke of replay.toReversed()) queue.push([stroke, depth + 1]);
    }
    if (state.wantsEditor) {
      const waiting: EditorState = { ...state, wantsEditor: false };
      state = new Pending(
        "binding",
        waiting,
        () => context.editExternally(waiting),
      );
    } else if (state.pendingCompletion) {
      const { pendingCompletion, ...waiting }: EditorState = state;
      state = new Pending<EditorState>(
        "completion",
        waiting,
        async () => (await pendingCompletion!)(waiting),
      );
    } else if (queue.length === 0) return state;
    else if (state.answer !== undefined) {
      const unplayed = queue.toReversed().map(([stroke]) => stroke);
      return { ...state, memory: { ...state.memory, unplayed } };
    } else {
      const [stroke, strokeDepth] = queue.pop()!;
      depth = strokeDepth;
      state = strike(context, state, stroke);
    }
  }
  return then(state, (next) => play(context, next, queue, depth));
}

export function update(
  context: Context,
  state: EditorState,
  stroke: Stroke,
): Next<EditorState> {
  const { memory, memory: { recording } } = state;
  const noted = recording
    ? { ...state, memory: { ...memory, recording: [...recording, stroke] } }
    : state;
  return play(context, strike(context, noted, stroke), []);
}

/** Acts while no key comes: times a prefix out, or plays the rest of a macro. */
export function idle(context: Context, state: EditorState): Next<EditorState> {
  const { memory, memory: { unplayed }, prefixExpiry = Infinity } = state;
  if (clockTime() >= prefixExpiry) {
    return play(context, giveUpPrefix(context, state, []), []);
  }
  if (!unplayed) return state;
  const rest = { ...memory, unplayed: undefined };
  return play(context, { ...state, replay: unplayed, memory: rest }, []);
}
