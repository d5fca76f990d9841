// A line edited as the terminal driver would, for passwords and dumb terminals.

import { ESC, isPaste, pressOf, type Token } from "../decoder/token.ts";
import { endingInCursor, styled } from "../screen/spans.ts";
import type { Attributes } from "../termios/attributes.ts";
import { CR, LF } from "../utf8.ts";
import type { Prompt, PromptState } from "./prompt.ts";
import { byteOf, type Session } from "./session.ts";
import { TypedText } from "./typed_text.ts";

/** The text is changed in place, since copies of a secret could not be wiped. */
interface State extends PromptState<TypedText> {
  readonly text: TypedText;
}

const TAB = 0x09;
const BACKSPACES = [0x08, 0x7f];

/** What a token types: itself, or the text of a key that the terminal encoded. */
function typedBytes(token: Token): Uint8Array | undefined {
  const { kind, bytes } = token;
  if (kind === "sequence") {
    return new TextEncoder().encode(pressOf(token)?.text);
  }
  const isText = kind === "character" && (bytes[0] >= 0x20 || bytes[0] === TAB);
  return isText || kind === "invalid" ? bytes : undefined;
}

function isEnter(token: Token, byte: number | undefined): boolean {
  return byte === CR || byte === LF ||
    token.kind === "sequence" && pressOf(token)?.name === "enter";
}

export function typedLine(
  message: string,
  text: TypedText,
  attributes: Attributes,
  echo: (text: TypedText) => string,
): Prompt<State> {
  const [erase, kill, werase, lnext, eof] = [
    "ERASE",
    "KILL",
    "WERASE",
    "LNEXT",
    "EOF",
  ].map((name) => attributes.char(name));
  const prompt = styled(message);
  return {
    initial: { text },

    update(state: State, token: Token): State {
      const byte = byteOf(token);
      const hasAlt = token.kind === "character" && token.bytes[0] === ESC;
      const isBackspace = BACKSPACES.includes(byte!) ||
        token.kind === "sequence" && pressOf(token)?.name === "backspace";
      if (isPaste(token)) text.paste(token.bytes);
      else if (state.isQuoting) text.buffer.append(token.bytes);
      else if (isEnter(token, byte)) return { text, answer: text };
      else if (byte === lnext) return { text, isQuoting: true };
      else if (byte === eof && text.buffer.length === 0) {
        return { text, answer: null };
      } else if (byte === kill) text.buffer.truncate(0);
      else if (byte === werase || isBackspace && hasAlt) text.eraseWord();
      else if (byte === erase || isBackspace) text.eraseCharacter();
      else if (byte !== eof) {
        text.buffer.append(typedBytes(token) ?? new Uint8Array());
      }
      return { text };
    },

    view: () => endingInCursor([...prompt, { text: echo(text) }]),
  };
}

/** Asks for a line of visible text without using escape codes. */
export async function askPlainly(
  session: Session,
  message: string,
  initial = "",
): Promise<string | null> {
  const text = new TypedText();
  text.buffer.append(new TextEncoder().encode(initial));
  const decode = (): string => new TextDecoder().decode(text.buffer.view());
  const prompt = typedLine(message, text, session.attributes, decode);
  return await session.run(prompt, false) && decode();
}
