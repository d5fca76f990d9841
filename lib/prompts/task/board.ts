// The live rows of all the tasks on one terminal.
// The cursor rests at the start of the first row. So unexpected output, such as Deno's
// question about a permission, overwrites the rows, and is not erased with them.

import { usableSize } from "../../backend/backend.ts";
import { type Loan, openLoan, waitSignal } from "../../loop/loans.ts";
import { OutputAbove } from "../../loop/output/above.ts";
import { disturbTrails } from "../../loop/trail.ts";
import { nextFrameAt } from "../../loop/spinner.ts";
import { eraseUp, freshLine } from "../../screen/region.ts";
import { Client } from "../../terminal/client.ts";
import { HIDDEN_CURSOR } from "../../terminal/modes.ts";
import type { Drawing, Hold } from "../../terminal/protocol.ts";
import { clockTime, delay } from "../../timer.ts";
import { type TypeAhead, typeAheadOn } from "./type_ahead.ts";
import { rowsOf, type RunningTask } from "./view.ts";

export interface Member extends RunningTask {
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
/** Blank rows beneath, so that an echoed Enter does not scroll the saved place away. */
const SPARE_ROWS = 2;
const DOWN_OR_SCROLL = "\x1bD";
const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";

const boards = new Set<Board>();

export class Board implements Drawing {
  readonly #client: Client;
  readonly #above: OutputAbove;
  /** In the order of starting. */
  readonly #members: Member[] = [];
  readonly #closing = new AbortController();
  readonly #since = clockTime();
  /** How many hand-overs the tasks are inside. */
  readonly #depth: number;
  /** The prompt that waits for the tasks, whose place and keys they then share. */
  #loan?: Loan;
  #typeAhead?: TypeAhead;
  #hold?: Omit<Hold, "handleSignals">;
  /** When the rows were last drawn, and in what window, while they show. */
  #drawn?: { readonly at: number; readonly window: string };

  private constructor(owner: Client, loan?: Loan) {
    this.#client = new Client(owner.device.backend, owner.handleSignals);
    this.#above = new OutputAbove(this.#client);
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

  /** Takes away a task's row, so that its last line can be written there. */
  remove(member: Member): void {
    const index = this.#members.indexOf(member);
    if (index === -1) return;
    this.#members.splice(index, 1);
    this.#erase();
    this.#above.endLine();
    if (this.#members.length === 0) this.#client[Symbol.dispose]();
    else this.#showSoon();
  }

  /** Shows new progress. */
  refresh(): void {
    if (this.#members.length === 0) return;
    const age = clockTime() - (this.#drawn?.at ?? -Infinity);
    if (age >= (this.#client.readsAtOnce ? REDRAW_MS : BLIND_REDRAW_MS)) {
      this.#draw();
    }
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
    this.#erase();
    this.#above.endLine();
    // A prompt counts its own rows, but a child or a shell does not.
    if (!this.#client.device.turns.current()) disturbTrails();
  }

  reenter(): void {
    this.#forgetRows();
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
    this.#draw();
  }

  /** Whether more tasks run than fit. Their rows then change only with the spinner. */
  get #isCrowded(): boolean {
    return this.#members.length > (this.#client.size()?.rows ?? Infinity);
  }

  #showSoon(): void {
    if (this.#isCrowded) return;
    Promise.resolve().then(() =>
      this.#drawn || this.#attempt(() => this.#show())
    );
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
    const watch = this.#above.watch(this, () => this.#makeRoom());
    client.guard(() => watch[Symbol.dispose]());
  }

  #draw(): void {
    const client = this.#client;
    if (!client.isShowing(this) || client.isStalled) return;
    // Another program's question has overwritten the rows, and must stay.
    if (client.isTakenByOther) return this.#forgetRows();
    const size = this.#above.roomIn(client.size() ?? usableSize());
    const spare = client.echoesLineEnds && size.rows > SPARE_ROWS + 1
      ? SPARE_ROWS
      : 0;
    const rows = rowsOf(this.#members, {
      ...size,
      rows: size.rows - spare,
    });
    const below = rows.length - 1 + spare;
    this.#above.stepBelow();
    const start = this.#toStart() ?? freshLine(size.columns);
    client.send(
      `${start}${rows.join("\x1b[K\n")}\x1b[J${DOWN_OR_SCROLL.repeat(spare)}` +
        `\r${below ? `\x1b[${below}A` : ""}${
          client.echoesLineEnds ? SAVE_CURSOR : ""
        }`,
    );
    this.#drawn = { at: clockTime(), window: this.#window };
  }

  #makeRoom(): void {
    this.#erase();
    this.#showSoon();
  }

  #erase(): void {
    const start = this.#toStart();
    if (!start) return;
    if (this.#client.isTakenByOther) return this.#forgetRows();
    this.#client.send(start + eraseUp(0));
    this.#drawn = undefined;
  }

  /** For when someone else has used the screen. */
  #forgetRows(): void {
    this.#drawn = undefined;
    this.#above.endLine();
  }

  /** The way back to the first row, if the rows show. */
  #toStart(): string | undefined {
    const hasMoved = this.#typeAhead?.mayHaveEchoed() &&
      this.#client.echoesLineEnds;
    if (!this.#drawn) return undefined;
    return hasMoved && this.#drawn.window === this.#window
      ? RESTORE_CURSOR
      : "\r";
  }

  get #window(): string {
    return JSON.stringify(this.#client.size());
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
