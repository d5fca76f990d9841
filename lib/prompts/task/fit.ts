// Which tasks get a row. Where the window is too short, the finished ones give way
// first, then the lines of logs, and then the newest tasks.

import type { TaskNode } from "./node.ts";

interface Placed {
  readonly task: TaskNode;
  /** How far it is indented. */
  readonly level: number;
}

interface Fit {
  readonly shown: readonly Placed[];
  /** The most lines that each log may show. */
  readonly logRows: number;
  /** How many tasks a last row stands for, or 0 if there is no such row. */
  readonly counted: number;
}

/** Every task with a row, from the top, and those that may give way, inner ones first. */
function walk(
  trees: readonly TaskNode[],
): { all: Placed[]; finished: TaskNode[] } {
  const all: Placed[] = [];
  const finished: TaskNode[] = [];
  /** Tells whether the task has ended, and all within it too. */
  const visit = (task: TaskNode, level: number): boolean => {
    if (task.hasRow) all.push({ task, level });
    const isFinished = task.children
      .map((child) => visit(child, task.hasRow ? level + 1 : level))
      .every(Boolean) && task.ending !== undefined;
    if (isFinished && task.hasRow) finished.push(task);
    return isFinished;
  };
  for (const tree of trees) visit(tree, 0);
  return { all, finished };
}

function heightOf({ log }: TaskNode): number {
  return 1 + log.recent.length;
}

/** The tasks that are left when as few finished ones have gone as will do. */
function afterGivingWay(
  all: readonly Placed[],
  finished: readonly TaskNode[],
  rows: number,
): readonly Placed[] {
  let height = all.reduce((sum, { task }) => sum + heightOf(task), 0);
  if (height <= rows) return all;
  const gone = new Set<TaskNode>();
  for (const task of finished) {
    // One row is kept for the count.
    if (height < rows) break;
    gone.add(task);
    height -= heightOf(task);
  }
  return all.filter(({ task }) => !gone.has(task));
}

export function fitted(trees: readonly TaskNode[], rows: number): Fit {
  const { all, finished } = walk(trees);
  const left = afterGivingWay(all, finished, rows);
  const isAnyOut = left.length < all.length || left.length > rows;
  const hasCount = isAnyOut && left.length !== rows && rows > 1;
  const room = hasCount ? rows - 1 : rows;
  const shown = left.slice(0, room);
  const logs = shown.filter(({ task }) => task.log.recent.length > 0).length;
  return {
    shown,
    logRows: logs > 0 ? Math.floor((room - shown.length) / logs) : 0,
    counted: hasCount ? all.length - shown.length : 0,
  };
}
