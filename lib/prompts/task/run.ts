// A task from its first row to its last, with a terminal or without.

import { PORTABLE_SIGNALS } from "../../backend/portable/signals.ts";
import { checkMessage, invalid } from "../../check.ts";
import { Inbox } from "../../input/inbox.ts";
import { interrupted } from "../../input/signal_keys.ts";
import type { Outlet } from "../../loop/outlet.ts";
import type { FullTheme } from "../../loop/theme.ts";
import { styled, textWidth } from "../../screen/spans.ts";
import { afterCleanUps, cleanUps, inWork } from "../../terminal/registry.ts";
import type { Guard } from "../../terminal/client.ts";
import type { SharedDevice } from "../../terminal/protocol.ts";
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
import {
  hearInterrupts,
  type Interruptible,
  type Membership,
} from "./interrupts.ts";
import { Lines } from "./lines.ts";
import { Log } from "./log.ts";
import { logLines, type Progress, ROUNDING_ERROR } from "./view.ts";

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
  readonly signal?: AbortSignal;
  /** Aborts when the prompt that waits for this task gives that up. */
  readonly waitSignal?: AbortSignal;
}

const running = new Set<Run>();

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
  readonly theme: FullTheme;
  readonly since: number = clockTime();
  readonly sendsInterrupt: boolean;
  readonly log: Log = new Log(() => this.#showLog());
  progress: Progress;
  readonly #firstMessage: string;
  readonly #outlet: Outlet;
  readonly #device?: SharedDevice;
  readonly #options: RunOptions;
  readonly #stop = new AbortController();
  readonly #lines: Lines;
  readonly #busy?: Busy;
  /** Aborts when the task has ended, whether done or given up. */
  readonly #ending = new AbortController();
  /** Set while the work runs, and resolves when it ends. */
  #working?: Promise<unknown>;
  /** After Ctrl-C, the process waits for this before it ends. */
  #cleanUp?: PromiseWithResolvers<void>;
  #board?: Board;
  #membership?: Membership;
  #isAmongOthers = false;

  constructor(message: string, outlet: Outlet, options: RunOptions) {
    this.theme = outlet.theme;
    this.sendsInterrupt = options.sendsInterrupt;
    this.progress = { message };
    this.#firstMessage = message;
    this.#outlet = outlet;
    this.#device = outlet.client?.device;
    this.#options = options;
    this.#lines = new Lines(outlet, this);
    this.#busy = outlet.client && new Busy(outlet.client);
  }

  /** Gives or throws what the work does. `earlyHold` lasts until the row shows. */
  async complete<T>(
    work: (context: TaskContext) => T | Promise<T>,
    earlyHold?: Guard,
  ): Promise<T> {
    const { signal } = this.#stop;
    using _signals = this.#followSignals();
    using _interrupts = this.#hearInterrupts();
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
      const context: TaskContext = {
        signal,
        update: (message, share) => this.#update(checkProgress(message, share)),
        log: (output) => this.log.add(output),
      };
      const result = Promise.try(() =>
        inWork.run(this.#options, () => work(context))
      );
      const working = Promise.allSettled([result]);
      this.#working = working;
      const [{ status }] = await abortable(working, signal);
      this.#working = undefined;
      await this.#lastCheck(status === "rejected");
      signal.throwIfAborted();
      const value = await result;
      await this.#busy?.end();
      signal.throwIfAborted();
      this.#end(true);
      return value;
    } catch (error) {
      const allCleanedUp = this.#cleanUp && afterCleanUps();
      await this.#giveGrace();
      this.#end(false);
      await this.#busy?.end();
      await allCleanedUp;
      throw error;
    }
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

  onExit(): void {
    const client = this.#outlet.client!;
    const isOurs = !client.isInBackground && !client.isLentElsewhere;
    if (client.hidesInput && isOurs) client.discardInput();
  }

  interrupt(): void {
    if (!running.has(this)) return;
    const waits = this.#working && this.#options.graceMs > 0 && !this.#cleanUp;
    this.#cleanUp ??= Promise.withResolvers();
    if (waits) cleanUps().add(this.#cleanUp.promise);
    this.#stop.abort(interrupted());
    if (!waits) this.#end(false);
  }

  /** Not `AbortSignal.any`, whose result a long-lived signal would never free. */
  #followSignals(): Disposable {
    const { signal, waitSignal } = this.#options;
    const signals = [signal, waitSignal].filter((each) => !!each);
    const abort = (): void =>
      this.#stop.abort(signals.find(({ aborted }) => aborted)!.reason);
    if (signals.some(({ aborted }) => aborted)) abort();
    for (const signal of signals) signal.addEventListener("abort", abort);
    return {
      [Symbol.dispose](): void {
        for (const signal of signals) {
          signal.removeEventListener("abort", abort);
        }
      },
    };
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
    const timeUp = delay(Math.min(graceMs, LONGEST_MS), this.#ending.signal);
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
    this.progress = progress;
    this.#board?.refresh();
  }

  #showLog(): void {
    if (!running.has(this)) return;
    if (!this.#writesLines) return this.#board!.refresh();
    // The lines of several tasks mingle, so each says whose it is.
    const [name] = this.#firstMessage.split(/\r?\n/);
    this.#lines.writeLog(this.#isAmongOthers ? `  ${name}: ` : "  ");
  }

  /** Ctrl-C and Enter may have come while the work blocked the event loop. */
  async #lastCheck(hasFailed: boolean): Promise<void> {
    const { client } = this.#outlet;
    if (!client || client.isClosed) return;
    if (this.#device!.backend.signals) {
      // A child that Ctrl-C has killed may fail the work before our SIGINT is heard.
      if (hasFailed) await delay(SIGNAL_MS, this.#stop.signal);
      else if (clockTime() > this.since + SIGNAL_MS) await delay(0);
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

  #end(hasSucceeded: boolean): void {
    if (!running.has(this)) return;
    const { theme, log } = this;
    if (!hasSucceeded) this.#dropHiddenText();
    log.endLines();
    if (this.#writesLines) this.#showLog();
    running.delete(this);
    this.#ending.abort();
    if (this.#cleanUp) cleanUps().delete(this.#cleanUp.promise);
    this.#cleanUp?.resolve();
    const [mark, colour] = hasSucceeded
      ? [theme.answered, theme.success]
      : [theme.cancelled, theme.error];
    this.#board?.remove(this);
    this.#lines[Symbol.dispose]();
    const lead = mark && `${colour(mark)} `;
    const text = this.progress.message.replace(
      /\r?\n/g,
      `\n${" ".repeat(textWidth(lead))}`,
    );
    const kept = hasSucceeded && !this.#writesLines
      ? []
      : logLines(theme, `${theme.gutter} `, log.take());
    this.#outlet.print([...styled(lead + text), ...kept]);
  }
}
