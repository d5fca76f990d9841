// The editor as a prompt for the loop: its first state, its keys and its view.

import { reasonOf } from "../check.ts";
import { isPaste, pastedText, pressOf } from "../decoder/token.ts";
import { type Next, type Prompt, then } from "../loop/prompt.ts";
import type { Session } from "../loop/session.ts";
import { visible } from "../screen/spans.ts";
import { parseBindings } from "./bindings.ts";
import { bufferOf, replace, textOf } from "./buffer.ts";
import { acceptLine } from "./emacs/changing.ts";
import { goTo } from "./history/recall.ts";
import type { Inputrc } from "./inputrc/inputrc.ts";
import { DEFAULT_VARIABLES } from "./inputrc/variables.ts";
import { Keymap, type KeymapName } from "./keymap.ts";
import type { EditorState, Memory } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";
import { type Context, idle, update } from "./update.ts";
import { keymapNameOf, startVi } from "./vi/modes.ts";
import { view } from "./view.ts";

export interface Setup {
  readonly prompt: string;
  readonly options: LineEditorOptions;
  readonly history: readonly string[];
  readonly inputrc?: Inputrc;
  /** What earlier lines left, and where to leave it for later ones. */
  readonly memory?: Memory;
  remember?(memory: Memory): void;
  /** A paste loses its line breaks. */
  readonly isOneLine?: boolean;
}

function initialState(
  { options, history, inputrc, memory: earlier }: Setup,
): EditorState {
  const { upcoming, ...memory } = earlier ??
    { kills: [], killIndex: 0, lastQuery: "" };
  let state: EditorState = {
    buffer: bufferOf(options.initial ?? ""),
    memory,
    history,
    historyIndex: history.length,
    drafts: new Map(),
    clears: 0,
  };
  if (upcoming) {
    // The line that was accepted has been added since, unless it was a repeat.
    const index = history.lastIndexOf(upcoming.text, -1 - upcoming.newer);
    if (index >= 0) state = goTo(state, index);
  }
  const mode = memory.mode ?? options.mode ??
    inputrc?.variables["editing-mode"];
  return mode === "vi" ? startVi(state) : state;
}

async function editExternally(
  session: Session,
  options: LineEditorOptions,
  state: EditorState,
): Promise<EditorState> {
  const { buffer } = state;
  const text = textOf(buffer);
  let edited;
  try {
    const external = await import("./external.ts");
    edited = await external.editExternally(
      text,
      (run) => session.handOver(run),
    );
  } catch (error) {
    const { error: colour, words } = session.look;
    session.say(colour(words.editorFailed(visible(reasonOf(error)))));
    return state;
  }
  const next = { ...state, buffer: replace(buffer, 0, text.length, edited) };
  return acceptLine(next, { options });
}

export function editing(session: Session, setup: Setup): Prompt<EditorState> {
  const { prompt, options, inputrc } = setup;
  const bindings = parseBindings(options);
  const keymaps: Partial<Record<KeymapName, Keymap>> = {};
  const context: Context = {
    options,
    variables: { ...DEFAULT_VARIABLES, ...inputrc?.variables },
    keymapOf(state: EditorState): Keymap {
      const name = keymapNameOf(state);
      return keymaps[name] ??= new Keymap(
        name,
        bindings,
        session.chars,
        inputrc,
      );
    },
    editExternally: (state) => editExternally(session, options, state),
  };
  const remembered = (next: Next<EditorState>): Next<EditorState> =>
    then(next, (state) => {
      setup.remember?.(state.memory);
      return state;
    });
  const initial = initialState(setup);
  setup.remember?.(initial.memory);

  return {
    initial,

    update(state, token) {
      if (isPaste(token)) {
        const pasted = pastedText(token);
        const text = setup.isOneLine
          ? pasted.replace(/^\n+|\n+$/g, "").replaceAll("\n", " ")
          : pasted;
        return remembered(update(context, state, { type: "paste", text }));
      }
      const key = pressOf(token);
      return key ? remembered(update(context, state, key)) : state;
    },

    claims(state, token) {
      const key = pressOf(token);
      return key !== undefined && context.keymapOf(state).isOwn(key);
    },

    idle: (state) => remembered(idle(context, state)),
    deadlineOf: (state) => state.prefixExpiry,
    taskOf: (state) => state.task,
    view: (state, size, phase) =>
      view({ ...context, prompt, look: session.look }, state, size, phase),
  };
}
