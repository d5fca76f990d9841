import { EncodingError } from "../errors.ts";
import { paintLines, plainText, styled } from "../screen/spans.ts";
import { standIn } from "../terminal/choose_backend.ts";
import { decodeExactly } from "../utf8.ts";
import type { ThemedOptions } from "./options.ts";
import { fullTheme } from "./theme.ts";
import type { AllWords } from "./words.ts";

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

/** A question that wants a line of stdin. */
export interface Asker {
  readonly message: string;
  readonly isSecret?: boolean;
  /** What a person would want to know of the answer, such as its default. */
  aside?(words: AllWords): string | undefined;
}

/** Under `ssh host app` or in an IDE, a person is at the other end of the pipe. */
function showQuestion(
  { message, isSecret, aside }: Asker,
  { theme }: ThemedOptions,
): void {
  const { words } = fullTheme(theme);
  const question = [message.trimEnd(), aside?.(words)].filter(Boolean).join(
    " ",
  );
  const warning = isSecret ? `${words.notHidden}\n` : "";
  show(paintLines(styled(`${warning}${question && `${question} `}`), false));
}

function show(text: string): void {
  let bytes = new TextEncoder().encode(text);
  try {
    while (bytes.length > 0) {
      bytes = bytes.subarray(Deno.stderr.writeSync(bytes));
    }
  } catch {
    // With stderr closed, nobody could read the question anyway.
  }
}

/** One line of stdin as `decode` makes it, or null at the end. */
export async function readPiped<T>(
  asker: Asker,
  options: ThemedOptions,
  decode: (bytes: Uint8Array) => T,
): Promise<T | null> {
  // All calls await the same promise, so that they keep their order.
  reader ??= import("../terminal/stdin_line.ts");
  const { readStdinBytes } = await reader;
  let isShown = false;
  try {
    const bytes = await readStdinBytes(asker.isSecret ?? false, () => {
      isShown = true;
      showQuestion(asker, options);
    }, options.signal);
    // Input ended without an Enter, so the question's row is still open.
    if (!bytes && isShown && asker.message) show("\n");
    return bytes && decode(bytes);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw new EncodingError(
      error.message.replace(
        "the answer",
        () => `the answer to ${nameOf(asker.message)}`,
      ),
    );
  }
}

export function readPipedLine(
  asker: Asker,
  options: ThemedOptions,
): Promise<string | null> {
  return readPiped(
    asker,
    options,
    (bytes) => decodeExactly(bytes, "Convert the input, as with iconv"),
  );
}
