import { TerminalError } from "../ffi/errors.ts";

export {
  FfiPermissionError,
  TerminalError,
  UnsupportedPlatformError,
} from "../ffi/errors.ts";

/** There is no terminal to use, or the given path or descriptor is not one. */
export class NotATerminalError extends TerminalError {
  /** The name of the class. */
  override name = "NotATerminalError";
}

/** An argument or a piped answer is not valid. Nothing was changed. */
export class InvalidValueError extends TerminalError {
  /** The name of the class. */
  override name = "InvalidValueError";
}

/** The person pressed Ctrl-C, and the process is still running. */
export class InterruptError extends TerminalError {
  /** The name of the class. */
  override name = "InterruptError";
}

/** An answer is not UTF-8, so no string can hold it faithfully. */
export class EncodingError extends TerminalError {
  /** The name of the class. */
  override name = "EncodingError";
}

/** A history file could not be read or written. `cause` has Deno's error. */
export class HistoryError extends TerminalError {
  /** The name of the class. */
  override name = "HistoryError";
}

/** A libc call failed. */
export class SystemCallError extends TerminalError {
  /** The name of the class. */
  override name = "SystemCallError";
  /** The libc function, such as `"tcsetattr"`. */
  readonly call: string;
  /** The device it was called on. */
  readonly device: string;
  /** The name of `errno`, such as `"EIO"`. */
  readonly code: string;

  /** Describes a failed call; `reason` is for people to read. */
  constructor(
    failure: { call: string; device: string; code: string; reason: string },
  ) {
    const { call, device, code, reason } = failure;
    super(`${call} failed on ${device} with ${code}: ${reason}`);
    this.call = call;
    this.device = device;
    this.code = code;
  }
}

/** The device took only part of a change, so all of it was undone. */
export class SettingsRefusedError extends TerminalError {
  /** The name of the class. */
  override name = "SettingsRefusedError";
  /** What did not take, such as `["PARENB", "CSIZE"]`. */
  readonly settings: readonly string[];

  /** Names the device and the settings that it refused. */
  constructor(device: string, settings: readonly string[]) {
    super(
      `Cannot set ${settings.join(", ")} on ${device}: the device kept its ` +
        "own value, so nothing was changed. Leave out what it does not support",
    );
    this.settings = settings;
  }
}
