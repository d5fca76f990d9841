// Typing a secret. It lives in two buffers that are wiped, and in no state.

import { wipeableCopy } from "../../byte_buffer.ts";
import type { Token } from "../../decoder/token.ts";
import {
  asking,
  heading,
  type Status,
  statusOf,
  withNote,
} from "../../loop/rows.ts";
import {
  type Next,
  Pending,
  type Phase,
  type PromptState,
} from "../../loop/prompt.ts";
import type { Answered } from "../../loop/question.ts";
import type { Session } from "../../loop/session.ts";
import { type Validate, validated } from "../../loop/validate.ts";
import {
  type Frame,
  type Notice,
  styled,
  visible,
} from "../../screen/spans.ts";
import { editLine } from "./typed_line.ts";
import { TypedText } from "./typed_text.ts";

export interface SecretQuestion {
  readonly message: string;
  readonly mask: string;
  readonly confirm?: boolean | string;
  readonly validate?: Validate<Uint8Array>;
}

interface State extends PromptState<true> {
  /**
   * Set while the secret is asked a second time. In plain output it starts a
   * new line.
   */
  readonly repeat?: Notice;
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

export async function askSecret(
  session: Session,
  { message, mask, confirm, validate }: SecretQuestion,
): Promise<Answered<Uint8Array>> {
  const { theme, theme: { words }, isPlain } = session;
  const again = typeof confirm === "string" ? confirm : words.again;
  using first = new TypedText();
  using second = new TypedText();

  const retry = (text: string): State => {
    first.buffer.truncate(0);
    second.buffer.truncate(0);
    return { problem: { text } };
  };

  // Emacs's shell hides a secret only after a bare question that names one, such as
  // "Password: ". So there is no mark, and "Again:" goes above the first question.
  const isBare = session.isDumb;
  const asksSame = isBare && typeof confirm !== "string";
  const accepted: State = confirm
    ? { repeat: { text: asksSame ? again : "" } }
    : { answer: true };

  const headOf = (question: string, status: Status): string =>
    isBare
      ? `${question.trimEnd()} `.trimStart()
      : heading(session, question, status);

  const check = async (signal: AbortSignal): Promise<State> => {
    // A copy, since after Esc the secret is edited while `validate` runs on.
    const secret = wipeableCopy(first.buffer.view());
    const wipe = (): unknown => secret.fill(0);
    signal.addEventListener("abort", wipe);
    const { problem } = await validated(secret, validate, { words, signal })
      .finally(wipe);
    signal.throwIfAborted();
    return problem ? retry(problem) : accepted;
  };

  const submit = ({ repeat }: State): Next<State> => {
    if (!repeat) return validate ? new Pending("answer", {}, check) : accepted;
    return isSame(first.buffer.view(), second.buffer.view())
      ? { repeat, answer: true }
      : retry(words.mismatch);
  };

  const update = (state: State, token: Token): Next<State> => {
    const text = state.repeat ? second : first;
    const edit = editLine(text, token, session.chars, state.isQuoting);
    if (edit.isEscape && !session.isInForm) return state;
    return edit.answer
      ? submit(state)
      : { ...state, isQuoting: false, ...edit };
  };

  const masked = (text: TypedText, status: Status): string => {
    const shown = mask && visible(mask).repeat(text.count());
    return status === "answered" ? theme.accent(shown) : shown;
  };

  const view = (state: State, phase: Phase): Frame => {
    const { repeat, problem } = state;
    const status = statusOf(state.answer, phase);
    const earlier = repeat && !isPlain
      ? `${heading(session, message, "answered")}${masked(first, "answered")}\n`
      : "";
    const frame = {
      ...asking(
        earlier + headOf(repeat && !asksSame ? again : message, status),
        styled(masked(repeat ? second : first, status)),
      ),
      notice: repeat ?? problem,
    };
    return phase === "active" ? withNote(session, frame, problem) : frame;
  };

  session.expectSecret();
  const { answer } = await session.run<State>({
    initial: {},
    update,
    view: (state, _, phase) => view(state, phase),
  });
  return answer && { value: wipeableCopy(first.buffer.view()) };
}
