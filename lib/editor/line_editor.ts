import { invalid, lookUp } from "../check.ts";
import { pressOf } from "../decoder/token.ts";
import { isPiped, Session } from "../loop/session.ts";
import { askPlainly } from "../loop/typed_line.ts";
import { visibleLines } from "../screen/spans.ts";
import { BRACKETED_PASTE, KEYBOARD } from "../terminal/modes.ts";
import { readStdinLine } from "../terminal/stdin_line.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";
import { Terminal } from "../terminal/terminal.ts";
import { bufferOf } from "./buffer.ts";
import { History } from "./history/history.ts";
import { Keymap, parseBindings } from "./keymap.ts";
import type { EditorState, Memory } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";
import { type Setup, then, update } from "./update.ts";
import { beginInsertion } from "./vi/vi.ts";
import { view } from "./view.ts";

function historyOf(history: LineEditorOptions["history"]): History {
  return history instanceof History ? history : new History(history);
}

/**
 * Reads lines with Emacs or vi keys, history, completion and highlighting. The
 * history and the kill ring carry over from line to line.
 *
 * @example
 * ```ts
 * import { LineEditor } from "@ttykit/ttykit";
 *
 * const editor = new LineEditor({
 *   complete: (word) => ["help", "hello"].filter((c) => c.startsWith(word)),
 * });
 * for (let line; (line = await editor.readLine("> ")) !== null;) {
 *   console.log(line.toUpperCase());
 * }
 * ```
 */
export class LineEditor {
  /** The lines accepted so far. */
  readonly history: History;
  readonly #options: LineEditorOptions;
  #memory: Memory = { kills: [], killIndex: 0, lastQuery: "" };
  #session?: Session;

  /** Makes an editor. It touches no terminal until it reads a line. */
  constructor(options: LineEditorOptions = {}) {
    parseBindings(options);
    this.#options = options;
    this.history = historyOf(options.history);
  }

  /**
   * Reads one line, or gives `null` on Ctrl-D or at the end of input. If stdin
   * is piped, it reads one line of it. `options` count for this line only.
   */
  async readLine(
    prompt = "",
    options: LineEditorOptions = {},
  ): Promise<string | null> {
    const all = { ...this.#options, ...options };
    const { initial = "", mode = "emacs" } = all;
    const { keyboard = all.isComplete ? "enhanced" : "legacy" } = all;
    if (typeof initial !== "string") {
      throw invalid("initial", initial, "a string");
    }
    const isVi = lookUp("mode", mode, { emacs: false, vi: true });
    const modes = [BRACKETED_PASTE, ...lookUp("keyboard", keyboard, KEYBOARD)];
    const bindings = parseBindings(all);
    const history = options.history ? historyOf(options.history) : this.history;
    if (isPiped(all)) return await readStdinLine(all.signal);

    const line = await Session.hold(all, modes, async (session) => {
      const outer = this.#session;
      this.#session = session;
      try {
        if (session.isDumb) return await readPlainly(session, prompt, all);
        const keymap = new Keymap(bindings, isVi, session.attributes);
        const { entries } = history;
        const state: EditorState = {
          buffer: bufferOf(initial),
          memory: this.#memory,
          history: entries,
          historyIndex: entries.length,
          drafts: new Map(),
          clears: 0,
        };
        const first = isVi ? beginInsertion(state, state.buffer) : state;
        return await this.#edit(
          session,
          prompt,
          { keymap, options: all },
          first,
        );
      } finally {
        this.#session = outer;
      }
    });
    if (line !== null) await history.add(line);
    return line;
  }

  /**
   * Writes a line of plain text above the line being edited. Between lines it
   * goes to the terminal, or to stderr if stdin is piped.
   */
  print(text: string): void {
    const lines = visibleLines(
      String(text).replaceAll("\r\n", "\n").replace(/\n$/, ""),
    );
    if (this.#session) return this.#session.say(lines);
    if (isPiped(this.#options)) return console.error("%s", lines);
    using own = this.#options.terminal ? undefined : Terminal.open();
    unlessHungUp(() => (own ?? this.#options.terminal)!.write(`${lines}\n`));
  }

  #edit(
    session: Session,
    prompt: string,
    setup: Setup,
    initial: EditorState,
  ): Promise<string | null> {
    const keepMemory = (state: EditorState): EditorState => {
      this.#memory = state.memory;
      return state;
    };
    return session.run<EditorState>({
      initial,
      update: (state, token) => then(update(setup, state, token), keepMemory),
      claims: (token) => setup.keymap.isOwn(pressOf(token)),
      taskOf: (state) => state.task,
      view: (state, size, isLast) =>
        view(prompt, setup.options, state, size, isLast),
    });
  }
}

async function readPlainly(
  session: Session,
  prompt: string,
  options: LineEditorOptions,
): Promise<string | null> {
  let text = await askPlainly(session, prompt, options.initial);
  while (text !== null && options.isComplete?.(text) === false) {
    const more = await askPlainly(session, options.continuation ?? "");
    text = more === null ? null : `${text}\n${more}`;
  }
  return text;
}

/**
 * Reads one line with a {@linkcode LineEditor} made for the purpose.
 *
 * @example
 * ```ts
 * import { readLine } from "@ttykit/ttykit";
 *
 * const name = await readLine("Project name: ", { initial: "my-app" });
 * ```
 */
export async function readLine(
  prompt = "",
  options: LineEditorOptions = {},
): Promise<string | null> {
  return await new LineEditor(options).readLine(prompt);
}
