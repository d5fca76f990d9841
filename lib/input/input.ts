// An Input is the terminal as one prompt, stream or query reads it: its turn,
// its hold, and the tokens that arrive.

import type { SpecialChars } from "../backend/backend.ts";
import { checkMilliseconds, lookUp } from "../check.ts";
import { asWindows1252, type Token, wipeToken } from "../decoder/token.ts";
import { Client } from "../terminal/client.ts";
import type { Hold, KeyFacts, SharedLateKeys } from "../terminal/protocol.ts";
import { Reader } from "../terminal/reader.ts";
import { clockTime } from "../timer.ts";
import { skipHabit } from "./habit.ts";
import { type Arrival, Inbox } from "./inbox.ts";
import { roleOf } from "./key_role.ts";
import type { InputOptions } from "./options.ts";
import { type Feed, Silence } from "./silence.ts";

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
  readonly lateKeys: SharedLateKeys;
  /** Whether Ctrl-C sends a signal, or only rejects. */
  readonly sendsInterrupt: boolean;
  /** The person's special characters. Set by `begin`, unless the terminal hung up. */
  chars?: SpecialChars;
  /** Whether bytes that are not UTF-8 stay as they are, or become text. */
  keepsBytes = false;
  /** Tells the keys that, like Enter, are dropped if late with no text before them. */
  isLikeEnter?: (token: Token) => boolean;
  #hold?: HoldChange;

  constructor(options: InputOptions, isPrompt: boolean, client?: Client) {
    const { terminal, signal, escapeTimeout = DEFAULT_ESCAPE_MS } = options;
    checkMilliseconds("escapeTimeout", escapeTimeout);
    this.sendsInterrupt = sendsInterrupt(options);
    signal?.throwIfAborted();
    this.client = client ?? Client.for(terminal);
    this.reader = new Reader(this.client, signal, isPrompt);
    this.inbox = Inbox.of(this.reader.backlog);
    this.lateKeys = this.client.lateKeys;
    this.silence = new Silence(this.reader, this.inbox, escapeTimeout);
  }

  /** Whether every token has been taken and no more will come. */
  get hasEnded(): boolean {
    return this.reader.isClosed ||
      this.reader.hasEnded && this.inbox.length === 0;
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

  /** The next token that has already arrived. */
  take(): Token | undefined {
    const { inbox } = this;
    const next = this.#peek();
    if (!next) return undefined;
    if (this.#dropsLateKeys) this.lateKeys.keyTaken(this.#factsOf(next));
    inbox.take();
    if (next.kind !== "invalid" || this.keepsBytes) return next;
    inbox.putBack(
      asWindows1252(next).map((token) => ({ ...token, end: next.end })),
    );
    return inbox.take();
  }

  /**
   * The key that a prompt would come to first, past any reports. It stays in the inbox,
   * and the unwanted keys before it are dropped.
   */
  firstKey(): Arrival | undefined {
    const { inbox } = this;
    if (!this.#peek()) return undefined;
    let index = 0;
    while (index < inbox.length || this.fill()) {
      const token = inbox.at(index)!;
      const facts = this.#factsOf(token);
      if (facts.role === "other") index++;
      else if (!this.lateKeys.isUnwanted(facts)) return token;
      else {
        inbox.remove(token);
        wipeToken(token);
      }
    }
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

  /** Where all that has been typed ends, or Infinity if that is not known. */
  endOfInput(): number {
    const { reader, inbox, lateKeys } = this;
    const queued = reader.countInput() ??
      (inbox.lineEnd.wasLastKey(reader) ? 0 : Infinity);
    return lateKeys.position + queued;
  }

  /**
   * Whether a key that is queued now would mean something else than one typed later.
   * A prompt must not be drawn in doubt, since the person may answer it at once.
   */
  get isInDoubt(): boolean {
    const { reader, lateKeys, silence } = this;
    if (!reader.hasTurn || reader.hasEnded) return false;
    return lateKeys.mayBeWaiting && this.#endsLateness || silence.isInDoubt;
  }

  /** Waits for more to take, when `take` has given nothing. It may return early. */
  async wait(deadline: number, feed?: Feed): Promise<void> {
    const isEmpty = await this.silence.wait(
      this.isInDoubt ? 0 : deadline,
      feed,
    );
    if (isEmpty && !this.#peek()) this.#foundNothing();
  }

  /**
   * Brings in what has been typed, in whatever way the back end can, for as long as
   * `feed` wants more. Gives true if it came to the end.
   */
  async catchUp(feed: Feed = this.fillAll): Promise<boolean> {
    const { reader, silence } = this;
    while (reader.hasTurn && !reader.hasEnded && feed()) {
      if (reader.countInput() === 0 || await silence.wait(0, feed)) return true;
    }
    return false;
  }

  /** Reads only as far as it takes to have the first token, or to be out of doubt. */
  async clearDoubt(): Promise<void> {
    if (await this.catchUp(() => !this.#peek())) this.#foundNothing();
  }

  /** Throws away all that has been typed. */
  async discard(): Promise<void> {
    this.reader.backlog.habit = undefined;
    // Without FFI, input has to be read in order to be dropped.
    await this.catchUp(() => {
      this.client.discardInput();
      return true;
    });
    this.#foundNothing();
  }

  /** While a task runs, only a prompt takes its place on the screen. */
  get #endsLateness(): boolean {
    const { reader, lateKeys } = this;
    return reader.state === "waiting" && (reader.isPrompt || !lateKeys.isBusy);
  }

  /** A listener gets every key, and so does a stream that reads beside a task. */
  get #dropsLateKeys(): boolean {
    return this.#endsLateness && !this.isListening;
  }

  #factsOf(token: Arrival): KeyFacts {
    const role = this.isLikeEnter?.(token)
      ? "enter"
      : roleOf(token, this.chars);
    return { end: token.end, role };
  }

  #peek(): Arrival | undefined {
    const { reader, inbox, lateKeys } = this;
    if (!reader.hasTurn) return undefined;
    if (reader.backlog.habit && !skipHabit(reader, inbox)) return undefined;
    while (inbox.length > 0 || this.fill()) {
      const token = inbox.at(0)!;
      if (!this.#dropsLateKeys || !lateKeys.isUnwanted(this.#factsOf(token))) {
        return token;
      }
      inbox.drop(1);
    }
    if (lateKeys.mayBeWaiting && reader.countInput() === 0) {
      this.#foundNothing();
    }
  }

  #foundNothing(): void {
    if (this.#endsLateness) this.lateKeys.caughtUp();
  }

  [Symbol.dispose](): void {
    const { client, reader, inbox, lateKeys } = this;
    const wasReading = this.#hold && reader.hasTurn;
    if (wasReading) inbox.lineEnd.readerLeaves(reader);
    // The reader ends first: on macOS, a wait that outlasts the hold echoes the queue.
    reader[Symbol.dispose]();
    if (wasReading) lateKeys.readerLeft();
    // A task's row comes back after a prompt.
    if (wasReading && lateKeys.isBusy) client.markLateFromNow();
    client[Symbol.dispose]();
  }
}
