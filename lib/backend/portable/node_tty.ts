// Finds the person's terminal, for input and for output, with no permission.

import { NotATerminalError, UnsupportedPlatformError } from "../../errors.ts";
import { builtin, IS_WINDOWS, isGranted } from "../../runtime.ts";
import { ffiAdvice } from "./tty_stream.ts";

/** The first Deno in which `onread` is known to work on a terminal. */
const OLDEST_DENO = "2.9.4";

/** Where to draw: `Deno.stderr`, or something like it. */
export interface Output {
  writeSync(bytes: Uint8Array): number;
  write(bytes: Uint8Array): Promise<number>;
  /** Has a Windows console obey escape codes, until some child turns them off. */
  enableEscapes?(): void;
}

interface Tty {
  isatty(fd: number): boolean;
  WriteStream: new (fd: number) => { destroy(): void };
}

interface Fs {
  openSync(path: string, flags: string): number;
}

function checkVersion(): void {
  const { deno } = Deno.version;
  const [now, oldest] = [deno, OLDEST_DENO].map((version) =>
    version.split(".", 3).reduce((sum, part) => sum * 1000 + parseInt(part), 0)
  );
  if (now >= oldest) return;
  throw new UnsupportedPlatformError(
    `Cannot read keys without FFI on Deno ${deno}: upgrade to ${OLDEST_DENO} ` +
      `or later${ffiAdvice(", or run again with --allow-ffi")}`,
  );
}

function windowsConsole(): number {
  if (Deno.stdin.isTerminal()) {
    if (isTerminal(0)) return 0;
    // Deno counts mintty's pipes as a terminal, but we cannot turn their echo off.
    throw new UnsupportedPlatformError(
      "Cannot turn echo off: this window has no Windows console. Run the " +
        "program under winpty, or in Windows Terminal",
    );
  }
  if (isGranted({ name: "read" }) && isGranted({ name: "write" })) {
    try {
      return builtin<Fs>("node:fs").openSync("\\\\.\\CONIN$", "r+");
    } catch {
      // Deno opens devices only with --allow-all, as the error below says.
    }
  }
  throw new UnsupportedPlatformError(
    "Cannot reach the console while stdin is piped: run again with " +
      "--allow-all, or pass { piped: true } to read the answer from stdin",
  );
}

/** False once the terminal has hung up, too. */
export function isTerminal(fd: number): boolean {
  return builtin<Tty>("node:tty").isatty(fd);
}

/** Deno itself uses about twenty descriptors, and each check costs start-up time. */
const DESCRIPTORS_SEEN = 64;

function countTerminals(): number {
  let count = 0;
  for (let fd = 3; fd < DESCRIPTORS_SEEN; fd++) if (isTerminal(fd)) count++;
  return count;
}

/**
 * Whether Deno opens a descriptor for a terminal during `action`. Deno does not say,
 * so we count them. False if too many files are open for the count to see it.
 */
export function opensTerminal(action: () => void): boolean {
  const before = countTerminals();
  action();
  return countTerminals() > before;
}

/** The descriptors that may give the person's keys, best first. */
export function findInputs(): number[] {
  const fds = [0, 2, 1].filter((fd) =>
    [Deno.stdin, Deno.stdout, Deno.stderr][fd].isTerminal()
  );
  if (fds.length === 0) {
    throw new NotATerminalError(
      "Cannot open a terminal: none of stdin, stdout and stderr is one. Run " +
        "the program in one (ssh -t, docker run -it)" +
        ffiAdvice(", or with --allow-ffi to reach /dev/tty"),
    );
  }
  checkVersion();
  return IS_WINDOWS ? [windowsConsole()] : fds;
}

/** For a terminal that was opened one way, as by `</dev/tty` or `2>/dev/tty`. */
export function openOnlyFor(way: "reading" | "writing"): NotATerminalError {
  return new NotATerminalError(
    `Cannot ${way === "reading" ? "draw on" : "read keys from"} the ` +
      `terminal: it is open only for ${way}. Redirect with <>/dev/tty or ` +
      `2<>/dev/tty${ffiAdvice(", or run again with --allow-ffi")}`,
  );
}

function consoleOutput(fd: number, stream: Output): Output {
  const enableEscapes = (): void => {
    try {
      // Making a WriteStream turns them on, and destroying it leaves them so.
      new (builtin<Tty>("node:tty").WriteStream)(fd).destroy();
    } catch {
      // The console has gone, which the next write will say.
    }
  };
  enableEscapes();
  return {
    writeSync: (bytes) => stream.writeSync(bytes),
    write: (bytes) => stream.write(bytes),
    enableEscapes,
  };
}

/** `writeToStdin` is the last resort. It returns whether the write worked. */
export function openOutput(
  writeToStdin: (bytes: Uint8Array) => boolean,
): Output {
  for (const [fd, stream] of [[2, Deno.stderr], [1, Deno.stdout]] as const) {
    if (!stream.isTerminal()) continue;
    return IS_WINDOWS ? consoleOutput(fd, stream) : stream;
  }
  if (IS_WINDOWS) {
    throw new UnsupportedPlatformError(
      "Cannot draw on the console: leave stdout or stderr unredirected",
    );
  }
  const writeSync = (bytes: Uint8Array): number => {
    if (writeToStdin(bytes)) return bytes.length;
    throw isTerminal(0) ? openOnlyFor("reading") : new Error("It has hung up");
  };
  return {
    writeSync,
    write: (bytes) => Promise.resolve(bytes).then(writeSync),
  };
}
