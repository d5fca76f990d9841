import { plainByte } from "../decoder/chords.ts";
import { pressOf, type Token } from "../decoder/token.ts";
import { InvalidValueError } from "../errors.ts";
import { endingInCursor, type Frame, styled } from "../screen/spans.ts";
import { BRACKETED_PASTE } from "../terminal/modes.ts";
import { readStdinLine } from "../terminal/stdin_line.ts";
import type { Prompt, PromptState } from "../loop/prompt.ts";
import { isPiped, Session } from "../loop/session.ts";
import { question, type ThemedOptions, themeOf } from "../loop/theme.ts";

/** Options for {@linkcode confirm}. */
export interface ConfirmOptions extends ThemedOptions {
  /** The answer that Enter gives. Without one, Enter does nothing. */
  default?: boolean;
}

type State = PromptState<boolean>;

function parse(text: string): boolean | undefined {
  // NFKC turns the full-width letters of an input method into plain ones.
  const word = text.normalize("NFKC").trim().toLowerCase();
  if (word === "y" || word === "yes") return true;
  return word === "n" || word === "no" ? false : undefined;
}

function confirmPrompt(
  message: string,
  options: ConfirmOptions,
  eof: number | null,
): Prompt<State> {
  const theme = themeOf(options);
  const fallback = options.default;
  const keys = fallback === undefined ? "y/n" : fallback ? "Y/n" : "y/N";
  return {
    initial: {},

    update(state: State, token: Token): State {
      const key = pressOf(token);
      if (!key) return state;
      if (key.name === "escape" || plainByte(key) === eof) {
        return { answer: null };
      }
      return { answer: key.name === "enter" ? fallback : parse(key.text) };
    },

    view({ answer }: State): Frame {
      const ending = typeof answer === "boolean"
        ? theme.accent(answer ? "yes" : "no")
        : `${theme.muted(`(${keys})`)} `;
      return endingInCursor(styled(question(message, theme) + ending));
    },
  };
}

async function readPiped(options: ConfirmOptions): Promise<boolean | null> {
  const line = await readStdinLine(options.signal);
  if (line === null) return null;
  const answer = line.trim() === "" ? options.default : parse(line);
  if (answer !== undefined) return answer;
  // Not quoted: one line out of step, and it is the password.
  throw new InvalidValueError(
    "Cannot use this line of stdin as an answer: expected y, yes, n or no, " +
      `and it is ${
        line.trim() === "" ? "blank, with no default" : "something else"
      }`,
  );
}

/**
 * Asks a question that `y` or `n` answers at once. Resolves to `null` on Esc,
 * Ctrl-D or the end of input. If stdin is piped, it reads one line of it.
 *
 * @example
 * ```ts
 * import { confirm } from "@ttykit/ttykit";
 *
 * if (await confirm("Deploy now?", { default: false })) console.log("Going");
 * ```
 */
export async function confirm(
  message: string,
  options: ConfirmOptions = {},
): Promise<boolean | null> {
  if (isPiped(options)) return await readPiped(options);
  // Bracketed, so that a stray paste with a "y" in it answers nothing.
  return await Session.hold(
    options,
    [BRACKETED_PASTE],
    (session) =>
      session.run(
        confirmPrompt(message, options, session.attributes.char("EOF")),
      ),
  );
}
