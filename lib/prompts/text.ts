import { checkMessage, checkTypes, invalid, lookUp } from "../check.ts";
import { type History, historyOf } from "../editor/history/history.ts";
import { parseBindings } from "../editor/keys/program_bindings.ts";
import type { LineEditorOptions } from "../editor/types.ts";
import type { SummaryOptions, ThemedOptions } from "../loop/options.ts";
import { pose } from "../loop/question.ts";
import { ownInitial } from "../loop/step.ts";
import {
  asText,
  type Checked,
  type Judging,
  validated,
  type ValidateOption,
} from "../loop/validate.ts";
import { onOneLine } from "../screen/spans.ts";

/** Options for {@linkcode text}. */
export interface TextOptions
  extends
    ThemedOptions,
    SummaryOptions<string>,
    Pick<
      LineEditorOptions,
      | "wordBreaks"
      | "hint"
      | "highlight"
      | "suggest"
      | "mode"
      | "inputrc"
      | "bindings"
    > {
  /** The answer if nothing is typed. It shows dimmed, and Tab takes it to edit. */
  default?: string;
  /**
   * Takes several lines. Enter starts a new one, and Ctrl-D at the end of the
   * text submits, as does Enter when there is none.
   */
  multiline?: boolean;
  /** Dim text to show while nothing is typed, in place of the default. */
  placeholder?: string;
  /** The text to start with. */
  initial?: string;
  /** Checks the answer. A message shows under the line, and the text stays. */
  validate?: ValidateOption<string>;
  /** Gives candidates for Tab, as in a `LineEditor`. */
  complete?: LineEditorOptions["complete"];
  /** Earlier answers, for Up and Ctrl-R. A `History` gains this one. */
  history?: History | readonly string[];
}

/** The options that go to the editor, checked. */
function editorOptions(options: TextOptions): LineEditorOptions {
  const { complete, hint, highlight, suggest, mode, inputrc, bindings } =
    options;
  const initial = ownInitial(options) ?? "";
  const own = {
    initial,
    terminal: options.terminal,
    complete,
    wordBreaks: options.wordBreaks,
    hint,
    highlight,
    suggest,
    mode,
    inputrc,
    bindings,
  };
  checkTypes(own, {
    initial: "string",
    wordBreaks: "string",
    hint: "function",
    highlight: "function",
    suggest: "boolean",
  });
  lookUp("mode", mode ?? "emacs", { emacs: true, vi: true });
  if (
    !/^(undefined|boolean|string)$/.test(typeof inputrc) &&
    !(inputrc instanceof URL)
  ) {
    throw invalid("inputrc", inputrc, "true, a path or a file URL");
  }
  parseBindings(own);
  return own;
}

/**
 * Asks for a line of text. Resolves to `null` on Esc, Ctrl-D or the end of
 * input. If stdin is piped, it reads one line of it.
 *
 * @example
 * ```ts
 * import { text } from "@ttykit/ttykit";
 *
 * const name = await text("Project name", {
 *   default: "my-app",
 *   validate: (name) => /^[a-z-]+$/.test(name) || "Use a to z and dashes.",
 * });
 * ```
 */
export async function text(
  message: string,
  options: TextOptions = {},
): Promise<string | null> {
  checkMessage("text", message);
  checkTypes(options, { default: "string", multiline: "boolean" });
  const { default: fallback = "", multiline, validate } = options;
  const editor = editorOptions(options);
  const history = historyOf(options.history);
  const check = (typed: string, judging: Judging): Promise<Checked<string>> => {
    const answer = typed.trim() === "" && fallback || typed;
    return validated(multiline ? answer : onOneLine(answer), validate, judging);
  };

  return await pose<string, string>({
    kind: "text",
    message,
    readsPipe: true,
    aside: () => fallback && `[${fallback}]`,
    record: (answer) => history.add(answer),

    check(given, judging) {
      const read = asText(given);
      return read.problem === undefined ? check(read.value, judging) : read;
    },

    defaultAnswer: (judging) => check(editor.initial ?? "", judging),

    async ask(session, draft) {
      const { askField } = await import("./field.ts");
      return await askField(session, {
        message,
        fallback,
        isMultiline: multiline,
        placeholder: options.placeholder,
        history: history.entries,
        editor,
        draft,
        check,
        show: String,
      });
    },
  }, options);
}
