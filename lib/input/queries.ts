import { checkMilliseconds } from "../check.ts";
import { decodeReply } from "../decoder/sequences.ts";
import { latin1 } from "../decoder/token.ts";
import type { ReplyEvent } from "../decoder/types.ts";
import { clockTime } from "../timer.ts";
import { Input } from "./input.ts";
import type { QueryOptions } from "./options.ts";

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

export const CURSOR_REQUEST = "\x1b[6n";

const DEFAULT_TIMEOUT_MS = 1000;

/**
 * Sends a request and collects replies up to one about `last`, or gives null.
 * `takes` is offered each control string. Whatever else arrives meanwhile stays
 * in the inbox for the next reader.
 */
export async function ask(
  input: Input,
  request: string,
  last: ReplyEvent["query"],
  deadline: number,
  takes?: (controlString: string) => boolean,
): Promise<ReplyEvent[] | null> {
  const { tokens } = input.inbox;
  const replies: ReplyEvent[] = [];
  let index = tokens.length;
  let isLate = false;
  input.client.send(request);
  while (!input.reader.hasEnded) {
    while (input.reader.hasTurn && (index < tokens.length || input.fill())) {
      const { kind, bytes } = tokens[index];
      if (kind === "unknown" && takes?.(latin1(bytes, bytes.length))) {
        input.inbox.take(index);
        continue;
      }
      const reply = kind === "sequence" &&
        decodeReply(latin1(bytes, bytes.length));
      if (
        !reply || reply.query === "cursor" && !request.includes(CURSOR_REQUEST)
      ) {
        index++;
        continue;
      }
      input.inbox.take(index);
      replies.push(reply);
      if (reply.query === last) return replies;
    }
    if (isLate) break;
    await input.silence.wait(deadline);
    isLate = clockTime() >= deadline && index === tokens.length;
  }
  return null;
}

async function askCursor(
  input: Input,
  deadline: number,
): Promise<CursorPosition | null> {
  const replies = await ask(input, CURSOR_REQUEST, "cursor", deadline);
  if (!replies) return null;
  const [row, column] = replies.at(-1)!.values;
  return { row, column };
}

async function query<T>(
  options: QueryOptions,
  run: (input: Input, deadline: number) => Promise<T | null>,
): Promise<T | null> {
  const { timeout = DEFAULT_TIMEOUT_MS } = options;
  const deadline = clockTime() + checkMilliseconds("timeout", timeout);
  using input = new Input(options, true);
  if (input.client.isDumb || !await input.awaitTurn(deadline)) return null;
  input.begin();
  return await run(input, deadline);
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
  return query(options, askCursor);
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
export function keyboardSupport(
  options: QueryOptions = {},
): Promise<KeyboardSupport | null> {
  return query(options, async (input, deadline) => {
    // Every terminal answers the last request, so silence need not be awaited.
    const request = "\x1b[?u\x1b[?4m\x1b[c";
    const replies = await ask(input, request, "device", deadline);
    const endings = replies?.map(({ sequence }) => sequence.at(-1));
    if (!endings) return null;
    if (endings.includes("u")) return "kitty";
    return endings.includes("m") ? "modifyOtherKeys" : "none";
  });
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
export function backgroundColor(
  options: QueryOptions = {},
): Promise<BackgroundColor | null> {
  return query(options, async (input, deadline) => {
    const start = "\x1b]11;";
    let color: BackgroundColor | null = null;
    // A terminal that answers only the second request will never tell.
    await ask(input, `${start}?\x1b\\\x1b[c`, "device", deadline, (reply) => {
      if (reply.startsWith(start)) color = colorOf(reply.slice(start.length));
      return reply.startsWith(start);
    });
    return color;
  });
}
