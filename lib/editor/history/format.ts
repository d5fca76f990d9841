// The history file's format, which is in docs/reference/history.md and must stay compatible.

import { CR, decodeLeniently, LF, utf16Of, withoutBom } from "../../utf8.ts";

/**
 * Starts a line that contains a JSON string. No typed entry begins with this
 * character.
 */
const RECORD = "\x1e";

// deno-lint-ignore no-control-regex
const NEEDS_RECORD = /[\0-\x08\n-\x1f\p{Cs}]|^\ufeff/u;

const encoder = new TextEncoder();

export function encodeEntry(entry: string): Uint8Array {
  const line = NEEDS_RECORD.test(entry)
    ? RECORD + JSON.stringify(entry)
    : entry;
  return encoder.encode(`${line}\n`);
}

/** A file's content in UTF-8, with any stray bytes as they were. */
export function toUtf8(content: Uint8Array): Uint8Array {
  const encoding = utf16Of(content);
  // Stray bytes may resemble a byte order mark, but only UTF-16 is full of zeros.
  const isUtf16 = encoding && (content.includes(0) || content.length === 2);
  return isUtf16
    ? encoder.encode(new TextDecoder(encoding).decode(content))
    : withoutBom(content);
}

function decodeLine(line: string): string {
  if (!line.startsWith(`${RECORD}"`)) return line;
  try {
    return JSON.parse(line.slice(1));
  } catch {
    // The record's writer was killed, and half a command is worse than none.
    return "";
  }
}

/**
 * Decodes each line by itself if need be, since programs in two encodings may
 * share a file.
 */
function decodeLines(content: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(content);
  } catch {
    const lines: string[] = [];
    let start = 0;
    for (let end = 0; end <= content.length; end++) {
      const byte = content[end] ?? LF;
      if (byte !== LF && byte !== CR) continue;
      lines.push(decodeLeniently(content.subarray(start, end)));
      start = end + 1;
    }
    return lines.join("\n");
  }
}

export function decodeEntries(content: Uint8Array): string[] {
  // A crash can leave a run of NULs where a write was lost.
  return decodeLines(content).replaceAll("\0", "").split(/[\r\n]/)
    .map(decodeLine).filter((entry) => entry.trim() !== "");
}

/** The end of the content, from the start of its last `count` entries. */
export function lastEntries(utf8: Uint8Array, count: number): Uint8Array {
  let start = utf8.length;
  let found = 0;
  while (found < count && start > 0) {
    const end = start;
    start--;
    while (start > 0 && utf8[start - 1] !== LF && utf8[start - 1] !== CR) {
      start--;
    }
    found += decodeEntries(utf8.subarray(start, end)).length;
  }
  return utf8.subarray(start);
}
