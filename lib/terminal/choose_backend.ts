// Which back end serves a call: the best that needs no more permission.

import { canLoadLibc, tryLoadingLibc } from "../../ffi/libc.ts";
import { hasTable } from "../../ffi/platform.ts";
import type { Backend, BackendKind, PipeReader } from "../backend/backend.ts";
import { PortableBackend } from "../backend/portable/portable.ts";
import { PosixBackend } from "../backend/posix/posix.ts";
import { FfiPermissionError, UnsupportedPlatformError } from "../errors.ts";
import { findRegistry } from "./registry.ts";

/** The `TestTerminal` that is open, if any. */
export function standIn(): Backend | undefined {
  return findRegistry()?.standIns.at(-1);
}

/** The person's terminal. */
export function defaultBackend(): Backend {
  return standIn() ?? PortableBackend.justUsed() ??
    (canLoadLibc() ? new PosixBackend() : PortableBackend.open());
}

/** A path, a descriptor, or else the person's terminal. */
export function backendFor(
  { path, fd }: { path?: string; fd?: number },
  needsTermios: boolean,
): Backend {
  const isDefault = path === undefined && fd === undefined;
  if (isDefault && (!needsTermios || standIn())) return defaultBackend();
  if (!needsTermios && !canLoadLibc()) throw lacksTermios("open", "portable");
  return new PosixBackend(path, fd);
}

/** For a stdin that is a pipe or a file. */
export async function loadPipeReader(): Promise<PipeReader> {
  const { readPipe } = canLoadLibc()
    ? await import("../backend/posix/pipe.ts")
    : await import("../backend/portable/pipe.ts");
  return readPipe;
}

export function lacksTermios(method: string, kind: BackendKind): Error {
  const failure = `Cannot call ${method}() without termios`;
  if (kind === "virtual") {
    return new UnsupportedPlatformError(
      `${failure}: a TestTerminal has none. Test this on a pseudo-terminal`,
    );
  }
  const cause = tryLoadingLibc();
  if (cause) {
    return new UnsupportedPlatformError(`${failure}. ${cause.message}`, {
      cause,
    });
  }
  return hasTable()
    ? new FfiPermissionError(`${failure}: run again with --allow-ffi`)
    : new UnsupportedPlatformError(
      `${failure}: that needs Linux, WSL, macOS or FreeBSD`,
    );
}
