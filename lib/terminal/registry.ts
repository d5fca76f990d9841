// The registry that all copies of ttykit share, and the clean-ups that it keeps.

import { AsyncVariable } from "../backend/deno_internals.ts";
import { delay } from "../timer.ts";
import type { Registry } from "./protocol.ts";

const KEY = Symbol.for("ttykit.devices.v1");
const scope = globalThis as { [KEY]?: Registry };

/** The process's registry, if any copy has made one. */
export function findRegistry(): Registry | undefined {
  return scope[KEY];
}

export function publishRegistry(registry: Registry): Registry {
  Object.defineProperty(scope, KEY, { value: registry });
  return registry;
}

const own: Pick<Registry, "cleanUps"> = {};

/** Set for code that is a part of some task's work. */
export const inWork: AsyncVariable<{ readonly graceMs: number }> =
  new AsyncVariable();

/**
 * Work that Ctrl-C has aborted, and that may clean up before the process ends. Each
 * promise leaves the set before it resolves.
 */
export function cleanUps(): Set<Promise<void>> {
  return (findRegistry() ?? own).cleanUps ??= new Set();
}

/**
 * Await this before rejecting for Ctrl-C, since an uncaught error would cut the
 * clean-ups short. A task's own work does not wait: its rejection starts its clean-up.
 */
export function afterCleanUps(): Promise<void> | undefined {
  if (inWork.get() || cleanUps().size === 0) return undefined;
  // The timer lets the process end first, if it is going to.
  return Promise.all(cleanUps()).then(() => delay(0));
}
