// The lines of stdin, as choices for a menu.

import { InvalidValueError } from "../../mod.ts";

/** A pipe that ends this soon is a whole list, even for keys that were typed ahead. */
const QUICK_MS = 300;

function encodingOf([first, second]: number[]): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** UTF-8, or UTF-16 with a byte-order mark. */
function decoding(): TransformStream<Uint8Array, string> {
  /** The first bytes, until there are enough to tell the encoding. */
  let start: number[] = [];
  let decoder: TextDecoder | undefined;
  const decode = (bytes: Uint8Array, stream: boolean): string => {
    if (!decoder) {
      start = [...start, ...bytes];
      if (stream && start.length < 2) return "";
      decoder = new TextDecoder(encodingOf(start), { fatal: true });
      bytes = Uint8Array.from(start);
    }
    try {
      return decoder.decode(bytes, { stream });
    } catch {
      throw new InvalidValueError(
        "Cannot read the choices: stdin is not UTF-8. Convert it, as with iconv",
      );
    }
  };
  return new TransformStream({
    transform: (bytes, text) => text.enqueue(decode(bytes, true)),
    flush: (text) => text.enqueue(decode(new Uint8Array(), false)),
  });
}

/** Gives the lines of each chunk together, without the blank ones. */
function splitting(): TransformStream<string, string[]> {
  let rest = "";
  return new TransformStream({
    transform(text, batches): void {
      const parts = (rest + text).split(/[\r\n]/);
      rest = parts.pop()!;
      const lines = parts.filter((line) => line.trim());
      if (lines.length > 0) batches.enqueue(lines);
    },
    flush(batches): void {
      if (rest.trim()) batches.enqueue([rest]);
    },
  });
}

function isFile(): boolean {
  return process.getBuiltinModule("node:fs").fstatSync(0).isFile();
}

/**
 * Waits for the first line. Gives all lines of a file, or of a pipe that then ends
 * soon, and else a stream of them. `onError` hears if that stream fails.
 */
export async function stdinLines(
  onError: (error: unknown) => void,
): Promise<string[] | ReadableStream<string>> {
  if (Deno.stdin.isTerminal()) return [];
  const reader = Deno.stdin.readable.pipeThrough(decoding())
    .pipeThrough(splitting()).getReader();
  const batches: string[][] = [];
  /** Tells whether there may be more. */
  const readBatch = async (): Promise<boolean> => {
    const { done, value } = await reader.read();
    if (!done) batches.push(value);
    return !done;
  };

  let reading = readBatch();
  await reading;
  const timeUp = new Promise<"late">((resolve) => {
    const timer = setTimeout(() => {
      if (!isFile()) resolve("late");
    }, QUICK_MS);
    Deno.unrefTimer(timer);
  });
  while (await Promise.race([timeUp, reading]) !== "late") {
    if (!await reading) return batches.flat();
    reading = readBatch();
  }

  reader.closed.catch(onError);
  return new ReadableStream({
    async pull(lines): Promise<void> {
      if (batches.length === 0) await reading;
      if (batches.length === 0 && !await readBatch()) return lines.close();
      for (const line of batches.shift()!) lines.enqueue(line);
    },
    cancel: () => reader.cancel(),
  });
}
