// Typing a secret. It lives in two buffers that are wiped, and in no state.

import { wipeableCopy } from "../../byte_buffer.ts";
import type { Token } from "../../decoder/token.ts";
import type { Next, Phase, PromptState } from "../../loop/prompt.ts";
import type { Session } from "../../loop/session.ts";
import { editLine } from "../../loop/typed_line.ts";
import { TypedText } from "../../loop/typed_text.ts";
import {
  type Frame,
  styled,
  visible,
  visibleLines,
} from "../../screen/spans.ts";
import { asking, heading, type Status, statusOf, withNote } from "../look.ts";
import { validated, type Verdict } from "../question.ts";

export interface SecretQuestion {
  readonly message: string;
  readonly mask: string;
  readonly confirm?: boolean | string;
  readonly validate?: (secret: Uint8Array) => Verdict | Promise<Verdict>;
}

interface State extends PromptState<true> {
  /** How many times Enter has led to another question. */
  readonly round: number;
  readonly isRepeat?: boolean;
  readonly problem?: string;
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

export async function askSecret(
  session: Session,
  { message, mask, confirm, validate }: SecretQuestion,
): Promise<Uint8Array | null> {
  const { look, look: { words }, isPlain } = session;
  const again = typeof confirm === "string" ? confirm : words.again;
  using first = new TypedText();
  using second = new TypedText();

  const retry = (round: number, problem: string): State => {
    first.buffer.truncate(0);
    second.buffer.truncate(0);
    return { round: round + 1, problem };
  };

  const submit = async ({ round, isRepeat }: State): Promise<State> => {
    const secret = first.buffer.view();
    if (isRepeat) {
      return isSame(secret, second.buffer.view())
        ? { round, isRepeat, answer: true }
        : retry(round, words.mismatch);
    }
    const { problem } = await validated(secret, validate, words);
    if (problem) return retry(round, problem);
    return confirm
      ? { round: round + 1, isRepeat: true }
      : { round, answer: true };
  };

  const update = (state: State, token: Token): Next<State> => {
    const text = state.isRepeat ? second : first;
    const edit = editLine(text, token, session.chars, state.isQuoting);
    if (edit.isEscape && !session.isInForm) return state;
    if (!edit.answer) return { ...state, isQuoting: false, ...edit };
    // The loop draws before it waits, so each round shows even if typed ahead.
    return () => submit(state);
  };

  const marks = (text: TypedText, status: Status): string => {
    const shown = mask && visible(mask).repeat(text.count());
    return status === "answered" ? look.accent(shown) : shown;
  };

  const view = (state: State, phase: Phase): Frame => {
    const { isRepeat, problem, round } = state;
    const status = statusOf(state.answer, phase);
    const earlier = isPlain
      ? problem && `${visibleLines(problem)}\n`
      : isRepeat &&
        `${heading(session, message, "answered")}${marks(first, "answered")}\n`;
    const frame = asking(
      (earlier || "") + heading(session, isRepeat ? again : message, status),
      styled(marks(isRepeat ? second : first, status)),
    );
    return phase === "active" && !isPlain
      ? withNote(session, frame, problem)
      : { ...frame, round };
  };

  session.keepBytes();
  const isAnswered = await session.run<State>({
    initial: { round: 0 },
    update,
    view: (state, _, phase) => view(state, phase),
  });
  return isAnswered && wipeableCopy(first.buffer.view());
}
