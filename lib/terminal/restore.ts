// The one path by which terminals come back when the process ends or stops.

import type { SignalName } from "../../ffi/table.ts";
import { cancel, delay, type Timer } from "../timer.ts";
import {
  addListener,
  isIgnored,
  removeListener,
  sendSignal,
  withHandler,
} from "../backend/posix/signals.ts";

/** A terminal on which something is held. */
export interface Restorable {
  readonly handlesSignals: boolean;
  readonly watchesSize: boolean;
  readonly isHandedOver: boolean;
  readonly isPaused: boolean;
  readonly hasReader: boolean;
  /** Puts the terminal back as it was found. */
  pause(): void;
  /** Takes it again, or stays paused while the job is in the background. */
  resume(): void;
  resized(): void;
}

/** Signals that the terminal driver sends for a key. */
export type KeyboardSignal = "SIGINT" | "SIGQUIT" | "SIGTSTP";

interface Listener {
  call(): void;
  /** The application listened first, and so runs before us. */
  followsApplication: boolean;
  /** It was added while a signal was being delivered, and will hear that too. */
  isEarly?: boolean;
}

const ENDING = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"] as const;
/** Deno's signal thread needs far less than this to end the process. */
const DEATH_MS = 500;
/** Time for a signal that is already on its way to reach us. */
const ECHO_MS = 50;
const BACKGROUND_CHECK_MS = 100;

const watched = new Set<Restorable>();
const listeners = new Map<SignalName, Listener>();
/** A signal that we have sent, and what to call once it has been heard. */
let awaited: { signal: SignalName; heard(): void } | undefined;
let backgroundCheck: Timer | undefined;
let interruptCount = 0;
let endingHandOvers = 0;

/** Call before changing a terminal, and again after putting it back. */
export function watch(terminal: Restorable, isHeld: boolean): void {
  const wasWatching = watched.size > 0;
  if (isHeld) watched.add(terminal);
  else watched.delete(terminal);
  if (wasWatching !== watched.size > 0) {
    const toggle = isHeld ? addEventListener : removeEventListener;
    toggle("unload", pauseAll);
    toggle("error", onUncaught);
    toggle("unhandledrejection", onUncaught);
    cancel(backgroundCheck);
  }
  updateListeners();
}

/** How many SIGINTs have left the process running. */
export function interruptsOutlived(): number {
  return interruptCount;
}

/** Does what the driver does for Ctrl-C, Ctrl-\ or Ctrl-Z, restoring first. */
export async function signalGroup(
  group: number,
  signal: KeyboardSignal,
): Promise<void> {
  if (isIgnored(signal)) return sendSignal(-group, signal);
  listen(signal);
  if (!unlisten(signal)) return takeDefaultAction(signal, -group);

  // Wait, so that the application has heard it before the caller goes on.
  let timer: Timer | undefined;
  await new Promise<void>((heard) => {
    awaited = { signal, heard };
    timer = setTimeout(heard, DEATH_MS);
    updateListeners();
    sendSignal(-group, signal);
  });
  cancel(timer);
  await delay(ECHO_MS);
  awaited = undefined;
  updateListeners();
}

/**
 * Takes the terminal back at once. The key that ended the child signalled us
 * too, and Deno may deliver that after the child's exit, so we let it pass.
 */
export async function endHandOver(): Promise<void> {
  // A job sent to the background meanwhile must leave the terminal alone.
  resumeAll();
  endingHandOvers++;
  await delay(ECHO_MS);
  endingHandOvers--;
}

function some(test: (terminal: Restorable) => boolean): boolean {
  return [...watched].some(test);
}

function updateListeners(): void {
  const handlesSignals = some((terminal) => terminal.handlesSignals);
  const keep = (signal: SignalName, isWanted: boolean): unknown =>
    isWanted ? listen(signal) : unlisten(signal);
  for (const signal of ENDING) {
    keep(
      signal,
      handlesSignals && !isIgnored(signal) || signal === awaited?.signal,
    );
  }
  keep("SIGCONT", handlesSignals);
  keep("SIGWINCH", some((terminal) => terminal.watchesSize));
}

function listen(signal: SignalName): Listener {
  if (!listeners.has(signal)) {
    const call = (): void => onSignal(signal);
    listeners.set(signal, {
      call,
      followsApplication: addListener(signal, call),
    });
  }
  return listeners.get(signal)!;
}

/** Tells whether the application listens to the signal. */
function unlisten(signal: SignalName): boolean {
  const listener = listeners.get(signal);
  listeners.delete(signal);
  return listener !== undefined && removeListener(signal, listener.call);
}

function onSignal(signal: SignalName): void {
  if (signal === "SIGCONT") resumeAll();
  if (signal === "SIGCONT" || signal === "SIGWINCH") {
    return watched.forEach((terminal) => terminal.resized());
  }
  // As under system(3), these keys belong to the editor or pager.
  const isKey = signal === "SIGINT" || signal === "SIGQUIT";
  const isLent = endingHandOvers > 0 ||
    some((terminal) => terminal.isHandedOver);
  if (isKey && isLent) return;

  if (listeners.get(signal)!.isEarly) return;
  if (!isTakenByApplication(signal)) takeDefaultAction(signal, Deno.pid);
  else if (signal === awaited?.signal) awaited.heard();
  else if (signal === "SIGINT") interruptCount++;
}

/**
 * Whether the application has a listener for the signal being delivered. If so
 * we go on listening without a gap, since that listener may raise it again.
 */
function isTakenByApplication(signal: SignalName): boolean {
  const listener = listeners.get(signal)!;
  if (listener.followsApplication) {
    // That listener has run by now, and may have removed itself.
    listener.followsApplication = false;
    return true;
  }
  if (!unlisten(signal)) return false;
  const next = listen(signal);
  next.followsApplication = false;
  next.isEarly = true;
  queueMicrotask(() => next.isEarly = false);
  return true;
}

/** Restores, then dies or stops. We must not be listening to `signal`. */
function takeDefaultAction(signal: SignalName, target: number): void {
  pauseAll();
  if (signal === "SIGTSTP") {
    // Deno would imitate the stop with SIGSTOP, and a moment too late.
    withHandler(signal, "default", () => sendSignal(target, signal));
    queueMicrotask(updateListeners);
  } else {
    sendSignal(target, signal);
    // Blocking keeps the program from running on while the signal travels.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DEATH_MS);
    // A listener that we cannot see has it. Let it pass before we listen.
    setTimeout(updateListeners, ECHO_MS);
  }
  resumeAll();
}

function hasNodeHandler(event: Event): boolean {
  const { process } = globalThis as {
    process?: { listenerCount(event: string): number };
  };
  const names = ["uncaughtException"];
  if (event.type === "unhandledrejection") names.push("unhandledRejection");
  return names.some((name) => process?.listenerCount(name));
}

function onUncaught(event: Event): void {
  if (event.defaultPrevented || hasNodeHandler(event)) return;
  pauseAll();
  // A later listener may yet save the process. Timers run only if one did.
  const timer = setTimeout(resumeAll);
  event.preventDefault = (): void => {
    Event.prototype.preventDefault.call(event);
    clearTimeout(timer);
    resumeAll();
  };
}

function pauseAll(): void {
  for (const terminal of watched) terminal.pause();
}

function resumeAll(): void {
  for (const terminal of watched) terminal.resume();
  cancel(backgroundCheck);
  if (!some((terminal) => terminal.isPaused)) return;
  backgroundCheck = setTimeout(checkBackground, BACKGROUND_CHECK_MS);
  Deno.unrefTimer(backgroundCheck);
}

/**
 * Shells send no signal when they bring a running job to the foreground, so we
 * look. A job that wants input stops instead, like any background reader. The
 * delay before that lets the SIGTERM of `kill %1` be heard.
 */
function checkBackground(): void {
  resumeAll();
  if (some((terminal) => terminal.isPaused && terminal.hasReader)) {
    sendSignal(0, "SIGTTIN");
    resumeAll();
  }
}
