// Everything that leans on Deno's internals. Each does without, should they go.

interface Core {
  resources?(): Record<string, string>;
  readSync?(rid: number, buffer: Uint8Array): number;
}

function core(): Core | undefined {
  const deno = Deno as unknown as
    & { internal: symbol }
    & Record<symbol, { core?: Core } | undefined>;
  return deno[deno.internal]?.core;
}

/** How many signals have listeners, or NaN. Deno keeps a resource for each. */
export function countHeardSignals(): number {
  const resources = core()?.resources?.();
  if (!resources) return NaN;
  return Object.values(resources).filter((name) => name === "signal").length;
}

/**
 * A read of no bytes from stdin, which stops a background job until `fg` and
 * changes nothing. Deno's public reads skip the call.
 */
export function awaitForeground(): void {
  try {
    core()?.readSync?.(0, new Uint8Array());
  } catch {
    // Nobody can bring us to the foreground. The next call will say so.
  }
}

/** Whether a pending `Deno.stdin.read` keeps the process alive. */
export function setStdinKeepsAlive(keepsAlive: boolean): void {
  const method = Object.getOwnPropertySymbols(Object.getPrototypeOf(Deno.stdin))
    .find(({ description }) => description === (keepsAlive ? "REF" : "UNREF"));
  if (method) (Deno.stdin as unknown as Record<symbol, () => void>)[method]();
}
