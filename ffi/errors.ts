import { visibleLines } from "./visible.ts";

const BRAND = Symbol.for("ttykit.error");

/**
 * The base of every error that ttykit throws.
 *
 * @example
 * ```ts
 * import { readKey, TerminalError } from "@ttykit/ttykit";
 *
 * try {
 *   await readKey();
 * } catch (error) {
 *   if (!(error instanceof TerminalError)) throw error;
 *   console.error(error.message);
 * }
 * ```
 */
export class TerminalError extends Error {
  /** The name of the class. */
  override name = "TerminalError";

  /** Controls in the message are spelt out, since it may quote any text. */
  constructor(message?: string, options?: ErrorOptions) {
    super(message && visibleLines(String(message)), options);
  }

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
    // Copies of ttykit share devices, so one copy's error may reach another's caller.
    Object.defineProperty(this, Symbol.hasInstance, {
      value(this: typeof TerminalError, error: unknown): boolean {
        if (!(error instanceof Error) || !(BRAND in error)) return false;
        return Object.prototype.isPrototypeOf.call(this.prototype, error) ||
          this === TerminalError || this.name === error.name;
      },
    });
  }
}

/** The call needs libc, and the program was run without `--allow-ffi`. */
export class FfiPermissionError extends TerminalError {
  /** The name of the class. */
  override name = "FfiPermissionError";
}

/** This system, Deno or kind of terminal cannot do what was asked. */
export class UnsupportedPlatformError extends TerminalError {
  /** The name of the class. */
  override name = "UnsupportedPlatformError";
}
