import { errno, libc, stringAt } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import { SystemCallError } from "../../errors.ts";

const ADVICE: Readonly<Record<string, string>> = {
  ENOENT: "Check the path",
  EACCES: "Check the device's owner and group",
  EBADF: "Check that the descriptor is open",
  EBUSY: "Close the program that is using it",
  EIO: "The terminal may have been closed or unplugged",
  EMFILE: "Close some files, or raise ulimit -n",
};

/** Makes a libc call, again after EINTR, and throws if it returns -1. */
export function syscall(
  call: string,
  device: string,
  invoke: () => number,
): number {
  while (true) {
    const result = invoke();
    if (result !== -1) return result;
    const number = errno();
    const names = platform().errno;
    if (number === names.EINTR) continue;
    const code = Object.keys(names).find((name) => names[name] === number) ??
      `errno ${number}`;
    const meaning = stringAt(libc.strerror(number));
    const reason = ADVICE[code] ? `${meaning}. ${ADVICE[code]}` : meaning;
    throw new SystemCallError({ call, device, code, reason });
  }
}

export function failedWith(error: unknown, ...codes: string[]): boolean {
  return error instanceof SystemCallError && codes.includes(error.code);
}

/** Whether an error says that the terminal has gone away. */
export function isHangUp(error: unknown): boolean {
  return failedWith(error, "EIO", "ENXIO", "ENOTTY", "ENODEV");
}

/** Runs an action that no longer matters once the terminal has gone away. */
export function unlessHungUp<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!isHangUp(error)) throw error;
  }
}
