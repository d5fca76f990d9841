import { EncodingError } from "./errors.ts";

export const CR = 0x0d;
export const LF = 0x0a;

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The length of the multi-byte character that this byte starts, or 0. */
export function utf8Length(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** Rules out overlong forms, surrogates and what lies past U+10FFFF. */
export function mayFollow(lead: number, byte: number): boolean {
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return byte >= low && byte <= high;
}

/** Where a character begins whose last bytes are missing, or else the length. */
export function endOfWholeCharacters(bytes: Uint8Array): number {
  const lead = bytes.findLastIndex((byte) => !isContinuation(byte));
  const isCut = lead >= 0 && lead + utf8Length(bytes[lead]) > bytes.length;
  return isCut ? lead : bytes.length;
}

/** The exact text of some bytes. The error does not quote them. */
export function decodeExactly(bytes: Uint8Array, remedy: string): string {
  try {
    return strict.decode(bytes);
  } catch {
    throw new EncodingError(
      `Cannot read the answer as text: it is not UTF-8. ${remedy}`,
    );
  }
}

/** The UTF-16 that a byte-order mark at the start announces, if any. */
export function utf16Of(
  bytes: Uint8Array,
): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : undefined;
}

export function withoutBom(bytes: Uint8Array): Uint8Array {
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return hasBom ? bytes.subarray(3) : bytes;
}

/** The length of the valid multi-byte character at an index, or 0. */
function validLength(bytes: Uint8Array, at: number): number {
  const length = utf8Length(bytes[at]);
  if (length === 0 || !mayFollow(bytes[at], bytes[at + 1])) return 0;
  for (let next = 2; next < length; next++) {
    if (!isContinuation(bytes[at + next])) return 0;
  }
  return length;
}

/** Finds the bytes that are not valid UTF-8, and counts the multi-byte characters. */
function survey(bytes: Uint8Array): { strays: number[]; characters: number } {
  const strays: number[] = [];
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const length = validLength(bytes, at);
    if (length === 0) {
      strays.push(at);
    } else {
      at += length - 1;
      characters++;
    }
  }
  return { strays, characters };
}

/**
 * Text from bytes that should be UTF-8. Invalid bytes are read as Windows-1252, a
 * superset of Latin-1. So is the whole text, unless it is mostly valid UTF-8.
 */
export function decodeLeniently(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    const legacy = new TextDecoder("windows-1252");
    const { strays, characters } = survey(bytes);
    if (characters <= strays.length) return legacy.decode(bytes);
    return [...strays, bytes.length].map((at, index) =>
      strict.decode(bytes.subarray((strays[index - 1] ?? -1) + 1, at)) +
      legacy.decode(bytes.subarray(at, at + 1))
    ).join("");
  }
}
