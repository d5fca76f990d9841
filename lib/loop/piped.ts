import { EncodingError } from "../errors.ts";
import { plainText, styled } from "../screen/spans.ts";
import { standIn } from "../terminal/choose_backend.ts";
import { decodeExactly } from "../utf8.ts";
import type { ThemedOptions } from "./options.ts";

/** Whether answers come from a pipe or file, not from a person. */
export function isPiped({ terminal, piped }: ThemedOptions): boolean {
  return (piped || !terminal) && !standIn() && !Deno.stdin.isTerminal();
}

/** A question, quoted for an error message. */
export function nameOf(message: string): string {
  const text = plainText(styled(String(message))).trim();
  return Deno.inspect(text.slice(text.lastIndexOf("\n") + 1));
}

let reader: Promise<typeof import("../terminal/stdin_line.ts")> | undefined;

/** One line of stdin as `decode` makes it, or null at the end. */
export async function readPiped<T>(
  message: string,
  { isSecret = false, signal }: { isSecret?: boolean; signal?: AbortSignal },
  decode: (bytes: Uint8Array) => T,
): Promise<T | null> {
  // One promise for all, so that calls keep their order.
  const { readStdinBytes } = await (reader ??= import(
    "../terminal/stdin_line.ts"
  ));
  try {
    const bytes = await readStdinBytes(isSecret, signal);
    return bytes && decode(bytes);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw new EncodingError(
      error.message.replace(
        "the answer",
        () => `the answer to ${nameOf(message)}`,
      ),
    );
  }
}

export function readPipedLine(
  message: string,
  signal?: AbortSignal,
): Promise<string | null> {
  return readPiped(
    message,
    { signal },
    (bytes) => decodeExactly(bytes, "Convert the input, as with iconv"),
  );
}
