// The live rows of all the tasks on one terminal.

import { type Loan, openLoan, waitSignal } from "../../loop/loans.ts";
import { OutputAbove } from "../../loop/output/above.ts";
import { disturbTrails } from "../../loop/trail.ts";
import { nextFrameAt } from "../../loop/spinner.ts";
import { Client } from "../../terminal/client.ts";
import { HIDDEN_CURSOR } from "../../terminal/modes.ts";
import type { Drawing, Hold } from "../../terminal/protocol.ts";
import { clockTime, delay } from "../../timer.ts";
import type { TaskNode } from "./node.ts";
import { TaskRegion } from "./region.ts";
import { type TypeAhead, typeAheadOn } from "./type_ahead.ts";

export interface Member {
  readonly node: TaskNode;
  /** Whether the program's output is to be kept above the rows. The first task decides. */
  readonly capturesOutput: boolean;
  readonly sendsInterrupt: boolean;
  /** Called on the newest task when a Ctrl-C is read as a key. */
  pressInterrupt(): void;
  /** Hears that the rows cannot be drawn, as when a theme's function throws. */
  fail(error: unknown): void;
}

/** The least time between redraws by `update`, which work that never awaits needs. */
const REDRAW_MS = 16;
/** Longer without FFI, where only the board's own loop can learn of an echoed Enter. */
const BLIND_REDRAW_MS = 120;
/** Each redraw goes through every task of a tree, so a large one is drawn less often. */
const LARGE_TREE = 300;

const boards = new Set<Board>();

export class Board implements Drawing {
  readonly #client: Client;
  readonly #above: OutputAbove;
  readonly #region: TaskRegion;
  /** The tasks that are running, in the order of starting. */
  readonly #members: Member[] = [];
  readonly #closing = new AbortController();
  readonly #since = clockTime();
  /** How many hand-overs the tasks are inside. */
  readonly #depth: number;
  /** The prompt that waits for the tasks, whose place and keys they then share. */
  #loan?: Loan;
  #typeAhead?: TypeAhead;
  #hold?: Omit<Hold, "handleSignals">;
  #isShowDue = false;

  private constructor(owner: Client, loan?: Loan) {
    this.#client = new Client(owner.device.backend, owner.handleSignals);
    this.#above = new OutputAbove(this.#client);
    this.#region = new TaskRegion(
      this.#client,
      this.#above,
      () => this.#typeAhead?.mayHaveEchoed() ?? false,
    );
    this.#depth = owner.handOverDepth;
    this.#loan = loan;
    boards.add(this);
    this.#client.guard(() => {
      boards.delete(this);
      this.#closing.abort();
    });
  }

  /** Gives a task a row, until `remove`. */
  static add(owner: Client, member: Member): Board {
    const loan = waitSignal.get() && openLoan();
    const open = [...boards].find((board) =>
      board.#client.device === owner.device &&
      board.#depth === owner.handOverDepth && board.#loan === loan
    );
    const board = open ?? new Board(owner, loan);
    const { parent } = member.node;
    if (parent && board.#members.some(({ node }) => node === parent)) {
      member.node.joinParent();
    }
    board.#members.push(member);
    if (!open) board.#run().catch((error) => board.#fail(error));
    else if (!board.#isCrowded) board.#attempt(() => board.#show());
    return board;
  }

  /** Whether Ctrl-C now comes as the driver's signal, and is not read as a key. */
  get isLeftToDriver(): boolean {
    return this.#client.isShowing(this) && this.#typeAhead !== undefined &&
      this.#hold!.settings.signalKeys !== false;
  }

  /** Call once a task has ended. If rows are then to be written, first call `makeWay`. */
  remove(member: Member): void {
    const index = this.#members.indexOf(member);
    if (index === -1) return;
    this.#members.splice(index, 1);
    if (this.#members.length > 0) return this.#showSoon();
    this.#region.erase();
    this.#above.handBack();
    this.#client[Symbol.dispose]();
  }

  /** Shows new progress. */
  refresh(): void {
    if (this.#members.length === 0) return;
    const least = this.#client.readsAtOnce ? REDRAW_MS : BLIND_REDRAW_MS;
    if (this.#region.age >= least) this.#draw();
  }

  async checkTypeAhead(): Promise<void> {
    if (this.#members.length > 0) await this.#typeAhead?.check();
  }

  withholdTypeAhead(): void {
    this.#typeAhead?.withhold();
  }

  makeWay(): void {
    this.#makeRoom();
    this.#above.endLine();
  }

  leave(): void {
    this.#region.erase();
    this.#above.endLine();
    // A prompt counts its own rows, but a child or a shell does not.
    if (!this.#client.device.turns.current()) disturbTrails();
  }

  reenter(): void {
    this.#region.forget();
    this.#showSoon();
  }

  async #run(): Promise<void> {
    while (this.#members.length > 0) {
      this.#show();
      const deadline = nextFrameAt(this.#since);
      const { signal } = this.#closing;
      await (this.#typeAhead?.wait(deadline, signal) ??
        delay(deadline - clockTime(), signal));
      await this.checkTypeAhead();
    }
  }

  #show(): void {
    if (this.#members.length === 0) return;
    if (this.#loan?.isOver) this.#loan = undefined;
    if (this.#hold || this.#isFree()) this.#holdTerminal();
    // A new hold asks for a frame too. A second one could miss an echoed Enter.
    this.#isShowDue = false;
    this.#draw();
  }

  /** Whether there are so many tasks that their rows change only with the spinner. */
  get #isCrowded(): boolean {
    return this.#members.length > (this.#client.size()?.rows ?? Infinity) ||
      this.#members.some(({ node }) => node.treeSize > LARGE_TREE);
  }

  #showSoon(): void {
    if (this.#isCrowded || this.#isShowDue) return;
    this.#isShowDue = true;
    Promise.resolve().then(() => {
      if (this.#isShowDue) this.#attempt(() => this.#show());
    });
  }

  #isFree(): boolean {
    const { turns } = this.#client.device;
    if (turns.depth > this.#depth) return false;
    return this.#loan !== undefined || !turns.current()?.isPrompt;
  }

  /** Makes the hold, or changes it to suit the tasks that there are now. */
  #holdTerminal(): void {
    const client = this.#client;
    const isGuest = !this.#loan;
    if (isGuest && !client.isListenedTo) {
      this.#typeAhead ??= typeAheadOn(
        client,
        () => this.#members.at(-1)?.pressInterrupt(),
      );
    }
    const { sendsInterrupt } = this.#members.at(-1)!;
    const settings = this.#typeAhead?.settings(sendsInterrupt) ?? {};
    const hold = this.#hold;
    if (hold) {
      const isSame = hold.isGuest === isGuest &&
        hold.settings.signalKeys === settings.signalKeys;
      if (isSame) return;
      Object.assign(hold, { isGuest, settings });
      return client.refresh();
    }
    // Without FFI we do not hear of Ctrl-Z, and so could not show the cursor again.
    const modes = client.restoresAtSuspend ? [HIDDEN_CURSOR] : [];
    this.#hold = { isGuest, settings, drawing: this, ...isGuest && { modes } };
    client.holdQuietly(this.#hold);
    if (!this.#members[0].capturesOutput) return;
    const watch = this.#above.watch(this, () => this.#makeRoom());
    client.guard(() => watch[Symbol.dispose]());
  }

  #draw(): void {
    const client = this.#client;
    if (!client.isShowing(this) || client.isStalled) return;
    const isCursorHidden = this.#hold!.modes?.includes(HIDDEN_CURSOR) ?? false;
    const trees = this.#members.map(({ node }) => node)
      .filter(({ isBeneathParent }) => !isBeneathParent);
    // There is none if an outermost task has lost its row, with its `Terminal`.
    if (trees.length === 0) this.#region.erase();
    else this.#region.draw(trees, isCursorHidden);
  }

  #makeRoom(): void {
    this.#region.erase();
    this.#showSoon();
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    for (const member of [...this.#members]) member.fail(error);
  }
}
