// Answers from a pipe or file: one line of stdin each, however it was saved.

import { ByteBuffer, copyBytes, wipeableCopy } from "../byte_buffer.ts";
import { EncodingError } from "../errors.ts";
import { abortable, after, cancel } from "../timer.ts";
import { CR, LF, utf16Of, withoutBom } from "../utf8.ts";
import { loadPipeReader } from "./choose_backend.ts";

/** A script has its line ready. After this long, there may be a person instead. */
const SILENCE_MS = 500;

/** The line so far, which a cancelled call leaves for the next. */
const line = new ByteBuffer();
/** Known once the first line has been read. */
let encoding: "utf-8" | "utf-16le" | "utf-16be" | undefined;
/** Settles when all earlier calls have. */
let queue: Promise<unknown> = Promise.resolve();

function detectEncoding(isSecret: boolean): void {
  const bytes = line.view();
  // A binary secret may start like a byte-order mark by chance.
  const isText = !isSecret || bytes.includes(0);
  encoding ??= isText && utf16Of(bytes) || "utf-8";
}

function isLineWhole(isSecret: boolean): boolean {
  const { bytes, length } = line;
  const before = bytes[length - 2];
  const last = bytes[length - 1];
  if (last === LF) detectEncoding(isSecret);
  if (encoding === "utf-16le") {
    return length % 2 === 0 && before === LF && !last;
  }
  if (encoding === "utf-16be") {
    return length % 2 === 0 && !before && last === LF;
  }
  return last === LF;
}

function transcoded(bytes: Uint8Array): Uint8Array {
  if (encoding === "utf-8") return bytes;
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return new TextEncoder().encode(text);
  } catch {
    throw new EncodingError(
      "Cannot read the answer as text: stdin starts as UTF-16, but this " +
        "line is not. Convert the input to UTF-8",
    );
  }
}

function takeLine(isFirst: boolean): Uint8Array {
  const all = line.view();
  // Only at the end of input is it clear that lines end in a bare CR.
  const endsInReturn = encoding === "utf-8" && all.at(-1) === CR;
  const length = endsInReturn ? all.indexOf(CR) + 1 : all.length;
  try {
    const whole = transcoded(all.subarray(0, length));
    const bytes = isFirst ? withoutBom(whole) : whole;
    let end = bytes.length;
    if (bytes[end - 1] === LF) end--;
    if (bytes[end - 1] === CR) end--;
    const copy = wipeableCopy(bytes.subarray(0, end));
    whole.fill(0);
    return copy;
  } finally {
    copyBytes(all.subarray(length), all.length - length, all);
    line.truncate(all.length - length);
  }
}

async function readLine(
  isSecret: boolean,
  signal?: AbortSignal,
): Promise<Uint8Array | null> {
  const readPipe = await loadPipeReader();
  signal?.throwIfAborted();
  const isFirst = encoding === undefined;
  try {
    // A byte at a time, as a shell does: a pipe cannot take any back.
    await readPipe((byte) => {
      line.push(byte);
      return isLineWhole(isSecret);
    }, signal);
  } catch (error) {
    // Half a secret must not become the start of a visible answer.
    if (isSecret) line.truncate(0);
    throw error;
  }
  if (line.length === 0) return null;
  detectEncoding(isSecret);
  return takeLine(isFirst);
}

/**
 * One line of stdin in UTF-8, without its ending, or null at the end.
 * `onSilence` is called if earlier calls have ended, and no line has come for a while.
 */
export function readStdinBytes(
  isSecret: boolean,
  onSilence: () => void,
  signal?: AbortSignal,
): Promise<Uint8Array | null> {
  const read = abortable(queue, signal).then(() => {
    const timer = after(SILENCE_MS, onSilence);
    return readLine(isSecret, signal).finally(() => cancel(timer));
  });
  // The queue keeps no result, since that may be a secret.
  queue = Promise.allSettled([queue, read]).then(() => {});
  return read;
}
