// Keeps what the program writes above the rows of a prompt or of tasks. The rows are
// erased before each write, and drawn again below it.

import type { Size } from "../../backend/backend.ts";
import type { Client } from "../../terminal/client.ts";
import type { Drawing } from "../../terminal/protocol.ts";
import { OpenLine } from "./open_line.ts";
import { type AfterWrite, watchOutput } from "./watch.ts";

const RESET_COLOURS = "\x1b[0m";

export class OutputAbove {
  readonly #client: Client;
  /** A plain prompt moves no cursor, so it cannot go back to a line. */
  readonly #isPlain: boolean;
  readonly #line = new OpenLine();
  /** The window's width when the open line began. */
  #columns?: number;
  /** Whether the cursor is where the program's last write left it. */
  #isAtOutput = false;

  constructor(client: Client, isPlain = false) {
    this.#client = client;
    this.#isPlain = isPlain;
  }

  /** Whether the program's last write ended no line, and nothing is drawn since. */
  get isMidLine(): boolean {
    return this.#isAtOutput && this.#line.isOpen;
  }

  /** `makeRoom` erases the drawing, and has it drawn again later. */
  watch(drawing: Drawing, makeRoom: () => void): Disposable {
    const client = this.#client;
    return watchOutput((fd, by): AfterWrite | undefined => {
      if (!client.isShowing(drawing) || !client.receives(fd)) return undefined;
      // A TestTerminal takes the place of `console` alone.
      if (by === "stream" && client.device.backend.kind === "virtual") return;
      makeRoom();
      this.resume();
      return (bytes) => this.#add(bytes);
    });
  }

  /** The part of the window that leaves the open line's last row in view. */
  roomIn({ columns, rows }: Size): Size {
    return { columns, rows: Math.max(rows - Number(this.#line.isOpen), 1) };
  }

  /** Goes back to the end of the output. The drawing must have been erased. */
  resume(): void {
    if (this.#isAtOutput) return;
    this.#isAtOutput = true;
    if (!this.#knowsLastRow) this.#line.end();
    if (!this.#isPlain) this.#client.send(this.#line.resumption());
  }

  /** Call when the drawing has gone for good, so that an open line can go on. */
  handBack(): void {
    if (this.#line.isOpen) this.resume();
  }

  /** Call before drawing. */
  stepBelow(): void {
    if (!this.#isAtOutput) return;
    this.#isAtOutput = false;
    const reset = this.#isPlain ? "" : RESET_COLOURS;
    this.#client.send(reset + (this.#line.isOpen ? "\n" : ""));
  }

  /** Call when something else comes between the open line and the drawing. */
  endLine(): void {
    this.stepBelow();
    this.#line.end();
  }

  get #knowsLastRow(): boolean {
    const client = this.#client;
    if (this.#isPlain || this.#columns !== client.size()?.columns) return false;
    const { isInDoubt, hasWrapped } = this.#line;
    return !isInDoubt && !(hasWrapped && client.isSizeGuessed);
  }

  #add(bytes: Uint8Array): void {
    if (!this.#line.isOpen) this.#columns = this.#client.size()?.columns;
    if (this.#columns) this.#line.add(bytes, this.#columns);
  }
}
