// The line editor's public face. The editing code is loaded at the first line.

import { checkMessage, checkTypes, invalid, lookUp } from "../check.ts";
import { withSpinner } from "../loop/rows.ts";
import { isPiped } from "../loop/piped.ts";
import { type Answered, pose } from "../loop/question.ts";
import type { Session } from "../loop/session.ts";
import { disturbTrails } from "../loop/trail.ts";
import { asText } from "../loop/validate.ts";
import { visibleLines } from "../screen/spans.ts";
import { Client } from "../terminal/client.ts";
import { BRACKETED_PASTE, KEYBOARD } from "../terminal/modes.ts";
import type { Setup } from "./editing.ts";
import { type History, historyOf } from "./history/history.ts";
import { parseBindings } from "./keys/program_bindings.ts";
import type { Memory } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";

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
  #memory?: Memory;
  /** The options of the line being read, whose terminal may not be the editor's own. */
  #current?: LineEditorOptions;

  /** Makes an editor. It touches no terminal until it reads a line. */
  constructor(options: LineEditorOptions = {}) {
    checkTypes(options, { wordBreaks: "string" });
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
    checkMessage("readLine", prompt);
    const all = { ...this.#options, ...options };
    const { initial = "", mode = "emacs" } = all;
    const { keyboard = all.isComplete ? "enhanced" : "legacy" } = all;
    if (typeof initial !== "string") {
      throw invalid("initial", initial, "a string");
    }
    lookUp("mode", mode, { emacs: true, vi: true });
    const modes = [...lookUp("keyboard", keyboard, KEYBOARD)];
    checkTypes(all, { wordBreaks: "string" });
    parseBindings(all);
    const history = options.history ? historyOf(options.history) : this.history;
    return await pose<string, string>({
      kind: "readLine",
      message: prompt,
      readsPipe: true,
      modes: all.inputrc ? [] : [...modes, BRACKETED_PASTE],
      check: asText,
      record: (line) => history.add(line),
      ask: async (session, draft) => {
        const inputrc = all.inputrc
          ? (await import("./inputrc/follow.ts")).follow(session, all, modes)
          : undefined;
        const setup = {
          options: all,
          history: history.entries,
          inputrc,
          draft,
        };
        return await this.#edit(session, { ...setup, prompt: () => prompt });
      },
    }, { ...all, useDefaults: false, summary: undefined });
  }

  async #edit(session: Session, setup: Setup): Promise<Answered<string>> {
    const outer = this.#current;
    this.#current = setup.options;
    try {
      const { editing } = await import("./editing.ts");
      const editor = editing(session, {
        ...setup,
        escapes: session.isInForm,
        memory: this.#memory,
        remember: (memory) => this.#memory = memory,
      });
      const { answer } = await session.run({
        ...editor,
        view: (state, size, phase) =>
          withSpinner(session, editor.view(state, size, phase)),
      });
      return typeof answer === "string" ? { value: answer } : null;
    } finally {
      this.#current = outer;
    }
  }

  /**
   * Writes a line of plain text above the line being edited. Between lines it
   * goes to the terminal, or to stderr if stdin is piped. During a hand-over it
   * waits.
   */
  print(text: string): void {
    const lines = visibleLines(
      String(text).replaceAll("\r\n", "\n").replace(/\n$/, ""),
    );
    const options = this.#current ?? this.#options;
    if (isPiped(options)) return console.error("%s", lines);
    using client = Client.for(options.terminal);
    disturbTrails();
    client.print(`${lines}\n`);
  }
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
