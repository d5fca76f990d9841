// What the person types while the rows of tasks show.
//
// Deno asks for no permission while keys are read one by one, so the terminal stays
// line by line. Text is left with the driver, for a prompt, a child or the shell.

import type { Settings } from "../../backend/backend.ts";
import { mayBeHabit } from "../../input/habit.ts";
import { Input } from "../../input/input.ts";
import { SignalKeys } from "../../input/signal_keys.ts";
import type { Client } from "../../terminal/client.ts";
import { clockTime, delay } from "../../timer.ts";

export interface TypeAhead {
  /** What a hold should ask of the driver. */
  settings(sendsInterrupt: boolean): Settings;
  /** Waits until the deadline, or until there may be something to check. */
  wait(deadline: number, signal: AbortSignal): Promise<void>;
  /** Finds out what has been typed. */
  check(): Promise<void>;
  /** Whether an Enter may have moved the cursor down since the last call. */
  mayHaveEchoed(): boolean;
  /** Takes hidden text out of the driver, so that the shell does not get it. */
  withhold(): void;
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

  async check(): Promise<void> {
    this.#hasLine = await this.#client.hasQueuedInput() === true;
  }

  mayHaveEchoed(): boolean {
    return this.#hasLine;
  }

  withhold(): void {}
}

/** For a back end that can count what is queued. */
class Counted implements TypeAhead {
  readonly #input: Input;
  readonly #signalKeys: SignalKeys;
  /** Whether Ctrl-C comes as a signal. If not, all lines are read to find it. */
  #isCtrlCASignal = true;
  #bytesTyped = 0;

  constructor(client: Client, onInterrupt: () => void) {
    this.#input = new Input({}, false, client);
    // Any prompt or stream that wants keys comes first.
    this.#input.reader.setState("watching");
    this.#signalKeys = new SignalKeys(this.#input, {
      diverts(): boolean {
        onInterrupt();
        return true;
      },
    });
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

  async check(): Promise<void> {
    const { client, reader, inbox } = this.#input;
    if (!reader.hasTurn || !this.#mayRead()) return;
    // Deno's own question may have taken the line, and a read would then block.
    reader.recount();
    await this.#signalKeys.actOnWaiting();
    if (!this.#input.firstKey() && inbox.length === 0) client.dropEndOfFile();
  }

  mayHaveEchoed(): boolean {
    const { reader, inbox } = this.#input;
    const before = this.#bytesTyped;
    this.#bytesTyped = inbox.bytesSeen + reader.countInput()!;
    return this.#bytesTyped > before;
  }

  withhold(): void {
    const { client, reader, lateKeys, fillAll } = this.#input;
    if (!reader.hasTurn || client.isDisturbed) return;
    // Lines from before the task still count, but half a line cannot be read.
    reader.recount();
    fillAll();
    client.flushDriver();
    lateKeys.queueEmptied();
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

/** `onInterrupt` is called for a Ctrl-C that is read as a key. */
export function typeAheadOn(
  client: Client,
  onInterrupt: () => void,
): TypeAhead {
  return client.readsAtOnce
    ? new Counted(client, onInterrupt)
    : new Unread(client);
}
