import { checkMessage, lookUp } from "../check.ts";
import { byteOf, isPaste, pressOf, type Token } from "../decoder/token.ts";
import {
  asking,
  heading,
  statusOf,
  summarised,
  withNote,
} from "../loop/rows.ts";
import type { SummaryOptions, ThemedOptions } from "../loop/options.ts";
import { ESCAPE, type PromptState } from "../loop/prompt.ts";
import { type Answered, pose } from "../loop/question.ts";
import type { Session } from "../loop/session.ts";
import type { Draft } from "../loop/step.ts";
import type { Checked } from "../loop/validate.ts";
import type { Words } from "../loop/words.ts";
import { styled } from "../screen/spans.ts";

/** Options for {@linkcode confirm}. */
export interface ConfirmOptions extends ThemedOptions, SummaryOptions<boolean> {
  /** The answer that Enter gives. Without one, Enter does nothing. */
  default?: boolean;
  /**
   * With `"enter"`, the answer is typed and then sent with Enter.
   *
   * @default {"key"}
   */
  submit?: "key" | "enter";
}

interface State extends PromptState<boolean> {
  /** Two keys have been refused, so a `y` now is the middle of "maybe". */
  readonly isInWord?: boolean;
}

/** What the person did. An answer that they gave is the default the next time. */
interface Saved {
  readonly message: string;
  given?: boolean;
  readonly line: Draft<string>;
}

/** NFKC turns the full-width letters of an input method into plain ones. */
function normalised(text: string): string {
  return text.normalize("NFKC").trim().toLowerCase();
}

/** The word that `typed` is, or is the first letter of. English always works. */
function match(
  typed: string,
  { yes, no }: Words,
): { word: string; value: boolean } | undefined {
  const own = [yes, no].map(normalised);
  const isTold = [...own[0]][0] !== [...own[1]][0];
  return [...own, "yes", "no"]
    .map((word, index) => ({ word, value: index % 2 === 0 }))
    .find(({ word }, index) =>
      typed === word || typed === [...word][0] && (isTold || index > 1)
    );
}

function keysOf(words: Words, fallback?: boolean): string {
  const keys = [true, false].map((value) => {
    const own = [...normalised(value ? words.yes : words.no)][0];
    const key = match(own, words)?.value === value ? own : value ? "y" : "n";
    return value === fallback ? key.toUpperCase() : key;
  });
  return `(${keys.join("/")})`;
}

async function askForKey(
  session: Session,
  message: string,
  saved: Saved,
  fallback?: boolean,
): Promise<Answered<boolean>> {
  const { theme, theme: { words }, isPlain } = session;
  const keys = `${theme.muted(keysOf(words, fallback))} `;
  const refusal = words.yesOrNo(words.yes, words.no);
  const { answer, habit } = await session.run<State>({
    initial: {},

    update(state: State, token: Token): State {
      const key = pressOf(token);
      if (key?.name === "escape") return ESCAPE;
      if (byteOf(token) === session.chars.EOF) return { answer: null };
      // After "т" for a Russian "n", Enter was not meant for the default.
      if (key?.name === "enter") {
        return state.problem ? {} : { answer: fallback };
      }
      if (key?.name === "backspace") return {};
      if (!key?.text && !isPaste(token)) return state;
      const typed = normalised(key?.text ?? "");
      const found = !state.isInWord && match(typed, words);
      if (!found && state.problem) return { ...state, isInWord: true };
      if (!found) return { problem: { text: refusal } };
      const rest = found.word.slice(typed.length);
      return { answer: found.value, habit: { rest } };
    },

    view({ answer, problem }, _, phase) {
      const head = heading(session, message, statusOf(answer, phase));
      const word = typeof answer === "boolean"
        ? theme.accent(answer ? words.yes : words.no)
        : "";
      const hint = phase === "ended" && !isPlain ? "" : keys;
      const frame = asking(head, styled(word || hint));
      if (phase === "active") return withNote(session, frame, problem);
      return word && summarised(session, head, answer) || frame;
    },
  });
  if (typeof answer !== "boolean") return null;
  // Only a letter is followed by a habit: Enter has ended its answer.
  if (habit !== undefined) saved.given = answer;
  return { value: answer };
}

async function askForWord(
  session: Session,
  message: string,
  saved: Saved,
  fallback?: boolean,
): Promise<Answered<boolean>> {
  const { words } = session.theme;
  const { askField } = await import("./field.ts");
  const answered = await askField(session, {
    message,
    draft: saved.line,
    note: keysOf(words, fallback),
    show: (value) => value ? words.yes : words.no,
    check(text: string): Checked<boolean> {
      const typed = normalised(text);
      const value = typed === "" ? fallback : match(typed, words)?.value;
      return value === undefined
        ? { problem: words.yesOrNo(words.yes, words.no) }
        : { value };
    },
  });
  if (answered && saved.line.saved?.trim()) saved.given = answered.value;
  if (answered) saved.line.saved = undefined;
  return answered;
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
  checkMessage("confirm", message);
  const ask = lookUp("submit", options.submit ?? "key", {
    key: askForKey,
    enter: askForWord,
  });
  return await pose<boolean, Saved>({
    kind: "confirm",
    message,
    readsPipe: true,
    aside: (words) => keysOf(words, options.default),

    check(given, { words }): Checked<boolean> {
      const typed = normalised(String(given));
      const value = typed === ""
        ? options.default
        : typed === "true" || typed === "false"
        ? typed === "true"
        : match(typed, words)?.value;
      if (value !== undefined) return { value };
      const found = typed ? "something else" : "blank, with no default";
      return { problem: `expected y, yes, n or no, and it is ${found}` };
    },

    ask(session, draft) {
      // A yes to "Wipe staging?" is no answer to "Wipe production?".
      if (draft.saved?.message !== message) draft.saved = { message, line: {} };
      const { saved } = draft;
      return ask(session, message, saved, saved.given ?? options.default);
    },
  }, options);
}
