import { ByteBuffer } from "../byte_buffer.ts";
import type { Backlog, ReadAhead } from "../terminal/device.ts";
import type { Reader } from "../terminal/reader.ts";
import { Scanner } from "../decoder/scanner.ts";
import {
  isPaste,
  keepToken,
  PASTE_END,
  PASTE_START,
  type Token,
} from "../decoder/token.ts";

/**
 * A terminal cannot take bytes back, so we read only what is sure to belong to
 * the current event. That is six bytes at a time in a paste: past this size,
 * speed wins, and what follows the paste is kept for ttykit's next reader.
 */
const EXACT_PASTE_BYTES = 512;

const encoder = new TextEncoder();
const chunk = new Uint8Array(new ArrayBuffer(4096));

/** A device's input between the driver and the callers, who all share it. */
export class Inbox implements ReadAhead {
  readonly tokens: Token[] = [];
  readonly scanner: Scanner = new Scanner((kind, bytes, length) => {
    this.tokens.push(keepToken(kind, bytes, length));
  });
  /** When the input fell silent in the middle of a token. */
  silentSince?: number;

  static of(backlog: Backlog): Inbox {
    if (backlog.readAhead instanceof Inbox) return backlog.readAhead;
    return backlog.readAhead = new Inbox();
  }

  /** Reads what has arrived, up to the end of one more token, if any. */
  fill(reader: Reader): boolean {
    const { scanner, tokens } = this;
    const before = tokens.length;
    while (tokens.length === before) {
      const isLongPaste = scanner.certainBytes > 1 &&
        scanner.pendingLength > EXACT_PASTE_BYTES;
      const limit = isLongPaste ? chunk.length : scanner.certainBytes;
      const count = reader.readNow(chunk, limit);
      if (count === 0) return false;
      this.silentSince = undefined;
      if (count === 1) {
        scanner.pushByte(chunk[0]);
        chunk[0] = 0;
      } else {
        scanner.push(chunk.subarray(0, count));
        chunk.fill(0, 0, count);
      }
    }
    // CR LF is one Enter only within a burst.
    if (scanner.isAfterReturn && !reader.hasInput()) scanner.flush();
    return true;
  }

  surrender(): Uint8Array {
    const all = new ByteBuffer();
    for (const token of this.tokens.splice(0)) {
      if (isPaste(token)) all.append(encoder.encode(PASTE_START));
      all.append(token.bytes);
      if (isPaste(token)) all.append(encoder.encode(PASTE_END));
    }
    if (this.scanner.tail === "paste") all.append(encoder.encode(PASTE_START));
    all.append(this.scanner.takePending());
    return all.view();
  }
}
