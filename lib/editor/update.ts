// From a token to the command that it calls.

import { checkInteger, lookUp } from "../check.ts";
import { plainByte, plainChord } from "../decoder/chords.ts";
import {
  ESC,
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../decoder/token.ts";
import type { KeyEvent } from "../decoder/types.ts";
import type { Next as NextState } from "../loop/prompt.ts";
import { asOneStep, insert, moveTo, replace, textOf } from "./buffer.ts";
import { COMMANDS, type Keymap } from "./keymap.ts";
import { endSearch, extendSearch, pressInSearch } from "./history/recall.ts";
import type { Call, EditorState } from "./state.ts";
import type { Binding, EditableLine, LineEditorOptions } from "./types.ts";
import { isNormalMode, pressInNormalMode, settle } from "./vi/vi.ts";

/** What stays the same while a line is edited. */
export interface Setup {
  readonly keymap: Keymap;
  readonly options: LineEditorOptions;
}

type Next = NextState<EditorState>;

/** Drops whatever lasts only until the next key. */
function fresh(state: EditorState): EditorState {
  const { streak, argument, chords, awaiting, list, task } = state;
  if (!(streak || argument || chords || awaiting || list || task)) return state;
  return {
    ...state,
    streak: undefined,
    argument: undefined,
    chords: undefined,
    awaiting: undefined,
    isQuoting: undefined,
    list: undefined,
    task: undefined,
  };
}

export function then(next: Next, step: (state: EditorState) => Next): Next {
  if (typeof next !== "function") return step(next);
  return async () => {
    const last = step(await next());
    return typeof last === "function" ? await last() : last;
  };
}

function paste(state: EditorState, text: string): EditorState {
  if (state.search) return extendSearch(state, text);
  const cursor = state.buffer.before.length;
  return settle({
    ...state,
    buffer: replace(state.buffer, cursor, cursor, text),
  });
}

async function runFunction(
  state: EditorState,
  call: Call,
  action: (line: EditableLine) => unknown,
): Promise<EditorState> {
  await action({
    get text(): string {
      return textOf(state.buffer);
    },
    get cursor(): number {
      return state.buffer.before.length;
    },
    count: call.count,
    insert(text: string): void {
      state = {
        ...state,
        buffer: asOneStep(state.buffer, insert(state.buffer, text)),
      };
    },
    replace(text: string, cursor: number = text.length): void {
      checkInteger("the cursor", cursor, 0, text.length);
      const { buffer } = state;
      const replaced = asOneStep(
        buffer,
        replace(buffer, 0, textOf(buffer).length, text),
      );
      state = { ...state, buffer: moveTo(replaced, cursor) };
    },
    run(command: string): void {
      state = lookUp("a command", command, COMMANDS)(state, call);
    },
  });
  return state;
}

function run(state: EditorState, call: Call, binding?: Binding): Next {
  if (!binding) return state;
  return typeof binding === "string"
    ? COMMANDS[binding](state, call)
    : () => runFunction(state, call, binding);
}

function press(
  { keymap, options }: Setup,
  previous: EditorState,
  key: KeyEvent,
): Next {
  let state = fresh(previous);
  if (previous.awaiting) return previous.awaiting(state, key);

  const { argument, chords: earlier } = previous;
  const count = argument === "-" ? -1 : Number(argument ?? 1);
  const call: Call = {
    key,
    count,
    hasCount: argument !== undefined,
    previous,
    options,
  };
  const chords = earlier ? `${earlier} ${plainChord(key)}` : plainChord(key);
  const binding = keymap.find(chords, key, !earlier);

  if (state.search) {
    const next = pressInSearch(state, key, binding);
    if (next) return next;
    const goesOn = binding === "reverse-search-history" ||
      binding === "forward-search-history";
    if (!goesOn) state = endSearch(state);
  }
  const isEmpty = state.buffer.before === "" && state.buffer.after === "";
  if (
    isEmpty && !earlier && plainByte(key) === keymap.eof && !keymap.isOwn(key)
  ) {
    return { ...state, answer: null };
  }
  if (argument && /^\d$/.test(key.text)) {
    return COMMANDS["digit-argument"](state, call);
  }
  const inVi = isNormalMode(state) && !earlier &&
    pressInNormalMode(state, call);
  if (inVi) return inVi;
  if (keymap.isPrefix(chords)) {
    return { ...state, chords, argument, streak: previous.streak };
  }
  return run(state, call, binding);
}

export function update(setup: Setup, state: EditorState, token: Token): Next {
  if (isPaste(token)) return paste(fresh(state), pastedText(token));
  const key = pressOf(token);
  if (!key) return state;

  // Esc and a quick key look like Alt, which vi has no use for.
  const { kind, bytes } = token;
  const hasEscapePrefix = key.alt && (kind === "character" || bytes[1] === ESC);
  if (
    state.vi && hasEscapePrefix && !state.isQuoting && !setup.keymap.isOwn(key)
  ) {
    const escape = update(setup, state, {
      kind: "character",
      bytes: bytes.subarray(0, 1),
    });
    const rest = { kind, bytes: bytes.slice(1) };
    return then(escape, (next) => update(setup, next, rest));
  }
  return then(press(setup, state, key), settle);
}
