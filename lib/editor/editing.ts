// The editor as a prompt for the loop: its first state, its keys and its view.

import { reasonOf } from "../check.ts";
import { isPaste, pastedText, pressOf, toEvent } from "../decoder/token.ts";
import type { KeyEvent } from "../decoder/types.ts";
import { ESCAPE, type Next, type Prompt, then } from "../loop/prompt.ts";
import type { Session } from "../loop/session.ts";
import type { Draft } from "../loop/step.ts";
import { onOneLine, visible } from "../screen/spans.ts";
import { Client } from "../terminal/client.ts";
import { bufferOf, moveTo, replace, textOf } from "./buffer.ts";
import { isMoving } from "./completion/list.ts";
import { acceptLine } from "./emacs/changing.ts";
import { goTo } from "./history/recall.ts";
import type { Inputrc } from "./inputrc/inputrc.ts";
import { DEFAULT_VARIABLES, type Variables } from "./inputrc/variables.ts";
import type { KeymapName } from "./keys/action.ts";
import { DEFAULT_KEYS, ONE_LINE_KEYS } from "./keys/default_keys.ts";
import { type Context, idle, update } from "./keys/dispatch.ts";
import { Keymap } from "./keys/keymap.ts";
import { parseBindings } from "./keys/program_bindings.ts";
import type { EditorState, Memory } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";
import { keymapNameOf, startVi } from "./vi/modes.ts";
import { view } from "./view.ts";

export interface Setup {
  prompt(): string;
  readonly options: LineEditorOptions;
  readonly history: readonly string[];
  readonly inputrc?: Inputrc;
  /** What earlier lines left. `remember` stores it for later lines. */
  readonly memory?: Memory;
  remember?(memory: Memory): void;
  /** The text as the person last left it, which takes the place of `initial`. */
  readonly draft?: Draft<string>;
  /** With "one", a paste loses its line breaks. With "many", Enter adds one. */
  readonly lines?: "one" | "many";
  /** What Tab or Right puts into an empty line. */
  readonly fallback?: string;
  /** Whether Esc ends the prompt, where the editor has no other use for that key. */
  readonly escapes?: boolean;
}

export interface Editor
  extends
    Required<Omit<Prompt<EditorState>, "busySince" | "start" | "effect">> {
  /** Whether Esc would now end the prompt. */
  isLeftByEscape(state: EditorState): boolean;
  /** Whether Ctrl-D would now accept the text. */
  isAcceptedByEof(state: EditorState): boolean;
  /** Whether Up and Down would now move in a list of completions. */
  isInList(state: EditorState): boolean;
  /** The state with its text erased. */
  afresh(state: EditorState): EditorState;
}

const ESCAPE_KEY = toEvent("character", Uint8Array.of(0x1b)) as KeyEvent;

function initialState(
  { options, history, inputrc, memory: earlier, draft }: Setup,
): EditorState {
  const { upcoming, ...memory } = earlier ??
    { kills: [], killIndex: 0, lastQuery: "" };
  let state: EditorState = {
    buffer: bufferOf(draft?.saved ?? options.initial ?? ""),
    memory,
    history,
    historyIndex: history.length,
    editedEntries: new Map(),
    clears: 0,
  };
  if (upcoming) {
    // Search by text: the accepted line has shifted the entries, unless it was
    // a repeat.
    const index = history.lastIndexOf(upcoming.text, -1 - upcoming.newer);
    if (index >= 0) state = goTo(state, index);
  }
  const mode = memory.mode ?? options.mode ??
    inputrc?.variables["editing-mode"];
  return mode === "vi" ? startVi(state) : state;
}

async function editExternally(
  session: Session,
  { options, lines }: Setup,
  state: EditorState,
): Promise<EditorState> {
  const { buffer } = state;
  const text = textOf(buffer);
  let edited;
  try {
    const external = await import("./external_editor.ts");
    edited = await external.editExternally(
      text,
      (run) => session.handOver(run),
    );
  } catch (error) {
    const { error: colour, words } = session.theme;
    session.say(colour(words.editorFailed(visible(reasonOf(error)))));
    return state;
  }
  if (lines === "one") edited = onOneLine(edited);
  const next = { ...state, buffer: replace(buffer, 0, text.length, edited) };
  return acceptLine(next, { options });
}

/**
 * Moves the cursor to the end, since a dumb terminal may erase what its cursor
 * backs over, as Emacs's shell does.
 */
function atEnd(state: EditorState): EditorState {
  const { buffer, vi, search } = state;
  if (buffer.after === "" || vi || search) return state;
  return { ...state, buffer: moveTo(buffer, textOf(buffer).length) };
}

export function editing(session: Session, setup: Setup): Editor {
  let { inputrc } = setup;
  const { prompt, draft, options: { complete } } = setup;
  const options: LineEditorOptions = {
    ...setup.options,
    // Plain output shows no suggestion or hint, so no key may accept either.
    ...session.isPlain && { suggest: false, hint: undefined },
    ...setup.lines === "many" && { isComplete: (text) => text === "" },
    complete: complete &&
      ((word, line) => session.lend(() => complete(word, line))),
  };
  const bindings = parseBindings(options);
  let keymaps: Partial<Record<KeymapName, Keymap>> = {};
  let variables = { ...DEFAULT_VARIABLES, ...inputrc?.variables };
  const context: Context = {
    options,
    get variables(): Variables {
      return variables;
    },
    host: {
      reread() {
        const earlier = variables["editing-mode"];
        inputrc = inputrc?.reread?.();
        variables = { ...DEFAULT_VARIABLES, ...inputrc?.variables };
        keymaps = {};
        const mode = variables["editing-mode"] === "vi" ? "vi" : "emacs";
        return options.mode || mode === earlier ? undefined : mode;
      },
      redraw() {
        if (session.isPlain) return;
        // Printing makes a prompt erase itself and draw again, even if the text
        // is empty.
        using client = Client.for(options.terminal);
        client.print("");
      },
    },
    keymapOf(state: EditorState): Keymap {
      const name = keymapNameOf(state);
      return keymaps[name] ??= new Keymap(
        name,
        bindings,
        setup.lines === "one" ? ONE_LINE_KEYS : DEFAULT_KEYS,
        session.chars,
        inputrc,
      );
    },
    editExternally: (state) => editExternally(session, setup, state),
  };
  const initial = initialState(setup);
  const kept = draft?.saved;
  /**
   * Saves the text as the draft, unless it is untouched, or began blank and is
   * blank again.
   */
  const save = ({ buffer, historyIndex }: EditorState): void => {
    if (!draft) return;
    const isTouched = buffer.undo || historyIndex !== initial.historyIndex;
    draft.saved = !isTouched
      ? kept
      : textOf(buffer) || (options.initial ? "" : undefined);
  };
  const remember = (state: EditorState): EditorState => {
    save(state);
    setup.remember?.(state.memory);
    return session.isDumb ? atEnd(state) : state;
  };
  const remembered = (next: Next<EditorState>): Next<EditorState> =>
    then(next, remember);
  setup.remember?.(initial.memory);

  const isLeftByEscape = (state: EditorState): boolean =>
    Boolean(setup.escapes) && !context.keymapOf(state).isBound(ESCAPE_KEY) &&
    !(state.vi || state.list || state.search || state.awaiting);

  const isBetweenCommands = (state: EditorState): boolean =>
    !(state.prefix || state.awaiting || state.search || state.vi?.keys);

  const isAcceptedByEof = (state: EditorState): boolean =>
    setup.lines === "many" && !bindings.has("ctrl+d") &&
    isBetweenCommands(state) &&
    textOf(state.buffer) !== "" && (state.buffer.after === "" || !!state.vi);

  const strike = (state: EditorState, key: KeyEvent): Next<EditorState> => {
    const { fallback } = setup;
    if (isAcceptedByEof(state) && context.keymapOf(state).isEndOfFile(key)) {
      return { ...state, answer: textOf(state.buffer) };
    }
    const takesFallback = fallback && textOf(state.buffer) === "" &&
      isBetweenCommands(state) &&
      (key.chord === "right" || key.chord === "tab" && !complete) &&
      !bindings.get(key.chord);
    return update(
      context,
      state,
      takesFallback ? { type: "paste", text: fallback } : key,
    );
  };

  return {
    initial,
    keepsLines: options.isComplete !== undefined,
    isLeftByEscape,
    isAcceptedByEof,
    isInList: ({ list, prefix }) =>
      isMoving(list) && !prefix && !bindings.has("up") &&
      !bindings.has("down"),
    afresh(state) {
      const { length } = textOf(state.buffer);
      const next = { ...state, buffer: replace(state.buffer, 0, length, "") };
      save(next);
      return next;
    },

    update(state, token) {
      if (isPaste(token)) {
        const pasted = pastedText(token);
        const text = setup.lines === "one" ? onOneLine(pasted) : pasted;
        return remembered(update(context, state, { type: "paste", text }));
      }
      const key = pressOf(token);
      if (key?.name === "escape" && isLeftByEscape(state)) {
        return { ...state, ...ESCAPE };
      }
      return key ? remembered(strike(state, key)) : state;
    },

    claims(state, token) {
      const key = pressOf(token);
      return key !== undefined && context.keymapOf(state).isOwn(key);
    },

    bindsCtrlL: () => true,
    idle: (state) => remembered(idle(context, state)),
    deadlineOf: (state) => state.prefixExpiry,
    view: (state, size, phase) =>
      view(
        {
          options,
          variables,
          prompt: prompt(),
          theme: session.theme,
          isPlain: session.isPlain,
        },
        state,
        size,
        phase,
      ),
  };
}
