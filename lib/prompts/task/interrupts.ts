// How Ctrl-C, SIGINT and the end of the process reach the tasks on one terminal.
// They share one hold, since every change of the holds goes through all of them.

import { Client } from "../../terminal/client.ts";
import type { TaskNode } from "./node.ts";

export interface Interruptible {
  readonly node: TaskNode;
  /** Whether Ctrl-C sends a signal, or only aborts. */
  readonly sendsInterrupt: boolean;
  /** Hears of a SIGINT, or of a Ctrl-C that is about to send one. */
  onSignal(): void;
  /** Hears of a Ctrl-C that sends no signal. */
  interrupt(): void;
  onExit(): void;
}

const groups = new Set<TaskGroup>();

class TaskGroup {
  readonly client: Client;
  /** In the order of starting. */
  readonly tasks: Interruptible[] = [];

  constructor(owner: Client) {
    const client = new Client(owner.device.backend, owner.handleSignals);
    this.client = client;
    groups.add(this);
    client.guard(() => groups.delete(this));
    client.holdQuietly({
      isGuest: true,
      settings: {},
      onInterrupt: () => this.#onSignal(),
      pressInterrupt: () => this.pressInterrupt(),
      onExit: () => this.#innerFirst.forEach((task) => task.onExit()),
    });
  }

  pressInterrupt(): void {
    if (this.#sendsInterrupt) this.client.pressSignalKey("SIGINT");
    else for (const task of this.#innerFirst) task.interrupt();
  }

  /** The newest task decides for all. */
  get #sendsInterrupt(): boolean {
    return this.tasks.at(-1)!.sendsInterrupt;
  }

  /** So that a tree is whole when its outermost task ends. */
  get #innerFirst(): Interruptible[] {
    return this.tasks.toSorted((a, b) => b.node.depth - a.node.depth);
  }

  /** Tells whether the process is to live on. */
  #onSignal(): boolean {
    const livesOn = !this.#sendsInterrupt;
    for (const task of this.#innerFirst) task.onSignal();
    return livesOn;
  }
}

export interface Membership extends Disposable {
  /** Acts on a Ctrl-C that was read as a key. */
  pressInterrupt(): void;
}

/** Has a task hear of interrupts, until disposal or until its client closes. */
export function hearInterrupts(owner: Client, task: Interruptible): Membership {
  const open = [...groups].find(({ client }) =>
    client.device === owner.device &&
    client.handleSignals === owner.handleSignals
  );
  const group = open ?? new TaskGroup(owner);
  const { tasks } = group;
  tasks.push(task);
  const guard = owner.guard(() => {
    tasks.splice(tasks.indexOf(task), 1);
    if (tasks.length === 0) group.client[Symbol.dispose]();
  });
  return {
    pressInterrupt: () => group.pressInterrupt(),
    [Symbol.dispose]: guard.release,
  };
}
