// Lines that are typed while no question is asked. A bare Enter is dropped, the
// rest is type-ahead, and the rows that the terminal echoed for them are counted.

import { IS_WINDOWS } from "../../paths.ts";
import { clockTime, delay } from "../../timer.ts";
import { LF } from "../../utf8.ts";
import type { Input } from "../../input/input.ts";
import { Watcher } from "../../input/watcher.ts";

export class StrayLines {
  readonly #input: Input;
  readonly #watcher: Watcher;
  readonly #beforeInterrupt: () => void;
  #rows = 0;
  /**
   * Output has come since the last look. The next may find lines that were
   * echoed above it, and to climb those would erase it.
   */
  #doubts = 0;
  /** The next look finds what was typed ahead of the work, which is all kept. */
  #isAhead = false;
  /** How many tokens the last look left in the inbox. */
  #kept = 0;

  constructor(input: Input, beforeInterrupt: () => void) {
    this.#input = input;
    this.#watcher = new Watcher(input);
    this.#beforeInterrupt = beforeInterrupt;
  }

  /** How many rows the cursor has gone down since the last call. */
  takeRows(): number {
    this.#read();
    const rows = this.#rows;
    this.#rows = 0;
    return rows;
  }

  /** Call after `takeRows`, when other output is about to be written. */
  loseCount(): void {
    const { reader } = this.#input;
    if (reader.canPeek) return;
    this.#doubts++;
    reader.wake();
  }

  /** Call when the terminal has become ours, or ours again. */
  startAfresh(): void {
    this.#rows = this.#kept = 0;
    this.#isAhead = true;
    this.#doubts++;
    this.#input.reader.wake();
  }

  /** For a Ctrl-C from the driver, which has dropped only the keys that it held. */
  dropKept(): void {
    this.#input.inbox.drop(this.#kept);
    this.#kept = 0;
  }

  /** Reads what has arrived. Call it only while the work is not running. */
  async catchUp(): Promise<void> {
    const input = this.#input;
    // A Windows console can be read only key by key.
    if (IS_WINDOWS) {
      input.revise({ settings: { keys: input.silence.escapeMs } });
    }
    await this.#look(0);
    if (IS_WINDOWS) input.revise({ settings: { keys: undefined } });
  }

  /** Reads until the deadline, or sooner returns. Rejects on Ctrl-C. */
  async wait(deadline: number, signal: AbortSignal): Promise<void> {
    const { inbox } = this.#input;
    const [seen, isInDoubt] = [inbox.bytesSeen, this.#doubts > 0];
    if (signal.aborted) return;
    await this.#look(isInDoubt && this.#input.reader.hasTurn ? 0 : deadline);
    const isIdle = !isInDoubt && this.#doubts === 0 && seen === inbox.bytesSeen;
    // A terminal that has hung up says for good that there is something to read.
    if (isIdle && !signal.aborted && this.#input.reader.canPeek) {
      await delay(deadline - clockTime(), signal);
    }
  }

  async #look(deadline: number): Promise<void> {
    const { reader, silence, inbox } = this.#input;
    const doubts = reader.hasTurn ? this.#doubts : 0;
    if (deadline > 0 || !reader.canPeek) {
      let seen;
      do {
        seen = inbox.bytesSeen;
        await silence.wait(deadline, () => this.#read());
        // A Windows console gives a key at a time, so a wait may end among them.
      } while (IS_WINDOWS && deadline === 0 && inbox.bytesSeen > seen);
    }
    this.#read();
    if (reader.hasTurn) {
      this.#input.client.dropEndOfFile();
      this.#doubts -= doubts;
    }
    if (this.#doubts === 0) this.#isAhead = false;
    await this.#watcher.checkKeys({ beforeInterrupt: this.#beforeInterrupt });
  }

  #read(): true {
    const input = this.#input;
    const { reader, inbox: { tokens } } = input;
    if (!reader.hasTurn) return true;
    // Deno's own question may have taken the line, and a read would then block.
    reader.recount();
    const waiting = tokens.length;
    input.fillAll();
    if (this.#doubts === 0 && input.client.echoesLineEnds) {
      const lineEnds = tokens.slice(waiting).filter(({ bytes }) =>
        bytes.at(-1) === LF
      );
      this.#rows += lineEnds.length;
    }
    if (!this.#isAhead && waiting === 0) this.#watcher.dropImpatientEnters();
    this.#kept = tokens.length;
    return true;
  }
}
