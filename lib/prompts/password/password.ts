import { wipeableCopy } from "../../byte_buffer.ts";
import { checkMessage, invalid } from "../../check.ts";
import type { ThemedOptions } from "../../loop/options.ts";
import { pose } from "../../loop/question.ts";
import {
  callValidate,
  type Checked,
  validated,
  type ValidateOption,
} from "../../loop/validate.ts";
import { decodeExactly } from "../../utf8.ts";
import { askSecret } from "./secret.ts";

/** Options for {@linkcode password} and {@linkcode passwordBytes}. */
export interface PasswordOptions<Secret = string> extends ThemedOptions {
  /** Text to show for each character; `true` is `"*"`. Silent by default. */
  mask?: string | boolean;
  /** Checks the secret. Echo stays off while it runs. */
  validate?: ValidateOption<Secret>;
  /** Asks a second time, with this message if it is a string. */
  confirm?: boolean | string;
}

function decode(bytes: Uint8Array): string {
  return decodeExactly(bytes, "Use UTF-8, or call passwordBytes()");
}

/** `checkPiped` throws if a line of stdin is of no use to the caller. */
function askForBytes(
  message: string,
  options: PasswordOptions<Uint8Array>,
  checkPiped?: (bytes: Uint8Array) => unknown,
): Promise<Uint8Array | null> {
  const { validate, confirm } = options;
  const mask = options.mask === true ? "*" : options.mask || "";
  if (typeof mask !== "string") throw invalid("mask", mask, "a string or true");
  let line: Uint8Array | undefined;
  return pose<Uint8Array>({
    kind: "password",
    message,
    isSecret: true,

    takePiped(bytes) {
      line = bytes;
      checkPiped?.(bytes);
      return bytes;
    },

    async check(given, judging): Promise<Checked<Uint8Array>> {
      const bytes = typeof given === "string"
        ? new TextEncoder().encode(given)
        : given;
      if (!(bytes instanceof Uint8Array)) {
        return { problem: "expected a string or bytes" };
      }
      const checked = await validated(bytes, validate, judging);
      return checked.problem ? checked : { value: wipeableCopy(bytes) };
    },

    ask: (session) => askSecret(session, { message, mask, confirm, validate }),
  }, { ...options, useDefaults: false, summary: undefined }).finally(() =>
    line?.fill(0)
  );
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
  checkMessage("passwordBytes", message);
  return await askForBytes(message, options);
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
  checkMessage("password", message);
  const { validate } = options;
  const bytes = await askForBytes(message, {
    ...options,
    validate: validate &&
      ((secret, context) => callValidate(validate, decode(secret), context)),
  }, decode);
  try {
    return bytes && decode(bytes);
  } finally {
    bytes?.fill(0);
  }
}
