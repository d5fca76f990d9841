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
import { Queue } from "../queue.ts";
import { LateKeys } from "../terminal/late_keys.ts";
import type {
  ReadAhead,
  SharedBacklog,
  SharedLateKeys,
} from "../terminal/protocol.ts";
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

/** A token, and where it ends in all of the device's input. */
export interface Arrival extends Token {
  readonly end: number;
}

/** The tokens that have been read and not yet taken, oldest first. All callers share it. */
export class Inbox implements ReadAhead {
  readonly lateKeys: SharedLateKeys;
  readonly #tokens = new Queue<Arrival>();
  readonly scanner: Scanner = new Scanner((kind, bytes, length) => {
    const token = keepToken(kind, bytes, length);
    this.#tokens.push({ ...token, end: this.lateKeys.position });
  });
  /** When the input fell silent in the middle of a token. */
  silentSince?: number;
  /** How many bytes have been read. If a wait leaves this alone, input was silent. */
  bytesSeen = 0;
  readonly lineEnd: LineEnd = new LineEnd(this);

  private constructor(backlog: SharedBacklog) {
    this.lateKeys = LateKeys.of(backlog);
  }

  static of(backlog: SharedBacklog): Inbox {
    if (!inboxes.has(backlog)) inboxes.set(backlog, new Inbox(backlog));
    return inboxes.get(backlog)!;
  }

  get length(): number {
    return this.#tokens.length;
  }

  at(index: number): Arrival | undefined {
    return this.#tokens.at(index);
  }

  some(test: (token: Arrival) => boolean): boolean {
    for (let index = 0; index < this.length; index++) {
      if (test(this.at(index)!)) return true;
    }
    return false;
  }

  /** -1 if the token no longer waits. */
  indexOf(token: Arrival): number {
    return this.#tokens.lastIndexOf(token);
  }

  /** How many bytes may be read next without taking any of someone else's. */
  get safeBytes(): number {
    const { certainBytes, pendingLength } = this.scanner;
    const isLongPaste = certainBytes > 1 && pendingLength > EXACT_PASTE_BYTES;
    return isLongPaste ? chunk.length : certainBytes;
  }

  /** Reads what has arrived, up to the end of one more token, if any. */
  fill(reader: Reader): boolean {
    const { backlog } = reader;
    if (backlog.readAhead !== this) {
      // Another copy of ttykit has been reading.
      backlog.undecode();
      backlog.readAhead = this;
    }
    const before = this.length;
    while (this.length === before) {
      if (!this.#readChunk(reader)) return false;
    }
    // Restart the habit's timer at each key.
    backlog.habit &&= { ...backlog.habit, at: clockTime() };
    this.lineEnd.afterToken(reader);
    return true;
  }

  /** False if nothing has arrived. */
  #readChunk(reader: Reader): boolean {
    const { scanner, lateKeys } = this;
    const count = reader.readNow(chunk, this.safeBytes);
    if (reader.hasEnded) scanner.flush();
    if (count === 0) {
      if (lateKeys.mayBeWaiting && reader.countInput() === 0) {
        lateKeys.queueEmptied();
      }
      return false;
    }
    this.silentSince = undefined;
    this.bytesSeen += count;
    lateKeys.bytesRead(count);
    scanner.push(chunk.subarray(0, count));
    chunk.fill(0, 0, count);
    return true;
  }

  take(): Arrival | undefined {
    const token = this.#tokens.shift();
    if (token) this.lateKeys.keyGone(token.end);
    return token;
  }

  takeAll(): Arrival[] {
    return Array.from({ length: this.length }, () => this.take()!);
  }

  /** Takes a token out, wherever it is. */
  remove(token: Arrival): void {
    if (token === this.at(0)) this.take();
    else this.#tokens.removeAt(this.indexOf(token));
  }

  /** Puts tokens ahead of all that wait. */
  putBack(tokens: readonly Arrival[]): void {
    this.#tokens.unshift(tokens);
  }

  /** Throws away the first tokens, or all. They may be a part of a secret. */
  drop(count: number = this.length): void {
    for (let left = count; left > 0; left--) wipeToken(this.take()!);
  }

  surrender(): Uint8Array {
    this.lineEnd.forgetBurst();
    const all = new ByteBuffer();
    while (this.length > 0) {
      const token = this.#tokens.shift()!;
      if (isPaste(token)) all.append(encoder.encode(PASTE_START));
      all.append(token.bytes);
      if (isPaste(token)) all.append(encoder.encode(PASTE_END));
      wipeToken(token);
    }
    if (this.scanner.tail === "paste") all.append(encoder.encode(PASTE_START));
    all.append(this.scanner.takePending());
    this.scanner.wipe();
    this.lateKeys.bytesRead(-all.length);
    return all.view();
  }
}
