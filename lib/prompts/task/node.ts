// What there is to show of a task, and its place in a tree of them.

import type { FullTheme } from "../../loop/theme.ts";
import { clockTime } from "../../timer.ts";
import type { Ending } from "./ending.ts";
import type { Log } from "./log.ts";

export interface Progress {
  readonly message: string;
  readonly share?: number;
}

export class TaskNode {
  readonly theme: FullTheme;
  readonly log: Log;
  readonly since: number = clockTime();
  /** The task whose work started this one. */
  readonly parent?: TaskNode;
  /** How many tasks it is within. */
  readonly depth: number;
  /** Its first message, after those of the tasks that it is within. */
  readonly name: string;
  /** The tasks that show beneath it, in the order of starting. */
  readonly children: TaskNode[] = [];
  progress: Progress;
  /** How many tasks there are in it and beneath it. */
  treeSize = 1;
  #ending?: Ending;
  #isBeneathParent = false;

  constructor(message: string, theme: FullTheme, log: Log, parent?: TaskNode) {
    this.theme = theme;
    this.log = log;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.name = this.label(message.split(/\r?\n/)[0]);
    this.progress = { message };
  }

  /** Set once the task has ended. */
  get ending(): Ending | undefined {
    return this.#ending;
  }

  /** Whether it is a part of its parent's tree, and is written out with that. */
  get isBeneathParent(): boolean {
    return this.#isBeneathParent;
  }

  get hasRow(): boolean {
    return this.#ending?.text !== "";
  }

  /** Text for its row, which names the parent unless the indent does. */
  label(text: string): string {
    const { parent } = this;
    return parent && !this.#isBeneathParent ? `${parent.name}: ${text}` : text;
  }

  joinParent(): void {
    this.#isBeneathParent = true;
    this.parent!.children.push(this);
    this.parent!.#grow(this.treeSize);
  }

  leaveParent(): void {
    if (!this.#isBeneathParent) return;
    this.#isBeneathParent = false;
    const { children } = this.parent!;
    children.splice(children.lastIndexOf(this), 1);
    this.parent!.#grow(-this.treeSize);
  }

  end(ending: Ending): void {
    this.#ending = ending;
    if (!this.#isBeneathParent) this.#releaseRunning();
    // A long task may start any number of these.
    else if (!this.hasRow && this.children.length === 0) this.leaveParent();
  }

  #grow(count: number): void {
    this.treeSize += count;
    if (this.#isBeneathParent) this.parent!.#grow(count);
  }

  /** Tasks that outlast the outermost go on as trees of their own. */
  #releaseRunning(): void {
    for (const child of [...this.children]) {
      if (child.#ending) child.#releaseRunning();
      else child.leaveParent();
    }
  }
}
