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
}

/** The program may not load libc: it was run without `--allow-ffi`. */
export class FfiPermissionError extends TerminalError {
  /** The name of the class. */
  override name = "FfiPermissionError";
}

/** The system has no termios, or ttykit has no table for it. */
export class UnsupportedPlatformError extends TerminalError {
  /** The name of the class. */
  override name = "UnsupportedPlatformError";
}
