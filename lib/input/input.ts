// An Input is the terminal as one prompt, stream or query reads it: its turn,
// its hold, and the tokens that arrive.

import type { SpecialChars } from "../backend/backend.ts";
import { checkMilliseconds, lookUp } from "../check.ts";
import {
  asWindows1252,
  byteOf,
  isEnter,
  type Token,
} from "../decoder/token.ts";
import { Client } from "../terminal/client.ts";
import type { Hold } from "../terminal/protocol.ts";
import { Reader } from "../terminal/reader.ts";
import { clockTime } from "../timer.ts";
import { skipHabit } from "./habit.ts";
import { Inbox } from "./inbox.ts";
import type { InputOptions } from "./options.ts";
import { Silence } from "./silence.ts";

const DEFAULT_ESCAPE_MS = 100;

type HoldChange = Omit<Hold, "handleSignals">;

export function sendsInterrupt(
  { onInterrupt = "signal" }: InputOptions,
): boolean {
  return lookUp("onInterrupt", onInterrupt, { signal: true, throw: false });
}

export class Input implements Disposable {
  readonly client: Client;
  readonly reader: Reader;
  readonly inbox: Inbox;
  readonly silence: Silence;
  /** Whether Ctrl-C sends a signal, or only rejects. */
  readonly sendsInterrupt: boolean;
  /** The person's special characters. Set by `begin`, unless the terminal hung up. */
  chars?: SpecialChars;
  /** Whether bytes that are not UTF-8 stay as they are, or become text. */
  keepsBytes = false;
  #hold?: HoldChange;

  constructor(options: InputOptions, isPrompt: boolean, client?: Client) {
    const { terminal, signal, escapeTimeout = DEFAULT_ESCAPE_MS } = options;
    checkMilliseconds("escapeTimeout", escapeTimeout);
    this.sendsInterrupt = sendsInterrupt(options);
    signal?.throwIfAborted();
    this.client = client ?? Client.for(terminal);
    this.reader = new Reader(this.client, signal, isPrompt);
    this.inbox = Inbox.of(this.reader.backlog);
    this.silence = new Silence(this.reader, this.inbox, escapeTimeout);
  }

  /** Whether every token has been taken and no more will come. */
  get hasEnded(): boolean {
    return this.reader.isClosed ||
      this.reader.hasEnded && this.inbox.tokens.length === 0;
  }

  /** Whether it is for `listen`, which takes keys between its reads too. */
  get isListening(): boolean {
    return this.#hold?.isListening ?? false;
  }

  /** Waits until no earlier prompt is in the way. False if that never comes. */
  async awaitTurn(deadline = Infinity): Promise<boolean> {
    while (!this.reader.hasTurn) {
      if (this.hasEnded || clockTime() >= deadline) return false;
      await this.reader.wait(deadline - clockTime());
    }
    return true;
  }

  /** Puts the terminal into the mode for reading keys, until disposal. */
  begin(change: Partial<HoldChange> = {}): void {
    const settings = { ...change.settings, keys: this.silence.escapeMs };
    this.#hold = { ...change, settings };
    this.chars = this.client.holdKeys(this.#hold);
    if (!this.chars) this.reader.hasEnded = true;
    else if (this.reader.hasTurn) this.silence.closeStale();
  }

  /** Changes some of what `begin` set. */
  revise(change: Partial<Pick<Hold, "settings" | "modes">>): void {
    const settings = { ...this.#hold!.settings, ...change.settings };
    Object.assign(this.#hold!, change, { settings });
    this.silence.escapeMs = settings.keys ?? this.silence.escapeMs;
    this.client.refresh();
  }

  /** The next token that has already arrived, which stays in the inbox. */
  peek(): Token | undefined {
    const { reader, inbox } = this;
    if (!reader.hasTurn) return undefined;
    if (reader.backlog.habit && !skipHabit(reader, inbox)) return undefined;
    if (reader.backlog.impatientFrom !== undefined) this.#skipImpatience();
    if (inbox.tokens.length === 0) this.fill();
    return inbox.tokens[0];
  }

  /** Drops bare Enters. Call while the person can see that the program is busy. */
  dropImpatience(): void {
    const { backlog } = this.reader;
    backlog.impatientFrom = 0;
    this.peek();
    backlog.impatientFrom = undefined;
  }

  /** Gives a promise if what is queued must be read before a prompt may show. */
  catchUp(): Promise<unknown> | undefined {
    const { reader, silence } = this;
    const isInDoubt = reader.backlog.impatientFrom !== undefined &&
      !this.peek() && !this.client.readsAtOnce && reader.hasTurn &&
      !reader.hasEnded;
    if (!isInDoubt) return silence.catchUp();
    return silence.wait(0).then(() => this.catchUp());
  }

  /**
   * The one rule for impatience: an Enter or Ctrl-D that the person types at a
   * busy program does nothing, unless other keys wait before it.
   */
  #skipImpatience(): void {
    const { client, inbox, reader: { backlog } } = this;
    while (inbox.tokens.length > 0 || this.fill()) {
      const [token] = inbox.tokens;
      const isEof = byteOf(token) === this.chars?.EOF;
      if (!isEof && !isEnter(token)) break;
      // If the keys from before the task could not be counted, keep every Enter.
      const from = backlog.impatientFrom!;
      if (from === Infinity ? !isEof : inbox.bytesTaken < from) return;
      inbox.drop(1);
    }
    if (client.readsAtOnce || inbox.tokens.length > 0) {
      backlog.impatientFrom = undefined;
    }
  }

  /** The next token that has already arrived. */
  take(): Token | undefined {
    const { inbox } = this;
    const next = this.peek();
    if (next?.kind === "invalid" && !this.keepsBytes) {
      inbox.putBack(asWindows1252(inbox.take()!));
    }
    return next && inbox.take();
  }

  /** Adds a token to the inbox, if one has arrived. It must be our turn. */
  fill(): boolean {
    return this.inbox.fill(this.reader);
  }

  /** Adds every token that has arrived. It is a `Feed` that always wants more. */
  readonly fillAll = (): true => {
    while (this.fill());
    return true;
  };

  [Symbol.dispose](): void {
    if (this.#hold && this.reader.hasTurn) {
      this.inbox.lineEnd.readerLeaves(this.reader);
    }
    // The reader ends first: on macOS, a wait that outlasts the hold echoes the queue.
    this.reader[Symbol.dispose]();
    this.client[Symbol.dispose]();
  }
}
