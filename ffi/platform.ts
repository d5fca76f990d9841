import { DARWIN, FREEBSD } from "./bsd.ts";
import { UnsupportedPlatformError } from "./errors.ts";
import { LINUX } from "./linux.ts";
import type { Platform } from "./table.ts";

const TABLES: Readonly<Record<string, Platform>> = {
  linux: LINUX,
  darwin: DARWIN,
  freebsd: FREEBSD,
};

/** The table for a system, by default the one we run on. */
export function platform(os: string = Deno.build.os): Platform {
  const table = TABLES[os];
  if (table) return table;
  throw new UnsupportedPlatformError(
    `Cannot control a terminal on "${os}": ttykit needs the termios of ` +
      "Linux, macOS or FreeBSD. On Windows, run the program under WSL",
  );
}
