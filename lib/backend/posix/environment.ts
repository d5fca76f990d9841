import { libc, stringAt, toCString } from "../../../ffi/libc.ts";

/**
 * The value of `TERM`. Asks libc, since `Deno.env` would need a second
 * permission, and Deno cannot prompt for one in raw mode. An outright
 * `--deny-env` is respected.
 */
export function terminalType(): string {
  const access = Deno.permissions.querySync({ name: "env", variable: "TERM" });
  if (access.state === "denied") return "";
  const address = libc.getenv(toCString("TERM"));
  return address === 0n ? "" : stringAt(address);
}

/** Whether escape codes would be shown, not obeyed. */
export function isDumbTerminal(): boolean {
  return terminalType() === "dumb";
}
