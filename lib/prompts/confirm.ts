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
  /** The answer that an arrow or Tab has put in the row, for Enter to take. */
  readonly shown?: boolean;
}

/** What the person did. An answer that they gave is the default the next time. */
interface Saved {
  readonly message: string;
  given?: boolean;
  readonly line: Draft<string>;
}

/** The keys that switch between yes and no in other tools. */
const TOGGLES = ["left", "right", "up", "down", "tab"];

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

function isToggle(token: Token): boolean {
  return TOGGLES.includes(pressOf(token)?.name ?? "");
}

/** The answer that a key such as Right shows next, or undefined for other keys. */
function toggled(token: Token, current?: boolean): boolean | undefined {
  return isToggle(token) ? !(current ?? true) : undefined;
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
  const wordFor = (value?: boolean | null): string =>
    typeof value === "boolean"
      ? theme.accent(value ? words.yes : words.no)
      : "";
  const { answer, habit, shown } = await session.run<State>({
    initial: {},

    update(state: State, token: Token): State {
      const key = pressOf(token);
      if (key?.name === "escape") return ESCAPE;
      if (byteOf(token) === session.chars.EOF) return { answer: null };
      const { shown } = state;
      const other = toggled(token, shown ?? fallback);
      if (other !== undefined) return { shown: other };
      // After "т" for a Russian "n", Enter was not meant for the default.
      if (key?.name === "enter") {
        return state.problem ? { shown } : { shown, answer: shown ?? fallback };
      }
      if (key?.name === "backspace") return {};
      if (!key?.text && !isPaste(token)) return state;
      const typed = normalised(key?.text ?? "");
      const found = !state.isInWord && match(typed, words);
      if (!found && state.problem) return { ...state, isInWord: true };
      if (!found) return { shown, problem: { text: refusal } };
      const rest = found.word.slice(typed.length);
      return { answer: found.value, habit: { rest } };
    },

    view({ answer, problem, shown }, _, phase) {
      const status = statusOf(answer, phase);
      const word = wordFor(answer);
      const hint = phase === "ended" && !isPlain ? "" : keys + wordFor(shown);
      const frame = asking(heading(session, message, status, word || hint));
      if (phase === "active") return withNote(session, frame, problem);
      const head = heading(session, message, status);
      return word && summarised(session, head, answer) || frame;
    },
  });
  if (typeof answer !== "boolean") return null;
  // A letter has a habit. With neither, the person only accepted the default.
  if (habit !== undefined || shown !== undefined) saved.given = answer;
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
  const show = (value: boolean): string => value ? words.yes : words.no;
  let isGiven = false;
  const answered = await askField(session, {
    message,
    draft: saved.line,
    note: keysOf(words, fallback),
    show,
    offer(token, offered) {
      const current = offered
        ? match(normalised(offered), words)?.value
        : fallback;
      const other = toggled(token, current);
      return other === undefined ? undefined : show(other);
    },
    check(text: string): Checked<boolean> {
      const typed = normalised(text);
      isGiven = typed !== "";
      const value = !isGiven ? fallback : match(typed, words)?.value;
      return value === undefined
        ? { problem: words.yesOrNo(words.yes, words.no) }
        : { value };
    },
  });
  if (answered && isGiven) saved.given = answered.value;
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
      session.dropIfLate(isToggle);
      return ask(session, message, saved, saved.given ?? options.default);
    },
  }, options);
}
