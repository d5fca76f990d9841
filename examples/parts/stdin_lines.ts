// The lines of stdin, each as soon as it has come.

import { InvalidValueError } from "../../mod.ts";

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

/** Leaves out blank lines. */
function splitting(): TransformStream<string, string> {
  let rest = "";
  return new TransformStream({
    transform(text, lines): void {
      const parts = (rest + text).split(/[\r\n]/);
      rest = parts.pop()!;
      for (const line of parts) if (line.trim()) lines.enqueue(line);
    },
    flush(lines): void {
      if (rest.trim()) lines.enqueue(rest);
    },
  });
}

/** Resolves at the first line that is not blank, or to undefined if there is none. */
export async function stdinLines(): Promise<
  ReadableStream<string> | undefined
> {
  if (Deno.stdin.isTerminal()) return undefined;
  const lines = Deno.stdin.readable.pipeThrough(decoding()).pipeThrough(
    splitting(),
  );
  const reader = lines.getReader();
  const first = await reader.read();
  if (first.done) return undefined;
  return new ReadableStream({
    start: (all) => all.enqueue(first.value),
    async pull(all): Promise<void> {
      const next = await reader.read();
      if (next.done) all.close();
      else all.enqueue(next.value);
    },
    cancel: () => reader.cancel(),
  });
}
