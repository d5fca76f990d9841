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
    `Cannot use termios on "${os}": that needs Linux, WSL, macOS or FreeBSD. ` +
      'Prompts, keys and Terminal.open({ termios: "optional" }) work here',
  );
}

export function hasTable(): boolean {
  return Deno.build.os in TABLES;
}
