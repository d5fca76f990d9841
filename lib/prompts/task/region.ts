// The part of the screen that the rows of tasks have.
// The cursor rests in the first row. So unexpected output, such as Deno's question about
// a permission, overwrites the rows, and is not erased with them. And a resize leaves
// the cursor in that row, however the terminal wraps the others anew.

import { usableSize } from "../../backend/backend.ts";
import type { OutputAbove } from "../../loop/output/above.ts";
import {
  ERASE_BELOW,
  ERASE_RIGHT,
  eraseUp,
  freshLine,
  moveDown,
} from "../../screen/region.ts";
import type { Client } from "../../terminal/client.ts";
import { clockTime } from "../../timer.ts";
import type { TaskNode } from "./node.ts";
import { columnAfterSpinner, rowsOf } from "./view.ts";

/** Blank rows beneath, so that an echoed Enter does not scroll the saved place away. */
const SPARE_ROWS = 2;
const DOWN_OR_SCROLL = "\x1bD";
const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
const TO_LAST_COLUMN = "\x1b[999C";
const ERASE_ROW = "\x1b[2K";

/** Leaves the cursor where it was, even if the window is narrower than we have heard. */
function inPlace(output: string): string {
  return SAVE_CURSOR + output + RESTORE_CURSOR;
}

/**
 * Makes one wrapped line of this row and some below it, and erases them. Only xterm.js,
 * as in VS Code, still takes them for one line after that. It moves the cursor when it
 * rewraps a line below, but it never rewraps the cursor's own.
 */
function joinRows(below: number): string {
  const joinToNext = inPlace(`${TO_LAST_COLUMN}  `) + ERASE_ROW;
  return moveDown(below) + (moveDown(-1) + joinToNext).repeat(below);
}

/** Writes rows from the cursor down, and comes back. */
function paintRows(rows: readonly string[]): string {
  const last = rows.length - 1;
  return rows
    .map((row, at) => inPlace(row + (at < last ? ERASE_RIGHT : ERASE_BELOW)))
    .join(moveDown(1)) + moveDown(-last);
}

interface Drawn {
  readonly at: number;
  readonly window: string;
  readonly height: number;
}

export class TaskRegion {
  readonly #client: Client;
  readonly #above: OutputAbove;
  /** Whether an Enter may have moved the cursor down since the last call. */
  readonly #mayHaveEchoed: () => boolean;
  /** Set while the rows show. */
  #drawn?: Drawn;

  constructor(
    client: Client,
    above: OutputAbove,
    mayHaveEchoed: () => boolean,
  ) {
    this.#client = client;
    this.#above = above;
    this.#mayHaveEchoed = mayHaveEchoed;
  }

  /** How long ago the rows were drawn, or Infinity if they do not show. */
  get age(): number {
    return clockTime() - (this.#drawn?.at ?? -Infinity);
  }

  draw(trees: readonly TaskNode[], isCursorHidden: boolean): void {
    const client = this.#client;
    // Another program's question has overwritten the rows, and must stay.
    if (client.isTakenByOther) return this.forget();
    const size = this.#above.roomIn(client.size() ?? usableSize());
    const spare = client.echoesLineEnds && size.rows > SPARE_ROWS + 1
      ? SPARE_ROWS
      : 0;
    const rows = rowsOf(trees, { ...size, rows: size.rows - spare });
    const height = rows.length;
    const below = height - 1 + spare;
    const column = isCursorHidden ? 0 : columnAfterSpinner(trees[0]);
    this.#above.stepBelow();
    client.send([
      this.#toStart() ?? freshLine(size.columns),
      DOWN_OR_SCROLL.repeat(below) + moveDown(-below),
      height === this.#drawn?.height ? "" : joinRows(height - 1),
      paintRows(rows),
      SAVE_CURSOR,
      column > 0 ? `\x1b[${column}C` : "",
    ].join(""));
    this.#drawn = { at: clockTime(), window: this.#window, height };
  }

  erase(): void {
    const start = this.#toStart();
    if (!start) return;
    if (this.#client.isTakenByOther) return this.forget();
    this.#client.send(start + eraseUp(0));
    this.#drawn = undefined;
  }

  /** For when someone else has used the screen. */
  forget(): void {
    this.#drawn = undefined;
    this.#above.endLine();
  }

  /** The way back to the start of the first row, if the rows show. */
  #toStart(): string | undefined {
    const hasMoved = this.#mayHaveEchoed() && this.#client.echoesLineEnds;
    if (!this.#drawn) return undefined;
    return hasMoved && this.#drawn.window === this.#window
      ? RESTORE_CURSOR
      : "\r";
  }

  get #window(): string {
    return JSON.stringify(this.#client.size());
  }
}
