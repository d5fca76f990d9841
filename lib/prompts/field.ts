// A line of text that has to pass a check: text, number, and a typed confirm.

import { isPaste, pressOf, type Token } from "../decoder/token.ts";
import { textOf } from "../editor/buffer.ts";
import { editing } from "../editor/editing.ts";
import type { LineEditorOptions } from "../editor/types.ts";
import {
  asking,
  escapeHelp,
  heading,
  helpLine,
  indented,
  statusOf,
  summarised,
  withNote,
} from "../loop/rows.ts";
import { Pending } from "../loop/prompt.ts";
import type { Answered } from "../loop/question.ts";
import type { Session } from "../loop/session.ts";
import type { Draft } from "../loop/step.ts";
import type { Checked, Judging } from "../loop/validate.ts";
import { plainText, styled, visible, visibleLines } from "../screen/spans.ts";
import { aroundLine, type LineState } from "./line.ts";

export interface Field<T> {
  readonly message: string;
  /** Dim text that stays between the question and the line. */
  readonly note?: string;
  /** Dim text in place of an empty line. */
  readonly placeholder?: string;
  /** What an empty line stands for. */
  readonly fallback?: string;
  readonly isMultiline?: boolean;
  readonly editor?: LineEditorOptions;
  readonly history?: readonly string[];
  readonly draft: Draft<string>;
  /** The text that a key shows on an empty line, for Enter to take. */
  offer?(token: Token, offered?: string): string | undefined;
  check(text: string, judging: Judging): Checked<T> | Promise<Checked<T>>;
  show(value: T): string;
}

/** The answer is boxed, as it may be any value. */
interface State<T> extends LineState<{ value: T }> {
  /** Stands in the empty line, until something is typed. */
  readonly offered?: string;
}

/** The question. A plain prompt has no dim text, so its hints are in brackets. */
function promptOf(session: Session, field: Field<unknown>): string {
  const { message, note, placeholder, fallback, isMultiline } = field;
  const { theme, isPlain } = session;
  const asides = [
    note,
    isPlain && placeholder && `(${visible(placeholder)})`,
    isPlain && fallback && `[${visible(fallback)}]`,
    isPlain && isMultiline && `(${theme.words.noLines})`,
  ];
  const after = asides.map((aside) => aside ? `${theme.muted(aside)} ` : "");
  const question = heading(session, message, "active", after.join(""));
  return isMultiline ? question + indented(session, "\n") : question;
}

/** Text, a paste and Backspace take an offer away. */
function keepsOffer(token: Token): boolean {
  const key = pressOf(token);
  return !isPaste(token) && !key?.text && key?.name !== "backspace";
}

export async function askField<T>(
  session: Session,
  field: Field<T>,
): Promise<Answered<T>> {
  const { message, placeholder = field.fallback, history = [] } = field;
  const { theme, theme: { words }, isPlain } = session;
  const { editor: own = {}, isMultiline } = field;
  const editor = editing(session, {
    inputrc: own.inputrc
      ? (await import("../editor/inputrc/follow.ts")).follow(session, own)
      : undefined,
    prompt: () => promptOf(session, field),
    options: {
      ...own,
      continuation: indented(session, "\n").slice(1),
      hint: (text) => (!text && placeholder || "") + (own.hint?.(text) ?? ""),
      bindings: {
        ...!own.complete && { tab: null },
        ...own.bindings,
      },
    },
    history,
    draft: field.draft,
    fallback: field.fallback,
    lines: isMultiline ? "many" : "one",
    escapes: true,
  });

  const submit = (state: State<T>, text: string): Pending<State<T>> =>
    new Pending("answer", state, async (signal) => {
      const checked = await field.check(state.offered ?? text, {
        words,
        signal,
      });
      signal.throwIfAborted();
      if (checked.problem === undefined) return { ...state, answer: checked };
      // A plain prompt asks its question again on a new line.
      const line = isPlain ? editor.afresh(state.line) : state.line;
      return { line, problem: { text: checked.problem } };
    });

  const onLine = aroundLine(editor, submit);
  const { answer } = await session.run<State<T>>({
    ...onLine,
    initial: { line: editor.initial },

    update(state, token, size) {
      const isEmpty = textOf(state.line.buffer) === "";
      const offered = isEmpty && field.offer?.(token, state.offered);
      if (offered) return { ...state, offered, problem: undefined };
      const isEdit = state.offered && !keepsOffer(token);
      const from = isEdit ? { ...state, offered: undefined } : state;
      return onLine.update(from, token, size);
    },

    view({ line: typed, offered, answer, problem }, size, phase) {
      const line = offered
        ? { ...typed, buffer: { before: offered, after: "" } }
        : typed;
      if (phase === "active") {
        const keys = !isMultiline
          ? []
          : textOf(line.buffer) === ""
          ? [words.noLines]
          : [words.newLine, editor.isAcceptedByEof(line) && words.endLines];
        const escape = escapeHelp(
          session,
          editor.isLeftByEscape(line) ? undefined : "",
        );
        const help = helpLine(session, [
          editor.isInList(line) && words.move,
          ...keys,
        ], escape);
        const frame = editor.view(line, size, phase);
        // The line break before a text of several lines is no part of the message.
        const message = isMultiline
          ? plainText(frame.spans).lastIndexOf("\n", frame.message! - 1)
          : frame.message;
        return withNote(session, { ...frame, message }, problem, help);
      }
      if (isPlain) {
        return { ...editor.view(line, size, phase), notice: problem };
      }
      const entry = answer
        ? theme.accent(visibleLines(field.show(answer.value)))
        : theme.muted(visibleLines(textOf(line.buffer)));
      const head = heading(session, message, statusOf(answer, phase));
      return answer && summarised(session, head, answer.value) ||
        asking(
          head,
          styled(
            indented(session, entry.includes("\n") ? `\n${entry}` : entry),
          ),
        );
    },
  });
  return answer;
}
