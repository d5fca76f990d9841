// Which signals we listen to, and whether the application listens to them too.
//
// Deno cannot be asked who listens to a signal. We learn of the application's
// listener only as we add or remove our own.

import type { Signals } from "../../backend/backend.ts";
import { bindSpare, hasOtherListener } from "../../backend/deno_internals.ts";
import { holderOf, pauseAll, type Restorable, resume } from "./terminals.ts";

const ENDING = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGBREAK",
] as const;
const JOB_CONTROL = ["SIGTSTP", "SIGCONT"] as const;

/** Our listener for one signal. */
interface SignalListener {
  readonly signals: Signals;
  readonly call: () => void;
  /**
   * What the next call means. "shared": the application listened first, and so has
   * just heard the signal. "unsure": the application may have begun to listen since.
   * "repeat": nothing, since this listener was added while the signal was delivered.
   */
  state: "shared" | "unsure" | "repeat";
}

type OnSignal = (signals: Signals, signal: Deno.Signal) => void;

export class SignalListeners {
  /** A signal that we have sent, and what to call once the application has heard it. */
  awaited?: { readonly signal: Deno.Signal; heard(): void };
  readonly #bySignal = new Map<Deno.Signal, SignalListener>();
  readonly #onSignal: OnSignal;
  #hearsJobControl = false;

  constructor(onSignal: OnSignal) {
    this.#onSignal = onSignal;
  }

  get hearsJobControl(): boolean {
    return this.#hearsJobControl;
  }

  setHearsJobControl(hears: boolean): void {
    this.#hearsJobControl = hears;
    if (hears) return this.update();
    for (const signal of JOB_CONTROL) this.#removeUnlessAwaited(signal);
  }

  /** Listens to the signals that the present holds need, and to no others. */
  update(): void {
    const handler = holderOf((hold) => hold.handleSignals);
    for (const signal of ENDING) this.#listenFor(handler, signal);
    for (const signal of JOB_CONTROL) {
      this.#listenFor(this.#hearsJobControl ? handler : undefined, signal);
    }
    const resizer = holderOf((hold) => hold.onResize);
    this.#listenFor(resizer, "SIGWINCH");
  }

  add(signals: Signals, signal: Deno.Signal): void {
    if (this.#bySignal.has(signal)) return;
    const call = (): void => this.#deliver(signal);
    const isShared = hasOtherListener(() => signals.listen(signal, call));
    const state = isShared ? "shared" : "unsure";
    this.#bySignal.set(signal, { signals, call, state });
  }

  remove(signal: Deno.Signal): void {
    const listener = this.#bySignal.get(signal);
    this.#bySignal.delete(signal);
    listener?.signals.unlisten(signal, listener.call);
  }

  /** Removes our listener. True if we had one, and the application still has. */
  removeAndProbe(signal: Deno.Signal): boolean {
    if (!this.#bySignal.has(signal)) return false;
    return hasOtherListener(() => this.remove(signal));
  }

  /**
   * Removes our listener, and tells whether the application has one. If it has none,
   * the terminals are put back before a second signal could end the process.
   */
  leaveToApplication(signal: Deno.Signal): boolean {
    if (!this.#bySignal.has(signal)) return false;
    using spare = bindSpare(signal);
    if (!spare) pauseAll();
    const isShared = this.removeAndProbe(signal);
    if (!isShared) pauseAll();
    else if (!spare) resume();
    return isShared;
  }

  /**
   * Whether the application has a listener for the signal being delivered. If so
   * we go on listening without a gap, since its listener may raise the signal again.
   */
  isTakenByApplication(signal: Deno.Signal): boolean {
    const listener = this.#bySignal.get(signal)!;
    if (listener.state === "shared") {
      // The application's listener has run by now, and may have removed itself.
      listener.state = "unsure";
      return true;
    }
    if (!this.leaveToApplication(signal)) return false;
    this.#addDuringDelivery(listener.signals, signal);
    return true;
  }

  /** A listener added now receives this same signal, which must not count twice. */
  #addDuringDelivery(signals: Signals, signal: Deno.Signal): void {
    this.add(signals, signal);
    const listener = this.#bySignal.get(signal)!;
    listener.state = "repeat";
    queueMicrotask(() => listener.state = "unsure");
  }

  #deliver(signal: Deno.Signal): void {
    const { signals, state } = this.#bySignal.get(signal)!;
    if (state !== "repeat") this.#onSignal(signals, signal);
  }

  /** Listens to a signal if a terminal needs it and its back end may, or else stops. */
  #listenFor(terminal: Restorable | undefined, signal: Deno.Signal): void {
    const signals = terminal?.signals;
    const guardsScreen = holderOf((hold) => hold.screen) !== undefined;
    if (signals?.mayListen(signal, guardsScreen)) this.add(signals, signal);
    else this.#removeUnlessAwaited(signal);
  }

  #removeUnlessAwaited(signal: Deno.Signal): void {
    if (signal !== this.awaited?.signal) this.remove(signal);
  }
}
