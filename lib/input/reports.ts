// A key or button that is down sends a report when it comes up. Over a slow link, the
// report may arrive after reports are turned off, and reach the shell as text. So we
// turn them off, send a request, and go on reading until its reply has come.

import type { TerminalEvent } from "../decoder/types.ts";
import { KEYBOARD } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { block, clockTime } from "../timer.ts";
import type { Input } from "./input.ts";
import { DEVICE_REPLY, DEVICE_REQUEST, Replies } from "./replies.ts";

const ROUND_TRIP_MS = 1000;

export class Reports {
  readonly #input: Input;
  readonly #modes: readonly Mode[];
  readonly #hasReleases: boolean;
  /** Whether the terminal has shown that it may be about to report a release. */
  #isReleaseDue = false;
  #ending?: Promise<void>;

  constructor(input: Input, modes: readonly Mode[]) {
    this.#input = input;
    this.#modes = modes;
    this.#hasReleases = modes.includes(KEYBOARD.full[0]);
  }

  note(event: TerminalEvent): void {
    if (event.type === "mouse") {
      this.#isReleaseDue = event.action !== "release" &&
        !event.button.startsWith("wheel");
    } else if (event.type === "key") {
      // An arrow has the same bytes in every protocol, so it promises no release.
      this.#isReleaseDue = this.#hasReleases &&
        (this.#isReleaseDue || event.action !== "press" ||
          /^.\[.*u$/s.test(event.sequence));
    }
  }

  /** Call before a key sends its signal, so that its release does not reach the shell. */
  pauseFor(key: TerminalEvent): Promise<void> | undefined {
    this.note(key);
    return this.#request()?.next(clockTime() + ROUND_TRIP_MS).then(() => {});
  }

  /** Turns the reports on again after `pauseFor`. */
  resume(): void {
    const input = this.#input;
    if (!input.reader.isClosed) input.revise({ modes: this.#modes });
  }

  /** Ends the input once no report is on its way. */
  endThenDispose(): Promise<void> {
    this.#ending ??= this.#end();
    return this.#ending;
  }

  /** Ends the input before it returns. It waits first, if that needs no `await`. */
  endAndDispose(): Promise<void> {
    const { client, reader } = this.#input;
    const replies = client.readsAtOnce && !this.#ending && this.#request();
    const deadline = clockTime() + ROUND_TRIP_MS;
    while (
      replies && !replies.take() && reader.hasTurn && clockTime() < deadline
    ) block(1);
    return this.endThenDispose();
  }

  async #end(): Promise<void> {
    using _ = this.#input;
    if (this.#isReleaseDue) await this.#turnOff();
  }

  async #turnOff(): Promise<void> {
    const { reader } = this.#input;
    // Lets a wait that is under way end, as a reader has one at a time.
    reader.setState("waiting");
    await reader.endWait();
    reader.ignoreSignal();
    await this.#request()?.next(clockTime() + ROUND_TRIP_MS);
  }

  #request(): Replies | undefined {
    const input = this.#input;
    const { reader } = input;
    if (!this.#isReleaseDue || reader.hasEnded) return undefined;
    this.#isReleaseDue = false;
    if (reader.state === "aside") reader.setState("waiting");
    if (!reader.hasTurn) return undefined;
    input.revise({ modes: [] });
    return new Replies(input, DEVICE_REQUEST, [DEVICE_REPLY]);
  }
}
