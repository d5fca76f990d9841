// The one row of a task that is running.
//
// Deno asks for no permission while keys are read one by one, so the terminal
// stays line by line, and echoes each Enter. The cursor rests at the row's start,
// from where Deno's question replaces the row, and each Enter is climbed back.

import type { Input } from "../../input/input.ts";
import { StrayLines } from "./stray_lines.ts";
import { watchConsole } from "../../loop/console.ts";
import type { Look } from "../../loop/theme.ts";
import { disturbTrails } from "../../loop/trail.ts";
import { nextTurn, turnsSince } from "../../loop/waiting.ts";
import { splitLines } from "../../screen/layout.ts";
import { eraseUp, freshLine } from "../../screen/region.ts";
import { clip, paintLines, styled, textWidth } from "../../screen/spans.ts";
import { HIDDEN_CURSOR } from "../../terminal/modes.ts";
import type { Drawing } from "../../terminal/protocol.ts";
import { clockTime } from "../../timer.ts";

export interface Progress {
  readonly message: string;
  readonly share?: number;
}

const LONGEST_BAR = 24;
/** Work that never awaits is drawn by its updates, though not by all of them. */
const FRAME_MS = 16;

function barOf(
  { accent, muted, filled, unfilled }: Look,
  share: number,
  room: number,
): string {
  const percent = muted(` ${Math.floor(share * 100)}%`);
  const cells = Math.min(room - " ".length - " 100%".length, LONGEST_BAR);
  if (cells < 4) return percent;
  const done = Math.floor(share * cells);
  return ` ${accent(filled.repeat(done))}${
    muted(unfilled.repeat(cells - done))
  }${percent}`;
}

function rowOf(
  look: Look,
  { message, share }: Progress,
  turns: number,
  columns: number,
): string {
  const mark = look.accent(look.busy.at(turns % look.busy.length)!);
  const [line] = splitLines(styled(`${mark} ${message}`));
  // The last cell stays free, since terminals differ in when they wrap.
  const room = columns - 1 - (share === undefined ? 0 : " 100%".length);
  const text = paintLines(clip(line, Math.max(room, 1), look.ellipsis));
  if (share === undefined || room < 1) return text;
  return text + barOf(look, share, columns - 1 - textWidth(text));
}

export class TaskRow implements Drawing {
  readonly #input: Input;
  readonly #look: Look;
  readonly #progress: () => Progress;
  readonly #onInterrupt: () => void;
  readonly #lines: StrayLines;
  readonly #since = clockTime();
  #state: "waiting" | "open" | "closed" = "waiting";
  /** When the row was last drawn, while it is on the screen. */
  #drawnAt?: number;

  constructor(
    input: Input,
    look: Look,
    progress: () => Progress,
    onInterrupt: () => void,
  ) {
    this.#input = input;
    this.#look = look;
    this.#progress = progress;
    this.#onInterrupt = onInterrupt;
    this.#lines = new StrayLines(input, onInterrupt);
  }

  /** Takes the terminal, unless a prompt has it. */
  async open(): Promise<void> {
    const { client, reader, sendsInterrupt } = this.#input;
    const isBehindPrompt = reader.state !== "aside" && reader.inTurn?.isPrompt;
    if (this.#state !== "waiting" || isBehindPrompt) return;
    this.#state = "open";
    this.#input.begin({
      settings: {
        wholeLines: true,
        lines: true,
        signalKeys: reader.driverMaySignal && sendsInterrupt,
      },
      modes: [HIDDEN_CURSOR],
      // A guard of the screen has Ctrl-Z heard without FFI, to show the cursor.
      screen: HIDDEN_CURSOR,
      drawing: this,
      onInterrupt: () => {
        if (client.isShowing(this)) this.#lines.dropKept();
        this.#onInterrupt();
        return !sendsInterrupt;
      },
    });
    const watch = watchConsole((fd) => {
      if (client.isShowing(this) && client.receives(fd)) this.makeWay();
    });
    client.guard(() => watch[Symbol.dispose]());
    await this.#lines.catchUp();
    this.#draw();
  }

  /** Turns the mark and minds the keys until the work has settled. */
  async attend(work: Promise<unknown>): Promise<void> {
    const { reader } = this.#input;
    const settled = new AbortController();
    Promise.allSettled([work]).then(() => {
      settled.abort();
      reader.wake();
    });
    while (!settled.signal.aborted && !reader.hasEnded) {
      await this.open();
      await this.#lines.wait(nextTurn(this.#since), settled.signal);
      if (!settled.signal.aborted) this.#draw();
    }
    if (this.#state === "open" && !reader.hasEnded) await this.#lines.catchUp();
  }

  /** Shows new progress. */
  refresh(): void {
    if (clockTime() >= (this.#drawnAt ?? 0) + FRAME_MS) this.#draw();
  }

  close(): void {
    this.#erase();
    this.#state = "closed";
  }

  makeWay(): void {
    this.#erase();
    this.#lines.loseCount();
    Promise.resolve().then(() => this.#draw());
  }

  leave(): void {
    this.#erase();
    // A prompt counts its own rows, but a child or a shell does not.
    if (!this.#input.reader.inTurn) disturbTrails();
  }

  reenter(): void {
    this.#drawnAt = undefined;
    this.#lines.startAfresh();
  }

  #draw(): void {
    const { client } = this.#input;
    if (this.#state !== "open" || !client.isShowing(this)) return;
    const columns = client.size()?.columns ?? 0;
    const row = rowOf(
      this.#look,
      this.#progress(),
      turnsSince(this.#since),
      columns,
    );
    const below = this.#lines.takeRows();
    const start = this.#drawnAt === undefined
      ? freshLine(columns)
      : `\r${below ? `\x1b[${below}A` : ""}`;
    client.send(`${start}${row}\x1b[J\r`);
    this.#drawnAt = clockTime();
  }

  #erase(): void {
    const below = this.#lines.takeRows();
    if (this.#drawnAt !== undefined) this.#input.client.send(eraseUp(below));
    this.#drawnAt = undefined;
  }
}
