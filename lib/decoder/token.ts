import { wipeableCopy } from "../byte_buffer.ts";
import { CR, decodeLeniently, LF } from "../utf8.ts";
import { legacyByte } from "./chords.ts";
import { ALT, keyEvent, keyOfCharacter } from "./key_event.ts";
import { decodeSequence } from "./sequences.ts";
import type { KeyEvent, TerminalEvent } from "./types.ts";

export const ESC = 0x1b;
export const PASTE_START = "\x1b[200~";
export const PASTE_END = "\x1b[201~";

export type TokenKind =
  /** One UTF-8 character or control, perhaps after an ESC for Alt. */
  | "character"
  /** Bytes that are not UTF-8. */
  | "invalid"
  /** A whole CSI or SS3 sequence. */
  | "sequence"
  /** A control string, or a sequence that was cut short. */
  | "unknown"
  | "truncated"
  /** The bytes between the markers. */
  | "paste"
  | "incomplete-paste";

/** The bytes of one event. A password reads these, and makes no strings. */
export interface Token {
  readonly kind: TokenKind;
  readonly bytes: Uint8Array;
}

const CACHE_SIZE = 4096;
/** The most bytes that fit in a number with one bit to spare, for a leading ESC. */
const CACHED_BYTES = 6;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
// Events are immutable, so one object serves every press of a key.
const asciiEvents: TerminalEvent[] = new Array(0x80);
const cachedEvents = new Map<number, TerminalEvent>();

/** One token serves every press of an ASCII key, so a secret's keys leave no copy. */
const ASCII_TOKENS: readonly Token[] = Array.from(
  { length: 0x80 },
  (_, byte) => ({ kind: "character", bytes: Uint8Array.of(byte) }),
);

/** A token that outlives the scanner's buffer. */
export function keepToken(
  kind: TokenKind,
  bytes: Uint8Array,
  length: number,
): Token {
  if (length === 1 && kind === "character") return ASCII_TOKENS[bytes[0]];
  return { kind, bytes: wipeableCopy(bytes, length) };
}

export function wipeToken({ kind, bytes }: Token): void {
  if (bytes.length > 1 || kind !== "character") bytes.fill(0);
}

/** One character for each byte, since X10 mouse reports are not UTF-8. */
export function latin1(bytes: Uint8Array, length: number): string {
  let text = "";
  for (let i = 0; i < length; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

function decodeCharacter(sequence: string): TerminalEvent {
  const hasAlt = sequence.length > 1 && sequence[0] === "\x1b";
  const key = keyOfCharacter(sequence.codePointAt(hasAlt ? 1 : 0)!);
  if (!key) return { type: "unknown", sequence };
  if (hasAlt) key.modifiers |= ALT;
  return keyEvent(key, sequence);
}

function decode(
  kind: TokenKind,
  bytes: Uint8Array,
  length: number,
): TerminalEvent {
  if (kind === "sequence") return decodeSequence(latin1(bytes, length));
  const content = bytes.subarray(0, length);
  const text = kind.endsWith("paste")
    ? decodeLeniently(content)
    : decoder.decode(content);
  switch (kind) {
    case "character":
      return decodeCharacter(text);
    case "paste":
      return { type: "paste", text };
    case "incomplete-paste":
      return { type: "paste", text, incomplete: true };
    case "truncated":
      return { type: "unknown", sequence: text, truncated: true };
    default:
      return { type: "unknown", sequence: text };
  }
}

export function toEvent(
  kind: TokenKind,
  bytes: Uint8Array,
  length: number = bytes.length,
): TerminalEvent {
  if (length === 1 && kind === "character") {
    return asciiEvents[bytes[0]] ??= Object.freeze(decode(kind, bytes, 1));
  }
  const start = bytes[0] === ESC ? 1 : 0;
  const mayBeKey = kind === "character" || kind === "sequence";
  if (!mayBeKey || length - start > CACHED_BYTES) {
    return decode(kind, bytes, length);
  }
  let id = start;
  for (let i = start; i < length; i++) id = id * 0x100 + bytes[i];
  const cached = cachedEvents.get(id);
  if (cached) return cached;
  const event = decode(kind, bytes, length);
  if (event.type === "key" && cachedEvents.size < CACHE_SIZE) {
    cachedEvents.set(id, Object.freeze(event));
  }
  return event;
}

/** The key that a token is a press or a repeat of, if any. */
export function pressOf({ kind, bytes }: Token): KeyEvent | undefined {
  if (kind !== "character" && kind !== "sequence") return undefined;
  const event = toEvent(kind, bytes);
  return event.type === "key" && event.action !== "release" ? event : undefined;
}

export function isPaste({ kind }: Token): boolean {
  return kind === "paste" || kind === "incomplete-paste";
}

/** The text of a paste token, with LF for the line breaks that terminals send. */
export function pastedText({ bytes }: Token): string {
  return decodeLeniently(bytes).replace(/\r\n?/g, "\n");
}

/** The byte that the driver would have seen last for a token. */
export function byteOf(token: Token): number | undefined {
  if (token.kind === "sequence") {
    const key = pressOf(token);
    return key && legacyByte(key);
  }
  const last = token.bytes[token.bytes.length - 1];
  return token.kind === "character" && last < 0x80 ? last : undefined;
}

/**
 * Whether a token is this key. Compares bytes where it can, so that no string
 * is made of what may be a password.
 */
function isKey(token: Token, name: string, bytes: readonly number[]): boolean {
  return token.kind === "sequence"
    ? pressOf(token)?.name === name
    : bytes.includes(byteOf(token)!);
}

export function isEnter(token: Token): boolean {
  return isKey(token, "enter", [CR, LF]);
}

export function isEscape(token: Token): boolean {
  return isKey(token, "escape", [ESC]);
}

/** The characters that a Latin-1 terminal meant by bytes that are not UTF-8. */
export function asWindows1252({ bytes }: Token): Token[] {
  return [...decodeLeniently(bytes)].map((character) => ({
    kind: "character",
    bytes: new TextEncoder().encode(character),
  }));
}
