// deno-lint-ignore-file no-control-regex

// The terminal's replies arrive among the keys. They are picked out of the inbox,
// and all else stays there for the next reader.

import type { Token } from "../decoder/token.ts";
import { clockTime } from "../timer.ts";
import { decodeLeniently } from "../utf8.ts";
import type { Input } from "./input.ts";
import type { SignalKeys } from "./signal_keys.ts";

export const CURSOR_REQUEST = "\x1b[6n";
/** Every terminal answers this, so its reply marks the end of those before it. */
export const DEVICE_REQUEST = "\x1b[c";
export const VERSION_REQUEST = "\x1b[>c";
export const CURSOR_REPLY = /^\x1b\[\??(\d+);(\d+)(?:;\d+)?R$/;
export const DEVICE_REPLY = /^\x1b\[\?[\d;]*c$/;
export const VERSION_REPLY = /^\x1b\[>(\d*)[\d;]*c$/;

/** How long a reply may take that is already on its way. */
export const IN_FLIGHT_MS = 200;

/** Keys make no strings here, since they may be a password typed ahead. */
function replyIn({ kind, bytes }: Token): string | undefined {
  if (kind !== "sequence" && kind !== "unknown") return undefined;
  const text = decodeLeniently(bytes);
  return text.endsWith("\x1b") ? `${text}\\` : text;
}

/** The replies to one request. */
export class Replies {
  readonly #input: Input;
  readonly #patterns: readonly RegExp[];
  readonly #signalKeys?: SignalKeys;
  /** Where the search of the inbox goes on. No earlier token is our reply. */
  #index: number;
  #giveUpAt = Infinity;

  /**
   * Sends the request. A reply is whatever fits one of the patterns. One of `signalKeys`
   * cuts the wait short, so that the caller can act on it.
   */
  constructor(
    input: Input,
    request: string,
    patterns: readonly RegExp[],
    signalKeys?: SignalKeys,
  ) {
    this.#signalKeys = signalKeys;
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
      const reply = replyIn(token);
      if (
        reply && this.#patterns.some((pattern) => reply.search(pattern) >= 0)
      ) {
        inbox.remove(token);
        return reply;
      }
      // Not at once, since a reply that is on its way would then reach the shell.
      if (this.#signalKeys?.includes(token)) {
        this.#giveUpAt = Math.min(this.#giveUpAt, clockTime() + IN_FLIGHT_MS);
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
      const until = Math.min(deadline, this.#giveUpAt);
      await silence.wait(until);
      isTimeUp = clockTime() >= until && this.#index === inbox.length;
    }
  }
}
