// libc's functions. The tables beside this file hold what differs between systems.

import { FfiPermissionError, UnsupportedPlatformError } from "./errors.ts";
import { hasTable, platform } from "./platform.ts";

// Deno cannot declare variadic functions. Apple's arm64 expects their extra
// argument on the stack and everyone else in the third register, so we fill
// the eight registers and pass it in both places.
const PADDING = ["i32", "i32", "i32", "i32", "i32"] as const;
const POLL = ["buffer", "usize", "i32"] as const;
const SELECT = ["i32", "buffer", "buffer", "buffer", "buffer"] as const;
const TRANSFER = ["i32", "buffer", "usize"] as const;

// Pointers travel as integers: Deno's pointer objects need the unscoped grant.
// ssize_t results are read as i32, which spares a BigInt on every call.
const SYMBOLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  pipe: { parameters: ["buffer"], result: "i32" },
  read: { parameters: TRANSFER, result: "i32" },
  readAsync: { parameters: TRANSFER, result: "i32", nonblocking: true },
  write: { parameters: TRANSFER, result: "i32" },
  poll: { parameters: POLL, result: "i32" },
  pollAsync: { parameters: POLL, result: "i32", nonblocking: true },
  select: { parameters: SELECT, result: "i32" },
  selectAsync: { parameters: SELECT, result: "i32", nonblocking: true },
  fcntl: {
    parameters: ["i32", "i32", "i32", ...PADDING, "i32"],
    result: "i32",
  },
  ioctl: {
    parameters: ["i32", "usize", "buffer", ...PADDING, "buffer"],
    result: "i32",
  },
  fpathconf: { parameters: ["i32", "i32"], result: "i32" },
  ttyname_r: { parameters: TRANSFER, result: "i32" },
  ptsname: { parameters: ["i32"], result: "usize" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  tcdrain: { parameters: ["i32"], result: "i32" },
  tcflush: { parameters: ["i32", "i32"], result: "i32" },
  tcflow: { parameters: ["i32", "i32"], result: "i32" },
  tcsendbreak: { parameters: ["i32", "i32"], result: "i32" },
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  getpgrp: { parameters: [], result: "i32" },
  getsid: { parameters: ["i32"], result: "i32" },
  kill: { parameters: ["i32", "i32"], result: "i32" },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  getenv: { parameters: ["buffer"], result: "usize" },
  strerror: { parameters: ["i32"], result: "usize" },
  strncpy: { parameters: ["buffer", "usize", "usize"], result: "void" },
  memcpy: { parameters: ["buffer", "usize", "usize"], result: "void" },
  errnoAddress: { parameters: [], result: "usize" },
} as const satisfies Deno.ForeignLibraryInterface;

type Libc = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];
type SymbolName = keyof typeof SYMBOLS;

const NAMES = Object.keys(SYMBOLS) as SymbolName[];
/** These are needed to read errno. Any other function may be missing. */
const FOR_ERRNO: readonly SymbolName[] = ["errnoAddress", "memcpy"];

interface Loaded {
  readonly library: { close(): void };
  readonly symbols: Libc;
  readonly errnoAddress: bigint;
}

/** Outside `deno test`, `Deno.test` is a stub without parameters. */
const IS_UNDER_TEST = Deno.test?.length > 0;

let loaded: Loaded | undefined;
let users = 0;

function blockingTwin(key: SymbolName): SymbolName {
  return key.replace(/Async$/, "") as SymbolName;
}

function nameInC(key: SymbolName): string {
  const twin = blockingTwin(key);
  return platform().aliases[twin] ?? twin;
}

function missing(key: SymbolName): () => never {
  return () => {
    throw new UnsupportedPlatformError(
      `Cannot call ${nameInC(key)}(): this system's libc does not have it`,
    );
  };
}

/** Binds all at once, so that a program may give up its permission afterwards. */
function bind(path: string): Loaded {
  const definitions = NAMES.map((key) => [key, {
    ...SYMBOLS[key],
    name: nameInC(key),
    optional: !FOR_ERRNO.includes(key),
  }]);
  const library = Deno.dlopen(path, Object.fromEntries(definitions));
  // Deno gives null for a missing function, unless it is a nonblocking one.
  const symbols = Object.fromEntries(NAMES.map((key) => [
    key,
    library.symbols[blockingTwin(key)] ? library.symbols[key] : missing(key),
  ])) as Libc;
  return { library, symbols, errnoAddress: symbols.errnoAddress() };
}

function grantedPaths(): string[] {
  const { libcName, libcPaths } = platform();
  const isGranted = (path?: string): boolean => {
    const { state, partial } = Deno.permissions.querySync({
      name: "ffi",
      path,
    });
    return state === "granted" && !partial;
  };
  // Under any narrower grant Deno searches for a bare name in the working directory.
  return isGranted() ? [libcName, ...libcPaths] : libcPaths.filter(isGranted);
}

function load(): Loaded {
  const { libcName, libcPaths } = platform();
  const granted = grantedPaths();
  const failures: Error[] = [];
  for (const path of granted.length > 0 ? granted : libcPaths) {
    try {
      return bind(path);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) {
        throw new FfiPermissionError(
          "Cannot load libc for termios: run again with --allow-ffi, or " +
            `grant it for whichever this system has of ${libcPaths.join(", ")}`,
          { cause: error },
        );
      }
      failures.push(error as Error);
    }
  }
  // Most of the paths belong to other systems, so a missing file explains little.
  const cause =
    failures.find(({ message }) => !/no such file/i.test(message)) ??
      failures[0];
  const advice = granted.includes(libcName)
    ? "Termios needs the system's own libc, which on Linux is glibc"
    : "Grant FFI for the path of this system's libc, or for every path";
  throw new UnsupportedPlatformError(
    `Cannot load "${libcName}": ${cause.message}. ${advice}`,
    { cause },
  );
}

/** Loads libc if that is allowed, and returns the error if loading fails. */
export function tryLoadingLibc(): Error | undefined {
  if (loaded || !hasTable() || grantedPaths().length === 0) return undefined;
  try {
    loaded = load();
  } catch (error) {
    return error as Error;
  }
}

/** Whether libc can be called, without making Deno ask for a permission. */
export function canLoadLibc(): boolean {
  tryLoadingLibc();
  return loaded !== undefined;
}

/** libc's functions. The first use of any loads it. */
export const libc: Libc = new Proxy({} as Libc, {
  get(_, key: SymbolName): Libc[SymbolName] {
    loaded ??= load();
    return loaded.symbols[key];
  },
});

/**
 * Marks libc as in use. Deno's test runner counts an open library as a leak, so
 * in a test the last user closes libc. Elsewhere closing would slow the next prompt.
 */
export function retainLibc(): Disposable {
  users++;
  return {
    [Symbol.dispose](): void {
      users--;
      if (users > 0 || !IS_UNDER_TEST) return;
      loaded?.library.close();
      loaded = undefined;
    },
  };
}

const errnoCell = new Int32Array(1);

/** Valid only straight after a synchronous call into libc. */
export function errno(): number {
  libc.memcpy(errnoCell, loaded!.errnoAddress, 4n);
  return errnoCell[0];
}

export function fcntl(fd: number, command: number, value = 0): number {
  return libc.fcntl(fd, command, value, 0, 0, 0, 0, 0, value);
}

export function ioctl(fd: number, request: number, data: BufferSource): number {
  return libc.ioctl(fd, BigInt(request), data, 0, 0, 0, 0, 0, data);
}

export function toCString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

export function fromCString(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** The first 255 bytes of the C string at an address. */
export function stringAt(address: bigint): string {
  const bytes = new Uint8Array(256);
  libc.strncpy(bytes, address, 255n);
  return fromCString(bytes);
}
