import { wipeableCopy } from "../../byte_buffer.ts";
import { invalid } from "../../check.ts";
import { InvalidValueError, NotATerminalError } from "../../errors.ts";
import { visibleLines } from "../../screen/spans.ts";
import { BRACKETED_PASTE } from "../../terminal/modes.ts";
import { readStdinBytes } from "../../terminal/stdin_line.ts";
import { decodeExactly } from "../../utf8.ts";
import { Session } from "../../loop/session.ts";
import { spaced, type ThemedOptions, themeOf } from "../../loop/theme.ts";
import { typedLine } from "../../loop/typed_line.ts";
import { TypedText } from "../../loop/typed_text.ts";

/** `true` or nothing accepts. `false` or a message asks again. */
export type Verdict = string | boolean | undefined | void;

/** Options for {@linkcode password} and {@linkcode passwordBytes}. */
export interface PasswordOptions<Secret = string> extends ThemedOptions {
  /** A mark to show for each character; `true` is `"*"`. Silent by default. */
  mask?: string | boolean;
  /** Checks the secret. Echo stays off while it runs. */
  validate?(secret: Secret): Verdict | Promise<Verdict>;
  /** Asks a second time, with this message if it is a string. */
  confirm?: boolean | string;
  /** Throws away what was typed before the prompt showed, and so was echoed. */
  discardTypeahead?: boolean;
}

type Options = PasswordOptions<Uint8Array>;

function problemOf(verdict: Verdict): string | undefined {
  if (verdict === false) return "That is not valid.";
  return typeof verdict === "string" && verdict ? verdict : undefined;
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

async function askUntilValid(
  session: Session,
  message: string,
  mask: string,
  options: Options,
): Promise<Uint8Array | null> {
  const { validate, confirm } = options;
  const echo = (text: TypedText): string => mask && mask.repeat(text.count());
  const ask = (label: string, text: TypedText): Promise<TypedText | null> =>
    session.run(
      typedLine(spaced(label), text, session.attributes, echo),
      !!mask,
    );

  if (options.discardTypeahead) session.discardInput();
  while (true) {
    using first = new TypedText();
    using second = new TypedText();
    if (!await ask(message, first)) return null;
    const secret = first.buffer.view();
    let problem = validate &&
      problemOf(await session.lend(() => validate(secret)));
    if (!problem && confirm) {
      if (!await ask(confirm === true ? "Again:" : confirm, second)) {
        return null;
      }
      if (!isSame(secret, second.buffer.view())) problem = "They do not match.";
    }
    if (!problem) return wipeableCopy(secret);
    session.say(themeOf(options).error(visibleLines(problem)));
  }
}

/** With nobody to ask again, a secret that fails `validate` is an error. */
async function readPiped(options: Options): Promise<Uint8Array | null> {
  const secret = await readStdinBytes(true, options.signal);
  try {
    const problem = secret && problemOf(await options.validate?.(secret));
    if (!problem) return secret;
    throw new InvalidValueError(`Cannot use the password on stdin: ${problem}`);
  } catch (error) {
    secret?.fill(0);
    throw error;
  }
}

/**
 * As {@linkcode password}, but the secret never becomes a string, and need not
 * be UTF-8. Every buffer of ttykit's that held it is wiped.
 *
 * @example
 * ```ts
 * import { passwordBytes } from "@ttykit/ttykit";
 *
 * const secret = await passwordBytes("Passphrase:");
 * console.log(secret?.length);
 * secret?.fill(0);
 * ```
 */
export async function passwordBytes(
  message: string,
  options: PasswordOptions<Uint8Array> = {},
): Promise<Uint8Array | null> {
  const mask = options.mask === true ? "*" : options.mask || "";
  if (typeof mask !== "string") throw invalid("mask", mask, "a string or true");
  let hasTerminal = false;
  try {
    return await Session.hold(options, [BRACKETED_PASTE], (session) => {
      hasTerminal = true;
      return askUntilValid(session, message, mask, options);
    });
  } catch (error) {
    if (hasTerminal || !(error instanceof NotATerminalError)) throw error;
    return await readPiped(options);
  }
}

/**
 * Asks for a secret with echo off, and returns it exactly as typed. Resolves to
 * `null` on Ctrl-D or at the end of input.
 *
 * @example
 * ```ts
 * import { password } from "@ttykit/ttykit";
 *
 * const secret = await password("New password:", {
 *   mask: "*",
 *   confirm: true,
 *   validate: (text) => text.length >= 12 || "Use 12 characters or more.",
 * });
 * ```
 */
export async function password(
  message: string,
  options: PasswordOptions = {},
): Promise<string | null> {
  const { validate } = options;
  const decode = (bytes: Uint8Array): string =>
    decodeExactly(bytes, "Set the terminal to UTF-8, or use passwordBytes()");
  const bytes = await passwordBytes(message, {
    ...options,
    validate: validate && ((secret) => validate(decode(secret))),
  });
  try {
    return bytes && decode(bytes);
  } finally {
    bytes?.fill(0);
  }
}
