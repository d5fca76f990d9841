// A task from its first row to its last, with a terminal or without.

import { checkMessage, invalid } from "../../check.ts";
import { type Input, interrupted } from "../../input/input.ts";
import type { Outlet } from "../../loop/outlet.ts";
import { styled, textWidth } from "../../screen/spans.ts";
import { abortable } from "../../timer.ts";
import { type Progress, TaskRow } from "./row.ts";

/** What the work of a {@linkcode task} is given. */
export interface TaskContext {
  /** Aborts on Ctrl-C, and when the task's own `signal` does. */
  signal: AbortSignal;
  /** Shows another message and, given the share that is done, a bar. */
  update(message: string, share?: number): void;
}

interface Task<T> {
  readonly message: string;
  work(context: TaskContext): T | Promise<T>;
  readonly outlet: Outlet;
  /** None where only whole lines are written. */
  readonly input?: Input;
  readonly signal?: AbortSignal;
}

function checkProgress(message: string, share?: number): Progress {
  checkMessage("update", message, "0.5");
  const isShare = typeof share === "number" && share >= 0 && share <= 1;
  if (share === undefined || isShare) return { message, share };
  throw invalid("the share that is done", share, "a number from 0 to 1");
}

export async function runTask<T>(task: Task<T>): Promise<T> {
  const { outlet, outlet: { look }, input } = task;
  const stop = new AbortController();
  const signal = AbortSignal.any([
    stop.signal,
    ...task.signal ? [task.signal] : [],
  ]);
  let progress: Progress = { message: task.message };
  let hasEnded = false;

  const end = (mark: string, colour: (text: string) => string): void => {
    if (hasEnded) return;
    hasEnded = true;
    row?.close();
    const lead = mark && `${colour(mark)} `;
    const text = progress.message.replace(
      /\r?\n/g,
      `\n${" ".repeat(textWidth(lead))}`,
    );
    outlet.print(styled(lead + text));
  };
  const row = input && new TaskRow(input, look, () => progress, () => {
    stop.abort(interrupted());
    end(look.cancelled, look.error);
  });
  const announce = (): void =>
    outlet.print(styled(progress.message + look.ellipsis));

  const update = (message: string, share?: number): void => {
    const isNew = message !== progress.message;
    progress = checkProgress(message, share);
    if (hasEnded) return;
    if (row) row.refresh();
    else if (isNew) announce();
  };

  try {
    if (row) await row.open();
    else announce();
    signal.throwIfAborted();
    const work = Promise.try(() => task.work({ signal, update }));
    const result = abortable(work, signal);
    await row?.attend(result);
    const value = await result;
    end(look.answered, look.success);
    return value;
  } finally {
    end(look.cancelled, look.error);
  }
}
