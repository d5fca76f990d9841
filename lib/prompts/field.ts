// A line of text that has to pass a check: text, number, and a typed confirm.

import { pressOf } from "../decoder/token.ts";
import { editing, type Setup } from "../editor/editing.ts";
import type { EditorState } from "../editor/state.ts";
import type { LineEditorOptions } from "../editor/types.ts";
import { textOf } from "../editor/buffer.ts";
import { ESCAPE, type Next, type PromptState, then } from "../loop/prompt.ts";
import type { Session } from "../loop/session.ts";
import { askPlainly } from "../loop/typed_line.ts";
import { styled, visible, visibleLines } from "../screen/spans.ts";
import { asking, heading, statusOf, withNote } from "./look.ts";
import type { Checked } from "./question.ts";

export interface Field<T> {
  readonly message: string;
  /** Dim text that stays between the question and the line. */
  readonly note?: string;
  /** Dim text in place of an empty line. */
  readonly placeholder?: string;
  /** What an empty line stands for. */
  readonly fallback?: string;
  readonly editor?: LineEditorOptions;
  readonly history?: readonly string[];
  check(text: string): Checked<T> | Promise<Checked<T>>;
  show(value: T): string;
}

/** The answer is boxed, as it may be any value. */
interface State<T> extends PromptState<{ value: T }> {
  readonly line: EditorState;
  readonly problem?: string;
}

async function askLineByLine<T>(
  session: Session,
  { message, note, fallback, editor, check }: Field<T>,
): Promise<T | null> {
  const aside = note ?? (fallback && `[${visible(fallback)}]`);
  const prompt = heading(session, message) + (aside ? `${aside} ` : "");
  let line = editor?.initial;
  while (true) {
    const typed = await askPlainly(session, prompt, { initial: line });
    if (typed === null) return null;
    const checked = await session.lend(() => check(typed));
    if (checked.problem === undefined) return checked.value;
    session.say(visibleLines(checked.problem));
    line = undefined;
  }
}

export async function askField<T>(
  session: Session,
  field: Field<T>,
): Promise<T | null> {
  if (session.isPlain) return await askLineByLine(session, field);
  const { message, note, placeholder = field.fallback, history = [] } = field;
  const { look } = session;
  const setup: Setup = {
    prompt: heading(session, message) + (note ? `${look.muted(note)} ` : ""),
    options: {
      ...field.editor,
      hint: (text) => text ? "" : placeholder,
      bindings: {
        "alt+enter": null,
        "shift+enter": null,
        ...!field.editor?.complete && { tab: null },
        ...field.editor?.bindings,
      },
    },
    history,
    isOneLine: true,
  };
  const editor = editing(session, setup);

  const settle = (before: State<T>, line: EditorState): Next<State<T>> => {
    const { answer, isQuoting } = line;
    if (answer === null) return { line, answer };
    if (answer === undefined) {
      const isSame = textOf(line.buffer) === textOf(before.line.buffer);
      return { line, isQuoting, problem: isSame ? before.problem : undefined };
    }
    return async () => {
      const checked = await field.check(answer);
      return checked.problem === undefined
        ? { line, answer: checked }
        : { line: { ...line, answer: undefined }, problem: checked.problem };
    };
  };

  // The same task has to give the same promise.
  const tasks = new WeakMap<object, Promise<(state: State<T>) => State<T>>>();
  const boxed = await session.run<State<T>>({
    initial: { line: editor.initial },

    update(state, token, size) {
      const { line } = state;
      const isBusy = line.list || line.search || line.awaiting;
      if (!isBusy && pressOf(token)?.name === "escape") {
        return { line, ...ESCAPE };
      }
      const next = editor.update(line, token, size);
      return then(next, (after) => settle(state, after));
    },

    taskOf({ line: { task } }) {
      if (task && !tasks.has(task)) {
        const lifted = task.then((step) => (state: State<T>) => ({
          ...state,
          line: step(state.line),
        }));
        tasks.set(task, lifted);
      }
      return task && tasks.get(task);
    },

    view({ line, answer, problem }, size, phase) {
      if (phase === "active") {
        return withNote(session, editor.view(line, size, phase), problem);
      }
      const entry = answer
        ? look.accent(visibleLines(field.show(answer.value)))
        : look.muted(visibleLines(textOf(line.buffer)));
      const head = heading(session, message, statusOf(answer, phase));
      return asking(head, styled(entry));
    },
  });
  return boxed && boxed.value;
}
