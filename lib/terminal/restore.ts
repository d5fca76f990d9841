// The one path by which terminals come back when the process ends or stops.

import type { KeySignal, Signals } from "../backend/backend.ts";
import { bindSpare, countHeardSignals } from "../backend/deno_internals.ts";
import { block, cancel, delay, SIGNAL_MS, type Timer } from "../timer.ts";
import { cleanUps } from "./registry.ts";
import type { Hold } from "./protocol.ts";

/** A terminal on which something is held. */
export interface Restorable {
  readonly signals: Signals | undefined;
  readonly isHandedOver: boolean;
  readonly isPaused: boolean;
  readonly hasReader: boolean;
  has(test: (hold: Hold) => unknown): boolean;
  /** Puts the terminal back as it was found. */
  pause(): void;
  /** Takes it again, or stays paused while the job is in the background. */
  resume(): void;
  resized(): void;
  /** Tells the holds of a SIGINT. True if the newest task keeps the process alive. */
  interrupted(): boolean;
}

/** Our listener for one signal. */
interface SignalListener {
  readonly signals: Signals;
  readonly call: () => void;
  /**
   * What the next call means. "shared": the application listened first, and so has
   * just heard the signal. "unsure": the application may have begun to listen since.
   * "echo": nothing, as we began to listen again during the same delivery.
   */
  state: "shared" | "unsure" | "echo";
}

const ENDING = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGBREAK",
] as const;
const JOB_CONTROL = ["SIGTSTP", "SIGCONT"] as const;
/** Deno's signal thread needs far less than this to end the process. */
const DEATH_MS = 500;
const TERMINATED = 143;

const watched = new Set<Restorable>();
const listeners = new Map<Deno.Signal, SignalListener>();
/** A signal that we have sent, and what to call once it has been heard. */
let awaited: { signal: Deno.Signal; heard(): void } | undefined;
let resumption: Timer | undefined;
let isWatchingExit = false;
let interruptCount = 0;
let endingHandOvers = 0;

/** Call before changing a terminal, and again after putting it back. */
export function watch(terminal: Restorable, isHeld: boolean): void {
  if (!terminal.signals) return;
  const wasWatching = watched.size > 0;
  if (isHeld) watched.add(terminal);
  else watched.delete(terminal);
  if (wasWatching !== watched.size > 0) cancel(resumption);
  updateListeners();
}

/**
 * Listens for an exit and for job control, or stops listening. That takes time, so a
 * prompt does both while echo is off. No exit can come in the instant that this
 * leaves unwatched, and the shell restores the terminal if a stop does.
 */
export function watchExit(terminal: Restorable, isHeld: boolean): void {
  const isOnlyOne = watched.size === 1 && watched.has(terminal);
  if (!isOnlyOne || isHeld === isWatchingExit) return;
  isWatchingExit = isHeld;
  const toggle = isHeld ? addEventListener : removeEventListener;
  toggle("unload", pauseAll);
  toggle("error", onUncaught);
  toggle("unhandledrejection", onUncaught);
  if (isHeld) return updateListeners();
  for (const signal of JOB_CONTROL) {
    if (signal !== awaited?.signal) dropListener(signal);
  }
}

/** Hears of SIGINT as a hold would, for a caller that has no terminal. */
export function watchInterrupts(
  signals: Signals,
  onInterrupt: () => boolean,
): Disposable {
  const hold: Hold = { settings: {}, handleSignals: true };
  const nothing = (): void => {};
  const stand: Restorable = {
    signals,
    isHandedOver: false,
    isPaused: false,
    hasReader: false,
    has: (test) => Boolean(test(hold)),
    pause: nothing,
    resume: nothing,
    resized: nothing,
    interrupted: onInterrupt,
  };
  watch(stand, true);
  watchExit(stand, true);
  return {
    [Symbol.dispose](): void {
      watchExit(stand, false);
      watch(stand, false);
    },
  };
}

export function interruptsOutlived(): number {
  return interruptCount;
}

export async function pressSignalKey(
  signals: Signals,
  signal: KeySignal,
  toJob: boolean,
): Promise<void> {
  if (signals.isIgnored(signal)) return void signals.send(signal, toJob);
  if (signals.mayListen(signal, false)) listen(signals, signal);
  if (!stepAside(signal)) return takeDefaultAction(signals, signal, toJob);

  // Wait, so that the application has heard it before the caller goes on.
  let timer: Timer | undefined;
  await new Promise<void>((heard) => {
    awaited = { signal, heard };
    timer = setTimeout(heard, DEATH_MS);
    listen(signals, signal);
    if (!signals.send(signal, toJob)) heard();
  });
  cancel(timer);
  await delay(SIGNAL_MS);
  awaited = undefined;
  updateListeners();
}

/**
 * Takes the terminal back at once. The key that ended the child signalled us
 * too, and Deno may deliver that signal after the child's exit, so we ignore it.
 */
export async function endHandOver(terminal: Restorable): Promise<void> {
  // A job sent to the background meanwhile must leave the terminal alone.
  resume([terminal]);
  if (!terminal.signals) return;
  endingHandOvers++;
  await delay(SIGNAL_MS);
  endingHandOvers--;
}

function holderOf(test: (hold: Hold) => unknown): Restorable | undefined {
  return [...watched].find((terminal) => terminal.has(test));
}

function updateListeners(): void {
  const guardsScreen = holderOf((hold) => hold.screen) !== undefined;
  const keep = (signal: Deno.Signal, holder?: Restorable): void => {
    const signals = holder?.signals;
    if (signals?.mayListen(signal, guardsScreen)) {
      listen(signals, signal);
    } else if (signal !== awaited?.signal) dropListener(signal);
  };
  const handler = holderOf((hold) => hold.handleSignals);
  for (const signal of ENDING) keep(signal, handler);
  for (const signal of JOB_CONTROL) {
    keep(signal, isWatchingExit ? handler : undefined);
  }
  keep("SIGWINCH", holderOf((hold) => hold.onResize));
}

// Deno cannot be asked who listens to a signal. But if adding or removing our
// listener leaves the count of heard signals alone, the application does too.

function listen(signals: Signals, signal: Deno.Signal): void {
  if (listeners.has(signal)) return;
  const call = (): void => onSignal(signal);
  const before = countHeardSignals();
  signals.listen(signal, call);
  const isShared = countHeardSignals() === before;
  listeners.set(signal, {
    signals,
    call,
    state: isShared ? "shared" : "unsure",
  });
}

function dropListener(signal: Deno.Signal): void {
  const listener = listeners.get(signal);
  listeners.delete(signal);
  listener?.signals.unlisten(signal, listener.call);
}

/** Tells whether the application listens to the signal. */
function unlisten(signal: Deno.Signal): boolean {
  if (!listeners.has(signal)) return false;
  const before = countHeardSignals();
  dropListener(signal);
  return countHeardSignals() === before;
}

/**
 * Gives up our listener, and tells whether the application has one. If not, the
 * terminals are put back before a second signal could end the process.
 */
function stepAside(signal: Deno.Signal): boolean {
  if (!listeners.has(signal)) return false;
  using spare = bindSpare(signal);
  if (!spare) pauseAll();
  const isShared = unlisten(signal);
  if (!isShared) pauseAll();
  else if (!spare) resume();
  return isShared;
}

function onSignal(signal: Deno.Signal): void {
  const { signals, state } = listeners.get(signal)!;
  if (signal === "SIGWINCH") return announceResize();
  if (signal === "SIGCONT") return onContinue(signals);
  // As under system(3), these keys belong to the editor or pager.
  const isKey = signal === "SIGINT" || signal === "SIGQUIT";
  const isLent = endingHandOvers > 0 ||
    [...watched].some((terminal) => terminal.isHandedOver);
  if (isKey && isLent || state === "echo") return;

  const isNews = signal === "SIGINT" && signal !== awaited?.signal;
  const isHeldOff = isNews &&
    [...watched].map((each) => each.interrupted()).includes(true);
  if (isHeldOff) return;

  const isRestart = signal === "SIGTERM" && signals.isRestart();
  const isTaken = isTakenByApplication(signal);
  if (isRestart) {
    // The watcher will drop the program, whatever its listeners do.
    pauseAll();
    if (!isTaken) Deno.exit(TERMINATED);
  } else if (!isTaken) takeDefaultAction(signals, signal, false);
  else if (signal === awaited?.signal) awaited.heard();
  else if (signal === "SIGINT") interruptCount++;
}

/**
 * Whether the application has a listener for the signal being delivered. If so
 * we go on listening without a gap, since that listener may raise it again.
 */
function isTakenByApplication(signal: Deno.Signal): boolean {
  const listener = listeners.get(signal)!;
  if (listener.state === "shared") {
    // The application's listener has run by now, and may have removed itself.
    listener.state = "unsure";
    return true;
  }
  if (!stepAside(signal)) return false;
  listen(listener.signals, signal);
  const next = listeners.get(signal)!;
  next.state = "echo";
  queueMicrotask(() => next.state = "unsure");
  return true;
}

/** Restores, then dies or stops. We must not be listening to `signal`. */
function takeDefaultAction(
  signals: Signals,
  signal: Deno.Signal,
  toJob: boolean,
): void {
  pauseAll();
  if (signal === "SIGTSTP") return stop(signals, toJob);
  if (signal === "SIGINT" && cleanUps().size > 0) {
    return void interruptAfterCleanUps(signals, toJob);
  }
  signals.exitInsteadOf(signal, toJob);
  signals.send(signal, toJob);
  // Blocking keeps the program from running on while the signal travels.
  block(DEATH_MS);
  // A listener that we cannot see took the signal. Listen again once it has passed.
  setTimeout(updateListeners, SIGNAL_MS);
  resume();
}

/** A second Ctrl-C is heard as the first was, and ends the clean-ups. */
async function interruptAfterCleanUps(
  signals: Signals,
  toJob: boolean,
): Promise<void> {
  const cleaned = Promise.all(cleanUps());
  // Not during this delivery, which a new listener would hear again.
  await undefined;
  updateListeners();
  resume();
  await cleaned;
  stepAside("SIGINT");
  takeDefaultAction(signals, "SIGINT", toJob);
}

/**
 * During the pause in `onContinue`, the application's timers would draw on the
 * shell's screen. If nobody listens, `kill %1` needs no event loop, so we block.
 */
function stop(signals: Signals, toJob: boolean): void {
  const blocks = !signals.seesForeground && holderOf((hold) => hold.screen) &&
    !(["SIGTERM", "SIGHUP", "SIGCONT"] as const).some(unlisten);
  signals.stop(toJob);
  if (blocks) block(SIGNAL_MS);
  // Not during this delivery, which a new listener would hear again.
  queueMicrotask(() => {
    updateListeners();
    if (blocks) carryOn();
    else onContinue(signals);
  });
}

function carryOn(): void {
  resume();
  announceResize();
}

function onContinue(signals: Signals): void {
  if (signals.seesForeground) return carryOn();
  // Resuming may stop us again, so first hear the SIGTERM of `kill %1`.
  cancel(resumption);
  resumption = setTimeout(() => {
    // After `bg`, resuming lasts until `fg`, whose SIGCONT must not redraw again.
    dropListener("SIGCONT");
    carryOn();
    updateListeners();
  }, SIGNAL_MS);
}

function announceResize(): void {
  for (const terminal of watched) terminal.resized();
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
  const timer = setTimeout(() => resume());
  event.preventDefault = (): void => {
    Event.prototype.preventDefault.call(event);
    clearTimeout(timer);
    resume();
  };
}

function pauseAll(): void {
  for (const terminal of watched) terminal.pause();
}

function resume(terminals: Iterable<Restorable> = watched): void {
  for (const terminal of terminals) terminal.resume();
  cancel(resumption);
  if (![...watched].some((terminal) => terminal.isPaused)) return;
  resumption = setTimeout(checkBackground, SIGNAL_MS);
  Deno.unrefTimer(resumption);
}

/**
 * Shells send no signal when they bring a running job to the foreground, so we
 * poll. A job that wants input stops instead, like any background reader. The
 * delay before that stop lets the SIGTERM of `kill %1` be heard.
 */
function checkBackground(): void {
  resume();
  if (![...watched].some(({ isPaused }) => isPaused)) announceResize();
  const starved = [...watched].find((each) => each.isPaused && each.hasReader);
  if (!starved) return;
  starved.signals!.stopForInput();
  resume();
}
