import { libc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { SignalName } from "../../../ffi/table.ts";

// On every platform `struct sigaction` starts with the handler and fits in this.
const SIGACTION_WORDS = 32;
const HANDLERS = { default: 0n, ignore: 1n } as const;

/** Deno takes all three over with its first listener, whichever that is for. */
const TAKEN_BY_DENO = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
let hasListened = false;

type Action = BigUint64Array<ArrayBuffer>;

function swapAction(signal: SignalName, next: Action | null): Action {
  const previous = new BigUint64Array(SIGACTION_WORDS);
  libc.sigaction(platform().signals[signal], next, previous);
  return previous;
}

function actionOf(handler: keyof typeof HANDLERS): Action {
  return new BigUint64Array(SIGACTION_WORDS).fill(HANDLERS[handler], 0, 1);
}

export function isIgnored(signal: SignalName): boolean {
  return swapAction(signal, null)[0] === HANDLERS.ignore;
}

/** Runs `action` while the kernel, not Deno, deals with a signal. */
export function withHandler(
  signal: SignalName,
  handler: keyof typeof HANDLERS,
  action: () => void,
): void {
  const previous = swapAction(signal, actionOf(handler));
  try {
    action();
  } finally {
    swapAction(signal, previous);
  }
}

/** As `kill`: a process id, a negated group id, or 0 for our own group. */
export function sendSignal(target: number, signal: SignalName): void {
  libc.kill(target, platform().signals[signal]);
}

interface DenoInternals {
  core?: { resources?(): Record<string, string> };
}

/**
 * Deno cannot be asked who listens to a signal, but it keeps one resource for
 * each signal that has listeners. If adding or removing ours leaves the count
 * alone, the application listens too. Should this internal table go away, the
 * count is NaN and we assume that it does not.
 */
function signalResources(): number {
  const deno = Deno as unknown as
    & { internal: symbol }
    & Record<symbol, DenoInternals | undefined>;
  const resources = deno[deno.internal]?.core?.resources?.();
  if (!resources) return NaN;
  return Object.values(resources).filter((name) => name === "signal").length;
}

/** Starts listening, and tells whether the application already does. */
export function addListener(signal: SignalName, listener: () => void): boolean {
  const ignored = hasListened ? [] : TAKEN_BY_DENO.filter(isIgnored);
  hasListened = true;
  const before = signalResources();
  Deno.addSignalListener(signal, listener);
  for (const other of ignored) swapAction(other, actionOf("ignore"));
  return signalResources() === before;
}

/** Stops listening, and tells whether the application still does. */
export function removeListener(
  signal: SignalName,
  listener: () => void,
): boolean {
  const before = signalResources();
  Deno.removeSignalListener(signal, listener);
  return signalResources() === before;
}
