// What the commands of cli.ts do. Each gives its exit code.

import {
  confirm,
  customPrompt,
  events,
  InvalidValueError,
  type KeyEvent,
  matchesKey,
  multiSelect,
  passwordBytes,
  readKey,
  select,
  Terminal,
  TerminalError,
  type TerminalEvent,
  Termios,
  text,
} from "../../mod.ts";
import { stdinLines } from "./stdin_lines.ts";
import { describeSettings, stty } from "./stty.ts";

export const EXIT = { ok: 0, failed: 1, usage: 2 } as const;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs a command, and turns ttykit's errors into a message and an exit code. */
export async function exitCodeOf(
  command: () => unknown,
): Promise<number> {
  try {
    return Number(await command() ?? EXIT.ok);
  } catch (error) {
    if (!(error instanceof TerminalError)) throw error;
    console.error("error: %s", error.message);
    return error instanceof InvalidValueError ? EXIT.usage : EXIT.failed;
  }
}

/** JSON, with the controls that JSON itself lets through spelled out too. */
function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) =>
      `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function describe(event: TerminalEvent): string {
  switch (event.type) {
    case "key":
      return `${event.chord.padEnd(20)} ${toJson(event.sequence)}`;
    case "paste":
      return toJson(event.text);
    case "mouse":
      return `${event.button} ${event.action} at ${event.column},${event.row}`;
    case "focus":
      return event.focused ? "in" : "out";
    case "resize":
      return `${event.columns} by ${event.rows}`;
    default:
      return toJson(event.sequence);
  }
}

export async function viewKeys({ json = false } = {}): Promise<number> {
  using terminal = Terminal.open({ termios: "optional" });
  const stream = events({
    terminal,
    signals: false,
    keyboard: "enhanced",
    mouse: true,
    focus: true,
  });
  terminal.write("Press keys, paste or click. q or Ctrl-C ends.\n");
  for await (const event of stream) {
    console.log(
      "%s",
      json ? toJson(event) : `${event.type.padEnd(8)}${describe(event)}`,
    );
    if (matchesKey(event, "q", "ctrl+c")) break;
  }
  return EXIT.ok;
}

/** Asks on a row like any prompt's, and takes any key for the answer. */
function askForKey(message: string, ms: number): Promise<KeyEvent | null> {
  return customPrompt<KeyEvent | null, KeyEvent>({
    initial: null,
    update: (state, event, done) => event.type === "key" ? done(event) : state,
    view(_, { theme, cursor, isLast }): string {
      const question = isLast ? message : theme.strong(message);
      return `${theme.accent(theme.prefix)} ${question} ${cursor}`;
    },
    effect(change, signal): void {
      if (ms > LONGEST_TIMER_MS) return;
      const timer = setTimeout(() => change((_, done) => done(null)), ms);
      signal.addEventListener("abort", () => clearTimeout(timer));
    },
  });
}

/** The time-out is in seconds. With `text`, a key that types nothing has its name. */
export async function printKey(
  { timeout = Infinity, text = false } = {},
  message?: string,
): Promise<number> {
  if (!(timeout >= 0)) {
    throw new InvalidValueError(
      `Cannot wait ${timeout} seconds: give a --timeout of 0 or more`,
    );
  }
  const ms = timeout * 1000;
  const key =
    await (message ? askForKey(message, ms) : readKey({ timeout: ms }));
  if (key === null) return EXIT.failed;
  console.log("%s", text && key.text || key.chord);
  return EXIT.ok;
}

/** A prompt that is given the terminal asks there, and leaves stdin alone. */
function terminalIf(tty = false): Terminal | undefined {
  return tty ? Terminal.open({ termios: "optional" }) : undefined;
}

export async function printPassword(
  message = "Password:",
  { tty, ...options }: { tty?: boolean; mask?: string; confirm?: boolean } = {},
): Promise<number> {
  if (Deno.stdout.isTerminal()) {
    throw new InvalidValueError(
      "Cannot print a secret on a terminal: capture it, as in secret=$(...)",
    );
  }
  using terminal = terminalIf(tty);
  const secret = await passwordBytes(message, { ...options, terminal });
  if (secret === null) return EXIT.failed;
  let rest = secret;
  while (rest.length > 0) {
    rest = rest.subarray(Deno.stdout.writeSync(rest));
  }
  secret.fill(0);
  console.log();
  return EXIT.ok;
}

export async function printText(
  message = "Text",
  { tty, ...options }: {
    tty?: boolean;
    default?: string;
    placeholder?: string;
  } = {},
): Promise<number> {
  using terminal = terminalIf(tty);
  const answer = await text(message, { ...options, terminal });
  if (answer === null) return EXIT.failed;
  console.log("%s", answer);
  return EXIT.ok;
}

/** For `if`: only yes succeeds. */
export async function askYesOrNo(
  message = "Go on?",
  { tty, ...options }: { tty?: boolean; default?: boolean } = {},
): Promise<number> {
  using terminal = terminalIf(tty);
  const isYes = await confirm(message, { ...options, terminal });
  return isYes ? EXIT.ok : EXIT.failed;
}

export async function printChoice(
  given: string[],
  { message = "Select", multiple = false } = {},
): Promise<number> {
  // A list that is cut short must not pass for the whole.
  const failure = new AbortController();
  const choices = given.length > 0
    ? given
    : await stdinLines((error) => failure.abort(error));
  if (Array.isArray(choices) && choices.length === 0) {
    throw new InvalidValueError(
      "No choices: give them as arguments, or as lines on stdin",
    );
  }
  const answer = await (multiple ? multiSelect : select)(message, choices, {
    filter: true,
    signal: failure.signal,
  });
  if (answer === null) return EXIT.failed;
  for (const line of [answer].flat()) console.log("%s", line);
  return EXIT.ok;
}

export function runStty(args: readonly string[]): number {
  for (const line of stty(args)) console.log("%s", line);
  return EXIT.ok;
}

function withSettings(
  action: (termios: Termios, terminal: Terminal) => void,
): number {
  // So that the error says what to grant, and Deno does not ask.
  using terminal = Terminal.open({ termios: "optional" });
  action(terminal.getAttributes(), terminal);
  return EXIT.ok;
}

export function showSettings(): number {
  return withSettings((_, terminal) =>
    console.log("%s", describeSettings(terminal))
  );
}

export function saveSettings(): number {
  return withSettings((termios) => console.log(termios.toSaved()));
}

export function restoreSettings(saved: string): number {
  return withSettings((_, terminal) =>
    terminal.setAttributes(Termios.parse(saved))
  );
}

export function makeSane(): number {
  return withSettings((termios, terminal) =>
    terminal.setAttributes(termios.sane())
  );
}
