// deno-lint-ignore-file no-control-regex

import { checkMilliseconds, invalid } from "../check.ts";
import { clockTime } from "../timer.ts";
import { Input } from "./input.ts";
import type { QueryOptions } from "./options.ts";
import {
  CURSOR_REPLY,
  CURSOR_REQUEST,
  DEVICE_REPLY,
  DEVICE_REQUEST,
  IN_FLIGHT_MS,
  Replies,
  VERSION_REPLY,
  VERSION_REQUEST,
} from "./replies.ts";
import { SignalKeys } from "./signal_keys.ts";

/** A place in the window. */
export interface CursorPosition {
  /** The row, from 1. */
  row: number;
  /** The column, from 1. */
  column: number;
}

/** The colour of a terminal's background. */
export interface BackgroundColor {
  /** From 0 to 255. */
  red: number;
  /** From 0 to 255. */
  green: number;
  /** From 0 to 255. */
  blue: number;
  /** Whether it is nearer black than white, to the eye. */
  isDark: boolean;
}

/** Which enhanced keyboard protocol a terminal says that it has. */
export type KeyboardSupport = "kitty" | "modifyOtherKeys" | "none";

const DEFAULT_TIMEOUT_MS = 1000;
/** What GNU screen gives as its kind of terminal. */
const SCREEN = "83";
/** GNU screen passes these requests on, so their replies come after its own. */
const CONTROL_STRING = /\x1b[\]P_]/;
/** A terminal may ask the person before it answers this. */
const CLIPBOARD_REQUEST = "\x1b]52;";

/** Sends a request, and reads the replies that fit the patterns. */
async function query<T>(
  request: string,
  patterns: readonly RegExp[],
  options: QueryOptions,
  read: (replies: Replies, deadline: number) => Promise<T | null>,
): Promise<T | null> {
  const { timeout = DEFAULT_TIMEOUT_MS } = options;
  const deadline = clockTime() + checkMilliseconds("timeout", timeout);
  using input = new Input(options, true);
  const { client } = input;
  if (client.isDumb || !await input.awaitTurn(deadline)) return null;
  // Inside a prompt or a stream, that reader decides what the signal keys do.
  const signalKeys = client.isHeldForKeys
    ? undefined
    : new SignalKeys(input, { diverts: () => client.interruptTask() });
  input.begin();
  const result = await read(
    new Replies(input, request, patterns, signalKeys),
    deadline,
  );
  await signalKeys?.actOnWaiting();
  return result;
}

/**
 * The replies that fit a pattern, or null if the terminal answers nothing. A device
 * request is sent last, and its reply says that no other is coming.
 */
function repliesTo(
  request: string,
  pattern: RegExp,
  options: QueryOptions,
): Promise<string[] | null> {
  const mayBePassedOn = CONTROL_STRING.test(request);
  const all = request + (mayBePassedOn ? VERSION_REQUEST : "") + DEVICE_REQUEST;
  const patterns = [pattern, VERSION_REPLY, DEVICE_REPLY];
  return query(all, patterns, options, async (replies, deadline) => {
    const soon = (): number => Math.min(clockTime() + IN_FLIGHT_MS, deadline);
    const found: string[] = [];
    let kind: string | undefined;
    for (let left = all.match(/\x1b\[0?c/g)!.length; left > 0;) {
      const reply = await replies.next(found.length > 0 ? soon() : deadline);
      if (reply === undefined) return found.length > 0 ? found : null;
      if (reply.search(pattern) >= 0) found.push(reply);
      if (DEVICE_REPLY.test(reply)) left--;
      kind ??= VERSION_REPLY.exec(reply)?.[1];
    }
    if (found.length > 0 || !mayBePassedOn) return found;
    const isDelayed = kind === SCREEN || request.includes(CLIPBOARD_REQUEST);
    if (!isDelayed && kind !== undefined) return [];
    const late = await replies.next(isDelayed ? deadline : soon());
    return late !== undefined && late.search(pattern) >= 0 ? [late] : [];
  });
}

/**
 * Sends a request to the terminal, and gives the match of the first whole reply that
 * fits `pattern`, or `null` if none comes. Keys typed meanwhile are kept.
 *
 * @example
 * ```ts
 * import { queryTerminal } from "@ttykit/ttykit";
 *
 * const version = await queryTerminal("\x1b[>q", /^\x1bP>\|(.*)\x1b\\$/);
 * console.log(version?.[1] ?? "unknown");
 * ```
 */
export async function queryTerminal(
  request: string,
  pattern: RegExp,
  options: QueryOptions = {},
): Promise<RegExpExecArray | null> {
  if (typeof request !== "string") {
    throw invalid("a request", request, "a string");
  }
  if (!(pattern instanceof RegExp)) {
    throw invalid("the pattern of a reply", pattern, "a regular expression");
  }
  const [reply] = await repliesTo(request, pattern, options) ?? [];
  // A copy, since a global pattern would go on from its last match.
  return reply === undefined ? null : new RegExp(pattern).exec(reply);
}

/**
 * Asks the terminal where its cursor is, or gives `null` if it does not answer
 * in time. Keys typed meanwhile are kept for the next reader.
 *
 * @example
 * ```ts
 * import { cursorPosition } from "@ttykit/ttykit";
 *
 * const position = await cursorPosition({ timeout: 200 });
 * if (position && position.column > 1) console.log();
 * ```
 */
export function cursorPosition(
  options: QueryOptions = {},
): Promise<CursorPosition | null> {
  // Every terminal answers this, so no device request need follow.
  return query(
    CURSOR_REQUEST,
    [CURSOR_REPLY],
    options,
    async (replies, deadline) => {
      const reply = await replies.next(deadline);
      if (reply === undefined) return null;
      const [, row, column] = CURSOR_REPLY.exec(reply)!.map(Number);
      return { row, column };
    },
  );
}

/**
 * Asks what `keyboard: "enhanced"` would get from the terminal, or gives `null`
 * if it does not answer in time. Keys typed meanwhile are kept.
 *
 * @example
 * ```ts
 * import { keyboardSupport } from "@ttykit/ttykit";
 *
 * const hasKitty = await keyboardSupport() === "kitty";
 * console.log(hasKitty ? "Shift-Enter" : "Alt-Enter", "adds a line");
 * ```
 */
export async function keyboardSupport(
  options: QueryOptions = {},
): Promise<KeyboardSupport | null> {
  // st takes these for "restore the cursor" and "underline", so both are put back.
  const request = "\x1b7\x1b[?u\x1b[?4m\x1b8";
  const replies = await repliesTo(
    request,
    /^\x1b\[(\?\d*u|>[\d;]*m)$/,
    options,
  );
  if (!replies) return null;
  if (replies.some((reply) => reply.endsWith("u"))) return "kitty";
  return replies.length > 0 ? "modifyOtherKeys" : "none";
}

/** As X11 writes a colour: each part has one to four hexadecimal digits. */
function colorOf(specification: string): BackgroundColor | null {
  const [, ...parts] =
    /^rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})(?![\da-f])/i.exec(
      specification,
    ) ?? [];
  if (parts.length === 0) return null;
  const shares = parts.map((part) =>
    parseInt(part, 16) / (16 ** part.length - 1)
  );
  const [red, green, blue] = shares.map((share) => Math.round(share * 255));
  // sRGB's luminance, of which middle grey has 18%.
  const [r, g, b] = shares.map((share) => share ** 2.2);
  return {
    red,
    green,
    blue,
    isDark: 0.2126 * r + 0.7152 * g + 0.0722 * b < 0.18,
  };
}

/**
 * Asks the terminal for the colour of its background, or gives `null` if it does
 * not tell in time. Keys typed meanwhile are kept.
 *
 * @example
 * ```ts
 * import { backgroundColor } from "@ttykit/ttykit";
 *
 * const isDark = (await backgroundColor())?.isDark ?? true;
 * console.log(isDark ? "\x1b[93mReady\x1b[0m" : "\x1b[34mReady\x1b[0m");
 * ```
 */
export async function backgroundColor(
  options: QueryOptions = {},
): Promise<BackgroundColor | null> {
  const reply = await queryTerminal(
    "\x1b]11;?\x1b\\",
    /^\x1b\]11;(.*)/,
    options,
  );
  return reply && colorOf(reply[1]);
}
