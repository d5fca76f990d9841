import { libc, toCString } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { SignalName } from "../../../ffi/table.ts";
import type { Signals } from "../backend.ts";
import { namesDenoTask } from "../deno_task.ts";
import { getVariable } from "./environment.ts";

// On every platform `struct sigaction` starts with the handler and fits in this.
const SIGACTION_WORDS = 32;
const HANDLERS = { default: 0n, ignore: 1n } as const;
/**
 * To `kill`, our own process group. The negated id of group 1 would mean every
 * process.
 */
const OWN_GROUP = 0;

/** An argument that makes Deno restart a program. A NUL comes before each argument. */
const WATCH_ARGUMENT = /\0(watch|--watch|--unstable-hmr)/;

/** Deno installs handlers for all three with its first listener to any signal. */
const TAKEN_BY_DENO = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
/** Whether the program may be under `--watch`. Undefined until our first listener. */
let mayBeWatched: boolean | undefined;
/** Deno's own action for SIGTERM, while we have changed it. */
let denoTermAction: Sigaction | undefined;

type Sigaction = BigUint64Array<ArrayBuffer>;

function numberOf(signal: Deno.Signal): number {
  return platform().signals[signal as SignalName];
}

function swapAction(signal: Deno.Signal, next: Sigaction | null): Sigaction {
  const previous = new BigUint64Array(SIGACTION_WORDS);
  libc.sigaction(numberOf(signal), next, previous);
  return previous;
}

function actionOf(handler: keyof typeof HANDLERS): Sigaction {
  return new BigUint64Array(SIGACTION_WORDS).fill(HANDLERS[handler], 0, 1);
}

/** Runs `action` while the kernel, not Deno, deals with a signal. */
export function withHandler(
  signal: Deno.Signal,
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

/**
 * The first argument of `kill`: the whole job, which only our own terminal may
 * signal, or the process.
 */
export function targetOf(toJob: boolean): number {
  return toJob ? OWN_GROUP : Deno.pid;
}

function send(signal: Deno.Signal, toJob: boolean): boolean {
  libc.kill(targetOf(toJob), numberOf(signal));
  return true;
}

function isIgnored(signal: Deno.Signal): boolean {
  // With no job-control shell to continue us the kernel discards SIGTSTP, but
  // only so long as Deno has never listened to it.
  if (signal === "SIGTSTP" && libc.getsid(0) === libc.getpgrp()) return true;
  return swapAction(signal, null)[0] === HANDLERS.ignore;
}

/** Whether the program may be running under `--watch`. Only Linux can tell. */
function suspectWatcher(): boolean {
  const fd = libc.open(toCString("/proc/self/cmdline"), 0);
  if (fd === -1) return true;
  const bytes = new Uint8Array(4096);
  const count = libc.read(fd, bytes, BigInt(bytes.length));
  libc.close(fd);
  const commandLine = new TextDecoder().decode(bytes.subarray(0, count));
  return WATCH_ARGUMENT.test(commandLine);
}

/**
 * Sets SA_RESETHAND, so that a real SIGTERM leaves a trace: the kernel resets
 * its handler. A second SIGTERM right after would kill us with the terminal
 * unrestored, so this is only for `--watch`, whose restart a listener cannot
 * tell from SIGTERM.
 */
function traceNextTerm(): void {
  const { signalFlagsOffset, constants } = platform();
  const traced = denoTermAction!.slice();
  new Uint32Array(traced.buffer)[signalFlagsOffset / 4] |=
    constants.SA_RESETHAND;
  swapAction("SIGTERM", traced);
}

export const POSIX_SIGNALS: Signals = {
  seesForeground: true,
  isIgnored,
  send,

  // A shell that a task has started passes the environment on, but it makes each
  // command the leader of a job, which `deno task` never does.
  isUnderDenoTask: () =>
    libc.getpgrp() !== Deno.pid && namesDenoTask(getVariable),

  mayListen: (signal) =>
    signal in platform().signals &&
    (signal === "SIGCONT" || signal === "SIGWINCH" || !isIgnored(signal)),

  listen(signal: Deno.Signal, listener: () => void): void {
    const isFirst = mayBeWatched === undefined;
    const ignored = isFirst ? TAKEN_BY_DENO.filter(isIgnored) : [];
    mayBeWatched ??= suspectWatcher();
    Deno.addSignalListener(signal, listener);
    for (const other of ignored) swapAction(other, actionOf("ignore"));
    if (signal !== "SIGTERM" || !mayBeWatched) return;
    denoTermAction = swapAction(signal, null);
    traceNextTerm();
  },

  unlisten(signal: Deno.Signal, listener: () => void): void {
    if (signal === "SIGTERM" && mayBeWatched) {
      swapAction(signal, denoTermAction!);
    }
    Deno.removeSignalListener(signal, listener);
  },

  isRestart(): boolean {
    if (!mayBeWatched) return false;
    const wasReal = swapAction("SIGTERM", null)[0] === HANDLERS.default;
    traceNextTerm();
    return !wasReal;
  },

  // Deno would imitate the stop with SIGSTOP, and a moment too late.
  stop: (toJob) =>
    withHandler("SIGTSTP", "default", () => send("SIGTSTP", toJob)),

  stopForInput: () => send("SIGTTIN", true),

  exitInsteadOf(signal: Deno.Signal, toJob: boolean): void {
    // A container's first process is immune to the signal, and Deno would then abort.
    if (Deno.pid !== 1) return;
    withHandler(signal, "ignore", () => send(signal, toJob));
    Deno.exit(128 + numberOf(signal));
  },
};
