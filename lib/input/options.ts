import type { Terminal, WaitOptions } from "../terminal/terminal.ts";

/** Options that every prompt, stream and query takes. */
export interface CallOptions extends WaitOptions {
  /** The terminal to use, in place of the person's own. */
  terminal?: Terminal;
}

/** Options for anything that reads keys. */
export interface InputOptions extends CallOptions {
  /**
   * What Ctrl-C does once the terminal is restored. `"signal"` sends SIGINT to
   * the foreground group, and rejects with an `InterruptError` if the process
   * outlives it. `"throw"` only rejects.
   *
   * @default {"signal"}
   */
  onInterrupt?: "signal" | "throw";
  /**
   * Milliseconds of silence after which ESC is the Esc key.
   *
   * @default {100}
   */
  escapeTimeout?: number;
}

/** Options for {@linkcode keys}. */
export interface KeysOptions extends InputOptions {
  /**
   * With `false`, Ctrl-C, Ctrl-Z and Ctrl-\ are ordinary keys.
   *
   * @default {true}
   */
  signals?: boolean;
  /**
   * `"enhanced"` asks the terminal for unambiguous keys, such as Shift-Enter.
   * `"full"` also asks for repeats, releases and the modifier keys themselves.
   *
   * @default {"legacy"}
   */
  keyboard?: "legacy" | "enhanced" | "full";
}

/** Options for {@linkcode readKey}. */
export interface ReadKeyOptions extends KeysOptions {
  /** Milliseconds after which the result is `null`. */
  timeout?: number;
}

/** Options for one read of a {@linkcode Listener}. */
export interface ReadOptions extends WaitOptions {
  /** Milliseconds after which the result is `null`. 0 gives only what is waiting. */
  timeout?: number;
}

/** Options for {@linkcode events} and {@linkcode listen}. */
export interface EventsOptions extends KeysOptions {
  /**
   * Whether a paste is one event, not keys.
   *
   * @default {true}
   */
  paste?: boolean;
  /**
   * `true` reports buttons and wheels, `"drag"` also movement with a button
   * down, and `"move"` all movement.
   *
   * @default {false}
   */
  mouse?: boolean | "drag" | "move";
  /**
   * Whether to report the window's focus.
   *
   * @default {false}
   */
  focus?: boolean;
}

/** Options for {@linkcode queryTerminal} and the other queries. */
export interface QueryOptions extends CallOptions {
  /**
   * Milliseconds to wait for the answer.
   *
   * @default {1000}
   */
  timeout?: number;
}
