// A task as whole lines, for a log or a pipeline.

import type { Outlet } from "../../loop/outlet.ts";
import { joinLines } from "../../screen/layout.ts";
import { styled } from "../../screen/spans.ts";
import { after, cancel, clockTime, type Timer } from "../../timer.ts";
import type { TaskNode } from "./node.ts";
import { logLines, percentOf } from "./view.ts";

const PROGRESS_MS = 1000;
/** If the task ends this soon after a message, only the ending is written. */
const ENDING_MS = 100;

function lineOf(task: TaskNode): string {
  const { message, share } = task.progress;
  return task.label(message) + task.theme.ellipsis +
    (share === undefined ? "" : ` ${percentOf(share)}`);
}

export class Lines implements Disposable {
  readonly #outlet: Outlet;
  readonly #task: TaskNode;
  #written?: string;
  #writtenAt = -Infinity;
  /** When the progress is next written, if it has changed. */
  #due?: { readonly at: number; readonly timer: Timer };

  constructor(outlet: Outlet, task: TaskNode) {
    this.#outlet = outlet;
    this.#task = task;
  }

  /** Writes the progress now, unless it is unchanged or a child has the terminal. */
  writeProgress(): void {
    this[Symbol.dispose]();
    if (this.#outlet.isKeptOut) return this.#schedule();
    const line = lineOf(this.#task);
    if (line === this.#written) return;
    this.#written = line;
    this.#writtenAt = clockTime();
    this.#outlet.print(styled(line));
  }

  /** Writes the lines that have been logged, each after the margin. */
  writeLog(margin: string): void {
    if (this.#outlet.isKeptOut) return;
    const lines = logLines(this.#task, margin, Infinity);
    if (lines.length > 0) this.#outlet.print(joinLines(lines));
  }

  /** Call just before the progress changes. */
  willUpdate(): void {
    // Work that never awaits keeps the timer from running.
    if (this.#due && clockTime() >= this.#due.at) this.writeProgress();
    this.#schedule();
  }

  #schedule(): void {
    if (this.#due) return;
    const at = Math.max(this.#writtenAt + PROGRESS_MS, clockTime() + ENDING_MS);
    this.#due = {
      at,
      timer: after(at - clockTime(), () => this.writeProgress()),
    };
  }

  [Symbol.dispose](): void {
    cancel(this.#due?.timer);
    this.#due = undefined;
  }
}
