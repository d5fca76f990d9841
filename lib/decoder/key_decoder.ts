// Bytes to tokens (scanner.ts) to events (token.ts), with no I/O and no clock.

import { invalid } from "../check.ts";
import { Scanner } from "./scanner.ts";
import { decodeReply } from "./sequences.ts";
import { latin1, toEvent, type TokenKind } from "./token.ts";
import type { TerminalEvent } from "./types.ts";

/**
 * Turns a terminal's bytes into events, with no I/O and no clock. The events
 * do not depend on how the bytes were chunked, and no bytes make it throw.
 *
 * @example
 * ```ts
 * import { KeyDecoder } from "@ttykit/ttykit";
 *
 * const decoder = new KeyDecoder();
 * decoder.push(new TextEncoder().encode("\x1b[1;5A\x1b")); // ctrl+up
 * decoder.flush(); // escape
 * ```
 */
export class KeyDecoder {
  readonly #scanner = new Scanner((kind, bytes, length) =>
    this.#collect(kind, bytes, length)
  );
  #events: TerminalEvent[] = [];
  #cursorQueries = 0;

  /** The events that these bytes complete. An unfinished tail is kept. */
  push(bytes: Uint8Array): TerminalEvent[] {
    if (!(bytes instanceof Uint8Array)) {
      throw invalid("input", bytes, "a Uint8Array");
    }
    this.#events = [];
    this.#scanner.push(bytes);
    return this.#events;
  }

  /**
   * Call when no more bytes have come: decodes the tail, so a lone ESC becomes
   * `escape`.
   */
  flush(): TerminalEvent[] {
    this.#events = [];
    this.#scanner.flush();
    return this.#events;
  }

  /** Call when you send `CSI 6 n`, so that the answer is not taken for F3. */
  expectCursorReport(): void {
    this.#cursorQueries++;
  }

  #collect(kind: TokenKind, bytes: Uint8Array, length: number): void {
    if (this.#cursorQueries > 0 && kind === "sequence") {
      const reply = decodeReply(latin1(bytes, length));
      if (reply?.query === "cursor") {
        this.#cursorQueries--;
        this.#events.push(reply);
        return;
      }
    }
    this.#events.push(toEvent(kind, bytes, length));
  }
}
