// What a task's work logs, as lines. Only the last are kept, so a flood is bounded.

import { invalid } from "../../check.ts";
import { Pacer } from "../../pacer.ts";
import { splitUnfinished, withOnlyColours } from "../../screen/escapes.ts";
import { withoutCodes } from "../../screen/spans.ts";

const MOST_LINES = 1000;
const RECENT_LINES = 5;
/** A longer line goes on in another. */
const LONGEST_LINE = 4000;
/** A stream that never has to wait still lets timers and signals in this often. */
const SLICE_MS = 20;

/** The unfinished line of one stream, or of the strings. */
interface UnfinishedLine {
  text: string;
  /** After a CR, new text replaces the line. An LF still ends it. */
  isAfterReturn: boolean;
  /** The start of an escape sequence that the last piece ended in. */
  cutSequence: string;
}

function newLine(): UnfinishedLine {
  return { text: "", isAfterReturn: false, cutSequence: "" };
}

function isVisible(line: string): boolean {
  return withoutCodes(line).trim() !== "";
}

function clear(line: UnfinishedLine): void {
  line.text = "";
  line.isAfterReturn = false;
}

export class Log {
  readonly #onChange: () => void;
  #lines: string[] = [];
  /** How many lines have ended since the last `take`, kept or not. */
  #count = 0;
  /** The last of `#lines` that are not blank. */
  #recent: string[] = [];
  readonly #ofStrings = newLine();
  readonly #open = new Set<UnfinishedLine>([this.#ofStrings]);
  #isClosed = false;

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

  /** The few newest lines that are not blank, unfinished ones too. */
  get recent(): string[] {
    const open = [...this.#open].map(({ text }) => text).filter(isVisible);
    return [...this.#recent, ...open].slice(-RECENT_LINES);
  }

  /** Ends the lines that are open, since no more will show. */
  endLines(): void {
    for (const line of this.#open) this.#finish(line);
  }

  /** Ends the open lines, and ignores all that comes later. Streams are still read. */
  close(): void {
    this.endLines();
    this.#isClosed = true;
  }

  /** Removes and gives the finished lines, with a count of earlier ones not kept. */
  take(limit: number = MOST_LINES): { lines: string[]; lost: number } {
    const lines = this.#lines.slice(-limit);
    const lost = this.#count - lines.length;
    this.#lines = [];
    this.#recent = [];
    this.#count = 0;
    return { lines, lost };
  }

  async #drain(stream: AsyncIterable<Uint8Array | string>): Promise<void> {
    const line = newLine();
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
      this.#finish(line, decoder.decode());
      this.#onChange();
    }
  }

  #write(line: UnfinishedLine, text: string): void {
    const [whole, cut] = splitUnfinished(line.cutSequence + text);
    const isEndless = cut.length > LONGEST_LINE;
    line.cutSequence = isEndless ? "" : cut;
    this.#append(line, withOnlyColours(whole) + (isEndless ? cut : ""));
    this.#onChange();
    if (this.#lines.length > 2 * MOST_LINES) {
      this.#lines = this.#lines.slice(-MOST_LINES);
    }
  }

  /** Ends a line that has no LF. Half a sequence stays as text. */
  #finish(line: UnfinishedLine, rest = ""): void {
    this.#append(line, line.cutSequence + rest);
    line.cutSequence = "";
    if (line.text) this.#endLine(line);
  }

  #append(line: UnfinishedLine, text: string): void {
    if (this.#isClosed) return;
    for (const [piece] of text.matchAll(/[^\r\n]{1,1000}|[\r\n]/gu)) {
      if (piece === "\n") this.#endLine(line);
      else if (piece === "\r") line.isAfterReturn = true;
      else {
        if (line.isAfterReturn) clear(line);
        if (line.text.length + piece.length > LONGEST_LINE) this.#endLine(line);
        line.text += piece;
      }
    }
  }

  #endLine(line: UnfinishedLine): void {
    if (isVisible(line.text)) {
      this.#recent = [...this.#recent, line.text].slice(-RECENT_LINES);
    }
    this.#lines.push(line.text);
    this.#count++;
    clear(line);
  }
}
