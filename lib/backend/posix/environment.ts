import { libc, stringAt, toCString } from "../../../ffi/libc.ts";

/**
 * Uses `getenv`, since `Deno.env` would need a second permission. Obeys
 * `--deny-env`.
 */
export function getVariable(variable: string): string {
  const { state } = Deno.permissions.querySync({ name: "env", variable });
  const address = state === "denied" ? 0n : libc.getenv(toCString(variable));
  return address === 0n ? "" : stringAt(address);
}
