import { ByteBuffer, wipeableCopy } from "../byte_buffer.ts";
import { EncodingError } from "../errors.ts";
import { CR, decodeExactly, LF, utf16Of, withoutBom } from "../utf8.ts";
import { Descriptor } from "../backend/posix/descriptor.ts";
import { Waiter } from "../backend/posix/waiter.ts";

const stdin = new Descriptor(0, "stdin");
/** The line so far, which a cancelled call leaves for the next. */
const line = new ByteBuffer();
/** Known once the first line has been read. */
let encoding: "utf-8" | "utf-16le" | "utf-16be" | undefined;
/** Calls in the order that they came. Each wakes the next. */
const queue: Waiter[] = [];

function detectEncoding(isSecret: boolean): void {
  const bytes = line.view();
  // A binary secret may start like a byte-order mark by chance.
  const isText = !isSecret || bytes.includes(0);
  encoding ??= isText && utf16Of(bytes) || "utf-8";
}

function isLineWhole(isSecret: boolean): boolean {
  const { bytes, length } = line;
  const [before, last] = [bytes[length - 2], bytes[length - 1]];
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
    all.copyWithin(0, length);
    line.truncate(all.length - length);
  }
}

/** Reads a byte at a time, as a shell does: a pipe cannot take any back. */
async function fillLine(
  waiter: Waiter,
  isSecret: boolean,
  signal?: AbortSignal,
): Promise<void> {
  const byte = new Uint8Array(new ArrayBuffer(1));
  let known = 0;
  try {
    while (true) {
      known ||= stdin.bytesWaiting() || Number(await waiter.wait(Infinity));
      signal?.throwIfAborted();
      if (known === 0) continue;
      known--;
      if (stdin.read(byte) === 0) return;
      line.push(byte[0]);
      if (isLineWhole(isSecret)) return;
    }
  } finally {
    byte.fill(0);
  }
}

/** One line of stdin in UTF-8, without its ending, or null at the end. */
export async function readStdinBytes(
  isSecret: boolean,
  signal?: AbortSignal,
): Promise<Uint8Array | null> {
  signal?.throwIfAborted();
  using waiter = new Waiter(stdin);
  const wake = (): void => waiter.wake();
  signal?.addEventListener("abort", wake);
  queue.push(waiter);
  try {
    while (queue[0] !== waiter) {
      await waiter.wait(Infinity, false);
      signal?.throwIfAborted();
    }
    const isFirst = encoding === undefined;
    await fillLine(waiter, isSecret, signal);
    if (line.length === 0) return null;
    detectEncoding(isSecret);
    return takeLine(isFirst);
  } catch (error) {
    // Half a secret must not become the start of a visible answer.
    if (isSecret && queue[0] === waiter) line.truncate(0);
    throw error;
  } finally {
    signal?.removeEventListener("abort", wake);
    queue.splice(queue.indexOf(waiter), 1);
    queue[0]?.wake();
  }
}

export async function readStdinLine(
  signal?: AbortSignal,
): Promise<string | null> {
  const bytes = await readStdinBytes(false, signal);
  return bytes && decodeExactly(bytes, "Convert the input, as with iconv");
}
