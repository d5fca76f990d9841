// A line edited as the terminal driver would, for passwords and plain prompts.

import type { SpecialChars } from "../backend/backend.ts";
import {
  byteOf,
  ESC,
  isEnter,
  isEscape,
  isPaste,
  pastedText,
  pressOf,
  type Token,
} from "../decoder/token.ts";
import { plainText, styled } from "../screen/spans.ts";
import { decodeLeniently } from "../utf8.ts";
import { ESCAPE, type PromptState } from "./prompt.ts";
import type { Session } from "./session.ts";
import { TypedText } from "./typed_text.ts";

const TAB = 0x09;
const BACKSPACES = [0x08, 0x7f];
const encoder = new TextEncoder();

/** What a token types: itself, or the text of a key that the terminal encoded. */
function typedBytes(token: Token): Uint8Array {
  const { kind, bytes } = token;
  if (kind === "sequence") return encoder.encode(pressOf(token)?.text);
  const isText = kind === "character" && (bytes[0] >= 0x20 || bytes[0] === TAB);
  return isText || kind === "invalid" ? bytes : new Uint8Array();
}

/**
 * Changes the text in place, since copies of a secret could not be wiped. The
 * answer is `true` for Enter. Esc is reported, for the caller to use or not.
 */
export function editLine(
  text: TypedText,
  token: Token,
  chars: SpecialChars,
  isQuoting = false,
): PromptState<true> {
  const byte = byteOf(token);
  const name = token.kind === "sequence" ? pressOf(token)?.name : undefined;
  const hasAlt = token.kind === "character" && token.bytes[0] === ESC;
  const isBackspace = BACKSPACES.includes(byte!) || name === "backspace";
  if (isPaste(token)) text.paste(token.bytes);
  else if (isQuoting) text.buffer.append(token.bytes);
  else if (isEnter(token)) return { answer: true };
  else if (isEscape(token)) return ESCAPE;
  else if (byte === chars.LNEXT) return { isQuoting: true };
  else if (byte === chars.EOF) {
    return text.buffer.length ? {} : { answer: null };
  } else if (byte === chars.KILL) text.buffer.truncate(0);
  else if (byte === chars.WERASE || isBackspace && hasAlt) text.eraseWord();
  else if (byte === chars.ERASE || isBackspace) text.eraseCharacter();
  else text.buffer.append(typedBytes(token));
  return {};
}

/** Asks for a line of visible text without using escape codes. */
export async function askPlainly(
  session: Session,
  message: string,
  { initial = "", escapes = true } = {},
): Promise<string | null> {
  const text = new TypedText();
  text.buffer.append(encoder.encode(initial));
  const decode = (): string => decodeLeniently(text.buffer.view());
  const { answer } = await session.run<PromptState<true>>({
    initial: {},
    update(state: PromptState<true>, token: Token): PromptState<true> {
      const inUtf8 = isPaste(token)
        ? { ...token, bytes: encoder.encode(pastedText(token)) }
        : token;
      const next = editLine(text, inUtf8, session.chars, state.isQuoting);
      return next.isEscape && !escapes ? {} : next;
    },
    view: () => ({ spans: [{ text: plainText(styled(message)) + decode() }] }),
  });
  return answer ? decode() : null;
}
