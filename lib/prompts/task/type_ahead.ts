// What the person types while the rows of tasks show.
//
// Deno asks for no permission while keys are read one by one, so the terminal stays
// line by line. Text is left with the driver, for a prompt, a child or the shell.

import type { Settings } from "../../backend/backend.ts";
import type { Token } from "../../decoder/token.ts";
import { mayBeHabit } from "../../input/habit.ts";
import { Input } from "../../input/input.ts";
import { Watcher } from "../../input/watcher.ts";
import type { Client } from "../../terminal/client.ts";
import { clockTime, delay } from "../../timer.ts";

export interface TypeAhead {
  /** What a hold should ask of the driver. */
  settings(sendsInterrupt: boolean): Settings;
  /** Waits until the deadline, or until there may be something to check. */
  wait(deadline: number, signal: AbortSignal): Promise<void>;
  /** Finds out what has been typed. True if it has read a Ctrl-C. */
  check(): Promise<boolean>;
  /** Whether an Enter may have moved the cursor down since the last call. */
  mayHaveEchoed(): boolean;
}

/** Without FFI nothing is read, since that would stop a background job. */
class Unread implements TypeAhead {
  readonly #client: Client;
  #hasLine = false;

  constructor(client: Client) {
    this.#client = client;
  }

  settings(): Settings {
    return {};
  }

  wait(deadline: number, signal: AbortSignal): Promise<void> {
    return delay(deadline - clockTime(), signal);
  }

  async check(): Promise<boolean> {
    this.#hasLine = await this.#client.hasLine() === true;
    return false;
  }

  mayHaveEchoed(): boolean {
    return this.#hasLine;
  }
}

/** For a back end that can count what is queued. */
class Counted implements TypeAhead {
  readonly #input: Input;
  readonly #watcher: Watcher;
  /** Whether Ctrl-C comes as a signal. If not, all lines are read to find it. */
  #isCtrlCASignal = true;
  #bytesTyped = 0;

  constructor(client: Client) {
    const input = this.#input = new Input({}, false, client);
    // Any prompt or stream that wants keys comes first.
    input.reader.setState("watching");
    this.#watcher = new Watcher(input);
  }

  settings(sendsInterrupt: boolean): Settings {
    const input = this.#input;
    input.chars ??= input.client.specialChars();
    this.#isCtrlCASignal = sendsInterrupt && input.client.driverCanSignal;
    return { wholeLines: true, lines: true, signalKeys: this.#isCtrlCASignal };
  }

  async wait(deadline: number, signal: AbortSignal): Promise<void> {
    const { reader } = this.#input;
    if (!this.#isCtrlCASignal) {
      const isReady = await reader.wait(deadline - clockTime());
      // A terminal that has hung up says for good that there is something to read.
      if (!isReady || reader.countInput()! > 0 && this.#mayRead()) return;
    }
    await delay(deadline - clockTime(), signal);
  }

  async check(): Promise<boolean> {
    const { client, reader, inbox } = this.#input;
    if (!reader.hasTurn || !this.#mayRead()) return false;
    // Deno's own question may have taken the line, and a read would then block.
    reader.recount();
    const claims = (token: Token): boolean => !!this.#input.signalOf(token);
    if (!await this.#watcher.checkKeys({ claims })) return !!inbox.take();
    if (inbox.tokens.length === 0) client.dropEndOfFile();
    const { impatientFrom } = reader.backlog;
    this.#input.peek();
    reader.backlog.impatientFrom = impatientFrom;
    return false;
  }

  mayHaveEchoed(): boolean {
    const { reader, inbox } = this.#input;
    const before = this.#bytesTyped;
    this.#bytesTyped = inbox.bytesSeen + reader.countInput()!;
    return this.#bytesTyped > before;
  }

  /** A bare Enter is read, and the rest of a "yes", so that the shell gets neither. */
  #mayRead(): boolean {
    const { client, reader } = this.#input;
    if (!this.#isCtrlCASignal) return !client.isTakenByOther;
    // A loop over keys, or a child, may have set the terminal up for itself.
    if (!client.echoesLineEnds || client.isDisturbed) return false;
    const count = reader.countInput()!;
    return count <= 1 || mayBeHabit(reader, count);
  }
}

export function typeAheadOn(client: Client): TypeAhead {
  return client.readsAtOnce ? new Counted(client) : new Unread(client);
}
