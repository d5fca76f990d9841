// A task from its first row to its last, with a terminal or without.

import { AsyncVariable } from "../../backend/deno_internals.ts";
import { PORTABLE_SIGNALS } from "../../backend/portable/signals.ts";
import { checkMessage, invalid } from "../../check.ts";
import { Inbox } from "../../input/inbox.ts";
import { interrupted } from "../../input/signal_keys.ts";
import { letSignalsIn } from "../../let_signals_in.ts";
import type { Outlet } from "../../loop/outlet.ts";
import { joinLines } from "../../screen/layout.ts";
import { afterCleanUps, cleanUps, inWork } from "../../terminal/registry.ts";
import type { Guard } from "../../terminal/client.ts";
import type { SharedDevice } from "../../terminal/protocol.ts";
import { beforeExit } from "../../terminal/restore/exit.ts";
import { watchInterrupts } from "../../terminal/restore/watch.ts";
import {
  abortable,
  clockTime,
  delay,
  LONGEST_MS,
  SIGNAL_MS,
} from "../../timer.ts";
import { Board, type Member } from "./board.ts";
import { Busy } from "./busy.ts";
import { type Ending, FAILURE } from "./ending.ts";
import { followSignals } from "./follow_signals.ts";
import {
  hearInterrupts,
  type Interruptible,
  type Membership,
} from "./interrupts.ts";
import { Lines } from "./lines.ts";
import { Log } from "./log.ts";
import { type Progress, TaskNode } from "./node.ts";
import { lastLines, ROUNDING_ERROR } from "./view.ts";

/** What the work of a {@linkcode task} is given. */
export interface TaskContext {
  /** Aborts on Ctrl-C, and when the task's own `signal` does. */
  signal: AbortSignal;
  /** Shows another message and, given the share that is done, a bar. */
  update(message: string, share?: number): void;
  /**
   * Shows text, or a stream such as a child's `stdout`, beneath the task. The lines
   * go if the work succeeds, and stay if it fails. Resolves when the stream ends.
   */
  log(output: string | ReadableStream<Uint8Array>): Promise<void>;
}

interface RunOptions {
  readonly graceMs: number;
  readonly sendsInterrupt: boolean;
  readonly capturesOutput: boolean;
  readonly signal?: AbortSignal;
  /** Aborts when the prompt that waits for this task gives that up. */
  readonly waitSignal?: AbortSignal;
}

const running = new Set<Run>();
/** The task whose work is running. Timers and servers that it began may outlast it. */
const enclosing = new AsyncVariable<TaskNode>();

function findParent(): TaskNode | undefined {
  let task = enclosing.get();
  while (task?.ending) task = task.parent;
  return task;
}

function checkProgress(message: string, share?: number): Progress {
  checkMessage("update", message, "0.5");
  if (share === undefined) return { message };
  const nearest = Math.min(Math.max(share, 0), 1);
  if (
    typeof share === "number" && Math.abs(share - nearest) <= ROUNDING_ERROR
  ) {
    return { message, share: nearest };
  }
  throw invalid("the share that is done", share, "a number from 0 to 1");
}

export class Run implements Member, Interruptible {
  readonly node: TaskNode;
  readonly sendsInterrupt: boolean;
  readonly capturesOutput: boolean;
  readonly #outlet: Outlet;
  readonly #device?: SharedDevice;
  readonly #options: RunOptions;
  readonly #stop = new AbortController();
  readonly #lines: Lines;
  readonly #busy?: Busy;
  /** Aborts when the task has ended, whether done or given up. */
  readonly #ended = new AbortController();
  /** Set while the work runs, and resolves when it ends. */
  #working?: Promise<unknown>;
  /** After Ctrl-C, the process waits for this before it ends. */
  #cleanUp?: PromiseWithResolvers<void>;
  #board?: Board;
  #membership?: Membership;
  #isAmongOthers = false;
  /** An error's listener may call `Deno.exit`, and so we hear of the end twice. */
  #hasHeardExit = false;

  constructor(message: string, outlet: Outlet, options: RunOptions) {
    const log = new Log(() => this.#showLog());
    this.node = new TaskNode(message, outlet.theme, log, findParent());
    this.sendsInterrupt = options.sendsInterrupt;
    this.capturesOutput = options.capturesOutput;
    this.#outlet = outlet;
    this.#device = outlet.client?.device;
    this.#options = options;
    this.#lines = new Lines(outlet, this.node);
    this.#busy = outlet.client && new Busy(outlet.client);
  }

  /** Gives or throws what the work does. `earlyHold` lasts until the row shows. */
  async complete<T>(
    work: (context: TaskContext) => T | Promise<T>,
    endingOf: (result: T) => Ending,
    earlyHold?: Guard,
  ): Promise<T> {
    const { signal } = this.#stop;
    const { signal: given, waitSignal } = this.#options;
    using _signals = followSignals(this.#stop, [given, waitSignal]);
    using _interrupts = this.#hearInterrupts();
    using _exit = this.#device ? undefined : beforeExit(() => this.onExit());
    running.add(this);
    if (running.size > 1) {
      // Any task but the oldest has had company since it began.
      const [oldest] = running;
      oldest.#isAmongOthers = true;
      this.#isAmongOthers = true;
    }
    try {
      await this.#busy?.begin();
      this.#showProgress();
      earlyHold?.release();
      signal.throwIfAborted();
      const result = this.#startWork(work);
      const working = Promise.allSettled([result]);
      this.#working = working;
      const [{ status }] = await abortable(working, signal);
      this.#working = undefined;
      await this.#lastCheck(status === "rejected");
      signal.throwIfAborted();
      const value = await result;
      const ending = endingOf(value);
      await this.#busy?.end();
      signal.throwIfAborted();
      this.#succeed(ending);
      return value;
    } catch (error) {
      const allCleanedUp = this.#cleanUp && afterCleanUps();
      await this.#giveGrace();
      this.#endAsFailed();
      await this.#busy?.end();
      await allCleanedUp;
      throw error;
    }
  }

  #startWork<T>(work: (context: TaskContext) => T | Promise<T>): Promise<T> {
    const context: TaskContext = {
      signal: this.#stop.signal,
      update: (message, share) => this.#update(checkProgress(message, share)),
      log: (output) => this.node.log.add(output),
    };
    return Promise.try(() =>
      inWork.run(
        this.#options,
        () => enclosing.run(this.node, () => work(context)),
      )
    );
  }

  pressInterrupt(): void {
    this.#membership?.pressInterrupt();
  }

  fail(error: unknown): void {
    this.#stop.abort(error);
  }

  onSignal(): void {
    // The driver has dropped its own keys, but not those in the inbox.
    if (this.#board?.isLeftToDriver) Inbox.of(this.#device!.backlog).drop();
    this.interrupt();
  }

  /** Writes what a failure would. The task goes on, since a listener may yet save it. */
  onExit(): void {
    const { client } = this.#outlet;
    if (
      client?.hidesInput && !client.isInBackground && !client.isLentElsewhere
    ) {
      client.discardInput();
    }
    if (!running.has(this) || this.#hasHeardExit) return;
    this.#hasHeardExit = true;
    this.node.log.endLines();
    if (this.#writesLines) this.#showLog();
    if (!this.node.isBeneathParent) {
      this.#outlet.print(joinLines(lastLines(this.node)));
    }
  }

  interrupt(): void {
    if (!running.has(this)) return;
    const waits = this.#working && this.#options.graceMs > 0 && !this.#cleanUp;
    this.#cleanUp ??= Promise.withResolvers();
    if (waits) cleanUps().add(this.#cleanUp.promise);
    this.#stop.abort(interrupted());
    if (!waits) this.#endAsFailed();
  }

  #hearInterrupts(): Disposable | undefined {
    const { client } = this.#outlet;
    if (client) {
      this.#membership = hearInterrupts(client, this);
      return this.#membership;
    }
    // Only on request, since Deno's first listener undoes what `nohup` has set.
    if (this.#options.graceMs === 0 && this.sendsInterrupt) return undefined;
    return watchInterrupts(PORTABLE_SIGNALS, () => {
      this.interrupt();
      return !this.sendsInterrupt;
    });
  }

  async #giveGrace(): Promise<void> {
    const { graceMs } = this.#options;
    if (!this.#working || graceMs === 0 || !running.has(this)) return;
    const timeUp = delay(Math.min(graceMs, LONGEST_MS), this.#ended.signal);
    await Promise.race([this.#working, timeUp]);
  }

  #showProgress(): void {
    const { client, isLive } = this.#outlet;
    if (!isLive) return this.#lines.writeProgress();
    const board = Board.add(client!, this);
    this.#board = board;
    client!.guard(() => board.remove(this));
  }

  /** After Ctrl-Z and `bg`, a task that was live goes on in lines. */
  get #writesLines(): boolean {
    return !this.#board || this.#outlet.client!.isInBackground;
  }

  #update(progress: Progress): void {
    if (!running.has(this)) return;
    if (this.#writesLines) this.#lines.willUpdate();
    this.node.progress = progress;
    this.#board?.refresh();
  }

  #showLog(): void {
    if (!running.has(this)) return;
    if (!this.#writesLines) return this.#board!.refresh();
    // The lines of several tasks mingle, so each says whose it is.
    this.#lines.writeLog(this.#isAmongOthers ? `  ${this.node.name}: ` : "  ");
  }

  /** Ctrl-C and Enter may have come while the work blocked the event loop. */
  async #lastCheck(hasFailed: boolean): Promise<void> {
    const { client } = this.#outlet;
    if (!client || client.isClosed) return;
    if (this.#device!.backend.signals) {
      // A child that Ctrl-C has killed may fail the work before our SIGINT is heard.
      if (hasFailed) await letSignalsIn(SIGNAL_MS, this.#stop.signal);
      else if (clockTime() > this.node.since + SIGNAL_MS) await letSignalsIn(0);
    }
    await this.#board?.checkTypeAhead();
  }

  /** Hidden text may be the password for a question that will now never come. */
  #dropHiddenText(): void {
    const { client } = this.#outlet;
    // What follows the key that gave up a prompt's wait is meant for that prompt.
    if (!client?.hidesInput || this.#options.waitSignal?.aborted) return;
    client.lateKeys.taskFailed();
    this.#board?.withholdTypeAhead();
  }

  #succeed(ending: Ending): void {
    if (!running.has(this)) return;
    const { log } = this.node;
    log.close();
    if (!this.#writesLines) log.take();
    this.#end(ending);
  }

  #endAsFailed(): void {
    if (!running.has(this)) return;
    this.#endAbortedChildren();
    this.#dropHiddenText();
    this.node.log.close();
    this.#end(FAILURE);
  }

  /** Those with no grace are about to fail too, and should do so within the tree. */
  #endAbortedChildren(): void {
    if (this.node.children.length === 0) return;
    for (const run of [...running]) {
      const isDue = run.#stop.signal.aborted && run.#options.graceMs === 0;
      if (isDue && run.node.parent === this.node) run.#endAsFailed();
    }
  }

  #end(ending: Ending): void {
    const { node } = this;
    if (this.#writesLines) {
      this.#showLog();
      node.leaveParent();
    }
    running.delete(this);
    this.#ended.abort();
    if (this.#cleanUp) cleanUps().delete(this.#cleanUp.promise);
    this.#cleanUp?.resolve();
    this.#lines[Symbol.dispose]();
    node.end(ending);
    const lines = node.isBeneathParent ? [] : lastLines(node);
    if (lines.length > 0) this.#board?.makeWay();
    this.#board?.remove(this);
    if (lines.length > 0) this.#outlet.print(joinLines(lines));
  }
}
