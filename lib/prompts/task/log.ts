// What a task's work logs, as lines. Only the last are kept, so a flood is bounded.

import { invalid } from "../../check.ts";
import { Pacer } from "../../pacer.ts";

const MOST_LINES = 1000;
/** A longer line goes on in another. */
const LONGEST_LINE = 4000;
/** A stream that never has to wait still lets timers and signals in this often. */
const SLICE_MS = 20;

/** The unfinished line of one stream, or of the strings. */
interface OpenLine {
  text: string;
  /** After a CR, new text replaces the line. An LF still ends it. */
  isAfterReturn: boolean;
}

function clear(line: OpenLine): void {
  line.text = "";
  line.isAfterReturn = false;
}

export class Log {
  readonly #onChange: () => void;
  #lines: string[] = [];
  /** How many lines have ended since the last `take`, kept or not. */
  #count = 0;
  readonly #ofStrings: OpenLine = { text: "", isAfterReturn: false };
  readonly #open = new Set<OpenLine>([this.#ofStrings]);

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Takes in text at once, or a stream until it ends. */
  add(output: string | ReadableStream<Uint8Array>): Promise<void> {
    if (typeof output === "string") {
      this.#write(
        this.#ofStrings,
        /[\r\n]$/.test(output) ? output : `${output}\n`,
      );
      return Promise.resolve();
    }
    if (Symbol.asyncIterator in Object(output)) return this.#drain(output);
    throw invalid("the output to log", output, "a string or a stream of bytes");
  }

  /** The newest lines that are not blank, unfinished ones too. */
  last(count: number): string[] {
    const open = [...this.#open].map(({ text }) => text);
    const lines = [...this.#lines.slice(-4 * count), ...open];
    return count > 0 ? lines.filter((line) => line.trim()).slice(-count) : [];
  }

  /** Ends the lines that are open, since no more will show. */
  endLines(): void {
    for (const line of this.#open) if (line.text) this.#endLine(line);
  }

  /** Removes and gives the finished lines, with a count of earlier ones not kept. */
  take(limit: number = MOST_LINES): { lines: string[]; lost: number } {
    const lines = this.#lines.slice(-limit);
    const lost = this.#count - lines.length;
    this.#lines = [];
    this.#count = 0;
    return { lines, lost };
  }

  async #drain(stream: AsyncIterable<Uint8Array | string>): Promise<void> {
    const line: OpenLine = { text: "", isAfterReturn: false };
    const decoder = new TextDecoder();
    const pacer = new Pacer(SLICE_MS);
    this.#open.add(line);
    try {
      for await (const chunk of stream) {
        const isText = typeof chunk === "string";
        this.#write(
          line,
          isText ? chunk : decoder.decode(chunk, { stream: true }),
        );
        if (pacer.isDue) await pacer.pause();
      }
    } finally {
      this.#open.delete(line);
      const rest = decoder.decode();
      if (line.text || rest) this.#write(line, `${rest}\n`);
    }
  }

  #write(line: OpenLine, text: string): void {
    for (const [piece] of text.matchAll(/[^\r\n]{1,1000}|[\r\n]/gu)) {
      if (piece === "\n") this.#endLine(line);
      else if (piece === "\r") line.isAfterReturn = true;
      else {
        if (line.isAfterReturn) clear(line);
        if (line.text.length + piece.length > LONGEST_LINE) this.#endLine(line);
        line.text += piece;
      }
    }
    this.#onChange();
    if (this.#lines.length > 2 * MOST_LINES) {
      this.#lines = this.#lines.slice(-MOST_LINES);
    }
  }

  #endLine(line: OpenLine): void {
    this.#lines.push(line.text);
    this.#count++;
    clear(line);
  }
}
