// deno-lint-ignore-file no-control-regex

// The terminal's replies arrive among the keys. They are picked out of the inbox,
// and all else stays there for the next reader.

import { clockTime } from "../timer.ts";
import { decodeLeniently } from "../utf8.ts";
import type { Input } from "./input.ts";

export const CURSOR_REQUEST = "\x1b[6n";
/** Every terminal answers this, so its reply marks the end of those before it. */
export const DEVICE_REQUEST = "\x1b[c";
export const VERSION_REQUEST = "\x1b[>c";
export const CURSOR_REPLY = /^\x1b\[\??(\d+);(\d+)(?:;\d+)?R$/;
export const DEVICE_REPLY = /^\x1b\[\?[\d;]*c$/;
export const VERSION_REPLY = /^\x1b\[>(\d*)[\d;]*c$/;

/** The replies to one request. */
export class Replies {
  readonly #input: Input;
  readonly #patterns: readonly RegExp[];
  /** Where the search of the inbox goes on. No earlier token is our reply. */
  #index: number;

  /** Sends the request. A reply is whatever fits one of the patterns. */
  constructor(input: Input, request: string, patterns: readonly RegExp[]) {
    this.#input = input;
    this.#patterns = patterns;
    this.#index = input.inbox.length;
    input.client.send(request);
  }

  /** The next reply that has already arrived. */
  take(): string | undefined {
    const input = this.#input;
    const { inbox, reader } = input;
    this.#index = Math.min(this.#index, inbox.length);
    while (
      reader.hasTurn && (this.#index < inbox.length || input.fill())
    ) {
      const token = inbox.at(this.#index)!;
      const { kind, bytes } = token;
      // Keys make no strings here, since they may be a password typed ahead.
      const text = kind === "sequence" || kind === "unknown"
        ? decodeLeniently(bytes)
        : "";
      const reply = text.endsWith("\x1b") ? `${text}\\` : text;
      if (
        reply && this.#patterns.some((pattern) => reply.search(pattern) >= 0)
      ) {
        inbox.remove(token);
        return reply;
      }
      this.#index++;
    }
  }

  /** The next reply, or none if the deadline comes first. */
  async next(deadline: number): Promise<string | undefined> {
    const { reader, silence, inbox } = this.#input;
    let isTimeUp = false;
    while (!reader.hasEnded) {
      const reply = this.take();
      if (reply !== undefined || isTimeUp) return reply;
      await silence.wait(deadline);
      isTimeUp = clockTime() >= deadline && this.#index === inbox.length;
    }
  }
}
