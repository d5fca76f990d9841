// People answer a one-key question with "y" and Enter, or "yes" and Enter. What
// follows the first key belongs to that answer, not to the next question.

import { byteOf, pressOf, type Token } from "../decoder/token.ts";
import type { Reader } from "../terminal/reader.ts";
import { clockTime } from "../timer.ts";
import { CR, LF } from "../utf8.ts";
import type { Inbox } from "./inbox.ts";

/** The longest pause between the keys of one answer. */
const HABIT_MS = 500;
const FULL_WIDTH_LEAD = 0xef;

/** What may follow a key that has picked an answer, before Enter. */
export function restOf(letter: string): string {
  return letter === "y" ? "es" : letter === "n" ? "o" : "";
}

/** The token's letter, without making a string of what may be a password. */
function letterOf(token: Token): string {
  const byte = byteOf(token);
  if (byte === CR || byte === LF) return "\n";
  if (byte !== undefined && token.bytes.length === 1) {
    return String.fromCharCode(byte).toLowerCase();
  }
  const isEncoded = token.kind === "sequence" ||
    token.bytes[0] === FULL_WIDTH_LEAD;
  const key = isEncoded ? pressOf(token) : undefined;
  return key?.name === "enter"
    ? "\n"
    : key?.text.normalize("NFKC").toLowerCase() || "\0";
}

/** How many of the tokens are the habit, or undefined if more are needed to tell. */
function habitLength(rest: string, inbox: Inbox): number | undefined {
  const habit = [...`${rest}\n`];
  for (let index = 0; index < inbox.length; index++) {
    const letter = letterOf(inbox.at(index)!);
    if (letter === "\n" && index === 0) return 1;
    if (letter !== habit[index]) return 0;
    if (letter === "\n") return index + 1;
  }
}

/** Notes that one key gave an answer, whose word may go on with `rest`. */
export function expectHabit(
  { backlog }: Reader,
  rest: string,
  refused?: readonly string[],
): void {
  backlog.habit = { rest, refused, at: clockTime() };
}

/** Whether an unread line of this length could be the habit, and came in time. */
export function mayBeHabit(
  { backlog: { habit } }: Reader,
  bytes: number,
): boolean {
  return habit?.rest.length === bytes - 1 &&
    clockTime() < habit.at + bytes * HABIT_MS;
}

export function habitExpiry({ backlog }: Reader): number {
  return (backlog.habit?.at ?? Infinity) + HABIT_MS;
}

/** Drops the rest of a refused word letter by letter, as each could be a hot key. */
function skipRefused(reader: Reader, inbox: Inbox): boolean {
  const { backlog } = reader;
  while (backlog.habit && (inbox.length > 0 || inbox.fill(reader))) {
    const token = inbox.at(0)!;
    const letter = pressOf(token)?.text.toLowerCase() || letterOf(token);
    const refused = backlog.habit.refused!
      .filter((rest) => rest.startsWith(letter))
      .map((rest) => rest.slice(letter.length));
    const goesOn = refused.length > 0;
    if (goesOn || letter === "\n") inbox.drop(1);
    backlog.habit = goesOn ? { ...backlog.habit, refused } : undefined;
  }
  return !backlog.habit;
}

/** Drops the habit's tokens. False while more are needed to tell. */
export function skipHabit(reader: Reader, inbox: Inbox): boolean {
  const { rest, refused } = reader.backlog.habit!;
  if (refused) return skipRefused(reader, inbox);
  let length = habitLength(rest, inbox);
  while (length === undefined && inbox.fill(reader)) {
    length = habitLength(rest, inbox);
  }
  if (length === undefined && !reader.hasEnded) return false;
  inbox.drop(length ?? 0);
  reader.backlog.habit = undefined;
  return true;
}

/** Ends a habit that has expired. Keys that wait count as in time: their age is unknown. */
export function endHabitIfOver(reader: Reader, inbox: Inbox): void {
  if (clockTime() < habitExpiry(reader) || reader.hasInput()) return;
  skipHabit(reader, inbox);
  reader.backlog.habit = undefined;
}
