import type { SpecialChars } from "../backend/backend.ts";
import {
  byteOf,
  isEnter,
  isPaste,
  pressOf,
  type Token,
} from "../decoder/token.ts";
import type { KeyEvent } from "../decoder/types.ts";
import type { KeyRole } from "../terminal/protocol.ts";

const MODIFIER =
  /^((left|right)(shift|ctrl|alt|super|hyper|meta)|level\dshift|(caps|num|scroll)lock)$/;

export function isModifier({ name }: KeyEvent): boolean {
  return MODIFIER.test(name);
}

/** What a token is to the rule for late keys. It makes no string of a secret's keys. */
export function roleOf(token: Token, chars?: SpecialChars): KeyRole {
  if (isEnter(token)) return "enter";
  if (chars && byteOf(token) === chars.EOF) return "eof";
  if (chars && byteOf(token) === chars.INTR) return "interrupt";
  if (token.kind === "sequence") {
    const key = pressOf(token);
    return key && !isModifier(key) ? "text" : "other";
  }
  const isText = token.kind === "character" || token.kind === "invalid";
  return isText || isPaste(token) ? "text" : "other";
}
