// A secret is edited as the terminal driver would edit a line.

import type { SpecialChars } from "../../backend/backend.ts";
import {
  byteOf,
  ESC,
  isEnter,
  isEscape,
  isPaste,
  pressOf,
  type Token,
} from "../../decoder/token.ts";
import { ESCAPE, type PromptState } from "../../loop/prompt.ts";
import type { TypedText } from "./typed_text.ts";

const TAB = 0x09;
const BACKSPACES = [0x08, 0x7f];
const encoder = new TextEncoder();

/** What a token types: itself, or the text of a key that the terminal encoded. */
function typedBytes(token: Token): Uint8Array {
  const { kind, bytes } = token;
  if (kind === "sequence") {
    return encoder.encode(byteOf(token) === TAB ? "\t" : pressOf(token)?.text);
  }
  const isText = kind === "character" && (bytes[0] >= 0x20 || bytes[0] === TAB);
  return isText || kind === "invalid" ? bytes : new Uint8Array();
}

/**
 * Applies a token to the text, in place, since copies of a secret could not be
 * wiped. The answer is `true` for Enter. Esc is reported, and the caller may
 * ignore it.
 */
export function editLine(
  text: TypedText,
  token: Token,
  chars: SpecialChars,
  isQuoting = false,
): PromptState<true> {
  const byte = byteOf(token);
  const key = token.kind === "sequence" ? pressOf(token) : undefined;
  const isModified = key
    ? key.ctrl || key.alt
    : token.kind === "character" && token.bytes[0] === ESC;
  const isBackspace = BACKSPACES.includes(byte!) || key?.name === "backspace";
  // An encoded Ctrl-H has Ctrl too, but erases one character.
  const isWordBackspace = isBackspace && isModified && key?.name !== "h";
  if (isPaste(token)) text.paste(token.bytes);
  else if (isQuoting) text.buffer.append(token.bytes);
  else if (isEnter(token)) return { answer: true };
  else if (isEscape(token)) return ESCAPE;
  else if (byte === chars.LNEXT) return { isQuoting: true };
  else if (byte === chars.EOF) {
    return text.buffer.length ? {} : { answer: null };
  } else if (byte === chars.KILL) text.buffer.truncate(0);
  else if (byte === chars.WERASE || isWordBackspace) text.eraseWord();
  else if (byte === chars.ERASE || isBackspace) text.eraseCharacter();
  else text.buffer.append(typedBytes(token));
  return {};
}
