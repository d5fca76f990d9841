// A terminal for tests: the virtual back end, with xterm.js as its screen.

// xterm.js is imported by file, since its packages' entries suit Deno or a
// bundler, not both.
import { checkInteger, checkMilliseconds, checkTypes } from "../check.ts";
import { PASTE_END, PASTE_START } from "../decoder/token.ts";
import type { Chord } from "../decoder/types.ts";
import { TerminalError } from "../errors.ts";
import { Client } from "../terminal/client.ts";
import { registry } from "../terminal/device.ts";
import { Terminal } from "../terminal/terminal.ts";
import { clockTime, delay, keepRealTimers } from "../timer.ts";
import { redirectConsole } from "./console.ts";
import { encodeChord } from "./encode.ts";
import { VirtualBackend } from "./virtual.ts";
import { Unicode11Addon } from "npm:@xterm/addon-unicode11@0.9.0/lib/addon-unicode11.mjs";
import type { Terminal as Emulator } from "npm:@xterm/headless@6.0.0";
import { Terminal as Xterm } from "npm:@xterm/headless@6.0.0/lib-headless/xterm-headless.mjs";

/** Options for a {@linkcode TestTerminal}. */
export interface TestTerminalOptions {
  /**
   * The window's width.
   *
   * @default {80}
   */
  columns?: number;
  /**
   * The window's height.
   *
   * @default {24}
   */
  rows?: number;
  /** Sends what `console` writes to this terminal's screen, and nowhere else. */
  console?: boolean;
}

/** The longest that `screen` waits for a program that is busy between keys. */
const LONGEST_BUSY_MS = 250;
const DEFAULT_TIMEOUT_MS = 5000;
const encoder = new TextEncoder();

// A test's fake timers are for its own program. ttykit's timers must keep running.
keepRealTimers();

/**
 * A terminal in memory, which needs no permission and no tty. Until it is
 * disposed, every prompt and stream uses it, whatever stdin is.
 *
 * @example
 * ```ts
 * import { select } from "@ttykit/ttykit";
 * import { TestTerminal } from "@ttykit/ttykit/testing";
 *
 * using tty = new TestTerminal();
 * const answer = select("Pick", ["a", "b"]);
 * await tty.waitFor("Pick");
 * tty.press("down", "enter");
 * console.log(await answer, await tty.screen()); // b [ "✓ Pick b" ]
 * ```
 */
export class TestTerminal implements Disposable {
  /** For a call's `terminal` option, and for guards. */
  readonly terminal: Terminal;
  readonly #emulator: Emulator;
  readonly #backend: VirtualBackend;
  readonly #client: Client;
  readonly #redirection?: Disposable;

  /** Opens the terminal, and makes it the default. */
  constructor(options: TestTerminalOptions = {}) {
    const { columns = 80, rows = 24 } = options;
    checkTypes(options, { console: "boolean" });
    const emulator: Emulator = new Xterm({
      cols: checkInteger("columns", columns, 2),
      rows: checkInteger("rows", rows, 1),
      allowProposedApi: true,
      // What a terminal driver does to output.
      convertEol: true,
      logLevel: "off",
    });
    this.#emulator = emulator;
    emulator.loadAddon(new Unicode11Addon());
    emulator.unicode.activeVersion = "11";
    emulator.onData((reply) => this.#send(reply));
    // The public `write` would leave a timer for Deno's sanitizers to find.
    const { _core: core } = emulator as unknown as {
      _core: { writeSync(bytes: Uint8Array): void };
    };
    this.#backend = new VirtualBackend(
      (bytes) => core.writeSync(bytes),
      () => ({ columns: emulator.cols, rows: emulator.rows }),
    );
    this.#client = new Client(this.#backend);
    registry().standIns.push(this.#backend);
    this.terminal = Terminal.open();
    if (!options.console) return;
    this.#backend.hasConsole = true;
    this.#redirection = redirectConsole((text) => this.terminal.write(text));
  }

  /** Presses keys, each given as a chord such as `"enter"` or `"ctrl+a"`. */
  press(...chords: Chord[]): void {
    this.#send(chords.map(encodeChord).join(""));
  }

  /** Types text, a key for each character. A line break is Enter. */
  type(text: string): void {
    this.#send(text.replace(/\r?\n/g, "\r"));
  }

  /** Pastes text, as one event if the program has asked for that. */
  paste(text: string): void {
    // A prompt that has yet to start will have asked for bracketed paste before
    // it reads.
    const isBracketed = this.#emulator.modes.bracketedPasteMode ||
      !this.#backend.isHeld;
    this.type(isBracketed ? PASTE_START + text + PASTE_END : text);
  }

  /** Changes the window's size. */
  resize(columns: number, rows: number): void {
    this.#emulator.resize(
      checkInteger("columns", columns, 2),
      checkInteger("rows", rows, 1),
    );
    this.#backend.onResize?.();
  }

  /** The window's rows without trailing blanks, once the keys so far are dealt with. */
  async screen(): Promise<string[]> {
    const deadline = clockTime() + LONGEST_BUSY_MS;
    const backend = this.#backend;
    do await delay(0); while (
      backend.isHeld && !backend.isIdle && clockTime() < deadline
    );
    // End the habit: an Enter after reading the screen is not the end of "y".
    if (backend.bytesWaiting() === 0 && this.#isOpen) {
      this.#client.device.backlog.habit = undefined;
    }
    const { active } = this.#emulator.buffer;
    const rows = Array.from(
      { length: this.#emulator.rows },
      (_, y) => active.getLine(active.baseY + y)!.translateToString().trimEnd(),
    );
    return rows.slice(0, rows.findLastIndex(Boolean) + 1);
  }

  /** Waits for text to show. After `timeout` ms it rejects, and quotes the screen. */
  async waitFor(
    text: string | RegExp,
    { timeout = DEFAULT_TIMEOUT_MS }: { timeout?: number } = {},
  ): Promise<void> {
    const deadline = clockTime() + checkMilliseconds("timeout", timeout);
    while (true) {
      const rows = await this.screen();
      const { active } = this.#emulator.buffer;
      // Also search the rows with their trailing blanks, and with wrapped lines
      // joined.
      const unwrapped = rows.map((_, y) => {
        const line = active.getLine(active.baseY + y)!;
        return (line.isWrapped ? "" : "\n") + line.translateToString();
      }).join("");
      const shown = rows.join("\n");
      const isFound = [shown, unwrapped].some((all) =>
        typeof text === "string" ? all.includes(text) : all.search(text) >= 0
      );
      if (isFound) return;
      if (clockTime() >= deadline || !this.#isOpen) {
        throw new TerminalError(
          `Waited in vain for ${
            Deno.inspect(text)
          }. The screen shows:\n${shown}`,
        );
      }
    }
  }

  /** Closes the terminal. A prompt that is still waiting gives `null`. */
  [Symbol.dispose](): void {
    if (!this.#isOpen) return;
    const { standIns } = registry();
    standIns.splice(standIns.indexOf(this.#backend), 1);
    this.#redirection?.[Symbol.dispose]();
    this.#backend.hangUp();
    this.terminal.close();
    this.#client[Symbol.dispose]();
  }

  get #isOpen(): boolean {
    return registry().standIns.includes(this.#backend);
  }

  #send(text: string): void {
    this.#backend.push(encoder.encode(text));
  }
}
