import { ByteBuffer } from "../byte_buffer.ts";
import { Scanner } from "../decoder/scanner.ts";
import {
  isPaste,
  keepToken,
  PASTE_END,
  PASTE_START,
  type Token,
  wipeToken,
} from "../decoder/token.ts";
import type { ReadAhead, SharedBacklog } from "../terminal/protocol.ts";
import type { Reader } from "../terminal/reader.ts";
import { clockTime } from "../timer.ts";
import { LineEnd } from "./line_end.ts";

/**
 * A terminal cannot take bytes back, so we read only what is sure to belong to
 * the current event. That is six bytes at a time in a paste: past this size,
 * speed wins, and what follows the paste is kept for ttykit's next reader.
 */
const EXACT_PASTE_BYTES = 512;

const encoder = new TextEncoder();
const chunk = new Uint8Array(new ArrayBuffer(4096));
const inboxes = new WeakMap<SharedBacklog, Inbox>();

/** A device's input between the driver and the callers, who all share it. */
export class Inbox implements ReadAhead {
  readonly #tokens: Token[] = [];
  readonly scanner: Scanner = new Scanner((kind, bytes, length) => {
    this.#tokens.push(keepToken(kind, bytes, length));
  });
  /** When the input fell silent in the middle of a token. */
  silentSince?: number;
  /** How many bytes have been read. If a wait leaves this alone, input was silent. */
  bytesSeen = 0;
  readonly lineEnd: LineEnd = new LineEnd(this);

  static of(backlog: SharedBacklog): Inbox {
    if (!inboxes.has(backlog)) inboxes.set(backlog, new Inbox());
    return inboxes.get(backlog)!;
  }

  /** What has been read and not yet taken, oldest first. */
  get tokens(): readonly Token[] {
    return this.#tokens;
  }

  /** How many bytes of input came before the first token that waits. */
  get bytesTaken(): number {
    const waiting = this.#tokens.reduce(
      (sum, { bytes }) => sum + bytes.length,
      0,
    );
    return this.bytesSeen - waiting;
  }

  /** How many bytes may be read next without taking any of someone else's. */
  get safeBytes(): number {
    const { certainBytes, pendingLength } = this.scanner;
    const isLongPaste = certainBytes > 1 && pendingLength > EXACT_PASTE_BYTES;
    return isLongPaste ? chunk.length : certainBytes;
  }

  /** Reads what has arrived, up to the end of one more token, if any. */
  fill(reader: Reader): boolean {
    const { scanner, tokens } = this;
    if (reader.backlog.readAhead !== this) {
      // Another copy of ttykit has been reading.
      reader.backlog.undecode();
      reader.backlog.readAhead = this;
    }
    const before = tokens.length;
    while (tokens.length === before) {
      const count = reader.readNow(chunk, this.safeBytes);
      if (reader.hasEnded) scanner.flush();
      if (count === 0) return false;
      this.silentSince = undefined;
      this.bytesSeen += count;
      scanner.push(chunk.subarray(0, count));
      chunk.fill(0, 0, count);
    }
    // Restart the habit's timer at each key.
    reader.backlog.habit &&= { ...reader.backlog.habit, at: clockTime() };
    this.lineEnd.afterToken(reader);
    return true;
  }

  take(index = 0): Token | undefined {
    return index === 0
      ? this.#tokens.shift()
      : this.#tokens.splice(index, 1)[0];
  }

  takeFirst(count: number): Token[] {
    return this.#tokens.splice(0, count);
  }

  /** Puts tokens ahead of all that wait. */
  putBack(tokens: readonly Token[]): void {
    for (const token of tokens.concat(this.takeFirst(Infinity))) {
      this.#tokens.push(token);
    }
  }

  /** Throws away the first tokens, or all. They may be a part of a secret. */
  drop(count = Infinity): void {
    this.takeFirst(count).forEach(wipeToken);
  }

  surrender(): Uint8Array {
    this.lineEnd.forgetBurst();
    const all = new ByteBuffer();
    for (const token of this.takeFirst(Infinity)) {
      if (isPaste(token)) all.append(encoder.encode(PASTE_START));
      all.append(token.bytes);
      if (isPaste(token)) all.append(encoder.encode(PASTE_END));
      wipeToken(token);
    }
    if (this.scanner.tail === "paste") all.append(encoder.encode(PASTE_START));
    all.append(this.scanner.takePending());
    this.scanner.wipe();
    return all.view();
  }
}
