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

/** The error numbers that every Unix took from the Seventh Edition. */
export const UNIX_ERRNO: Readonly<Record<string, number>> = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EINTR: 4,
  EIO: 5,
  ENXIO: 6,
  EBADF: 9,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  ENODEV: 19,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  ENFILE: 23,
  EMFILE: 24,
  ENOTTY: 25,
  ETXTBSY: 26,
  ENOSPC: 28,
  EROFS: 30,
  EPIPE: 32,
};
