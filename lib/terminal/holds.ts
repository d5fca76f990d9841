import {
  type Backend,
  type Signals,
  unlessHungUp,
} from "../backend/backend.ts";
import {
  HIDDEN_CURSOR,
  inOrder,
  isScreen,
  staying,
  transition,
} from "./modes.ts";
import type { Drawing, Hold, Mode, SharedHolds } from "./protocol.ts";
import { type Restorable, watch, watchExit } from "./restore/watch.ts";
import type { Turns } from "./turns.ts";

const encoder = new TextEncoder();

function usesDriver({ isGuest, settings }: Hold): boolean {
  return !isGuest || Object.keys(settings).length > 0;
}

/** Under such a hold Ctrl-Z sends no signal, so SIGTSTP can be listened to later. */
function silencesCtrlZ({ settings }: Hold): boolean {
  return settings.keys !== undefined;
}

/** Prompts count last, so that nothing can turn echo on under a password. */
function rankOf({ drawing, isGuest }: Hold): number {
  return !drawing ? 0 : isGuest ? 1 : 2;
}

/**
 * The holds on one device. Its state is always worked out afresh, as what was
 * found plus each hold in order, so holds may be released in any order.
 */
export class Holds implements SharedHolds, Restorable {
  readonly #backend: Backend;
  readonly #turns: Turns;
  /** Each hold, and the depth of hand-overs that it was made in. */
  readonly #depths = new Map<Hold, number>();
  /** The modes in force, and those of them that guards asked for. */
  #modes: readonly Mode[] = [];
  #guards: readonly Mode[] = [];
  #drawing?: Drawing;
  #unprinted = "";

  constructor(backend: Backend, turns: Turns) {
    this.#backend = backend;
    this.#turns = turns;
    backend.onResize = () => this.resized();
  }

  get signals(): Signals | undefined {
    return this.#backend.signals;
  }

  get isHandedOver(): boolean {
    return this.#turns.depth > 0;
  }

  get isPaused(): boolean {
    return this.#turns.isPaused;
  }

  get hasReader(): boolean {
    return this.#turns.hasReader;
  }

  has(test: (hold: Hold) => unknown): boolean {
    return [...this.#depths.keys()].some(test);
  }

  find(test: (hold: Hold) => unknown): Hold | undefined {
    return [...this.#depths.keys()].findLast(test);
  }

  isShowing(drawing: Drawing): boolean {
    return this.#drawing === drawing;
  }

  add(hold: Hold): void {
    // A job in the background stops here, before it listens to any signal.
    if (!hold.isGuest && !this.has(usesDriver)) this.#backend.awaitForeground();
    this.#depths.set(hold, this.#turns.depth);
    try {
      watch(this, true);
      if (!silencesCtrlZ(hold)) watchExit(this, true);
      this.#apply();
      watchExit(this, true);
    } catch (error) {
      this.remove(hold);
      throw error;
    }
  }

  remove(hold: Hold): void {
    if (!this.#depths.delete(hold)) return;
    if (this.#drawing === hold.drawing) this.#drawing = undefined;
    const isLast = this.#depths.size === 0;
    if (isLast && silencesCtrlZ(hold)) watchExit(this, false);
    try {
      this.refresh();
    } finally {
      if (!this.has(usesDriver)) this.#backend.forget();
      if (this.#depths.size === 0) {
        if (this.isPaused) this.#turns.isPaused = false;
        watchExit(this, false);
      }
      watch(this, this.#depths.size > 0);
    }
  }

  print(text: string, atOnce = false): void {
    if (this.isHandedOver && !this.#drawing && !atOnce) {
      this.#unprinted += text;
      return;
    }
    this.#resumeFlows();
    this.#drawing?.makeWay();
    unlessHungUp(() => this.#write(text));
  }

  pause(): void {
    this.#turns.isPaused = true;
    this.refresh();
  }

  resume(): void {
    if (this.#backend.isInBackground()) {
      this.#drawing = undefined;
      this.#turns.isPaused = true;
      return;
    }
    // After SIGSTOP, which gives no warning, a shell may have used the screen
    // and changed any mode.
    unlessHungUp(() => {
      if (!this.#backend.isDisturbed()) return;
      this.#drawing = undefined;
      this.#setModes([]);
      this.#backend.apply([]);
    });
    this.#turns.isPaused = false;
    this.refresh();
  }

  resized(): void {
    for (const hold of this.#active()) hold.onResize?.();
  }

  interrupted(): boolean {
    const holds = [...this.#depths.keys()].reverse();
    return holds.map((hold) => hold.onInterrupt?.()).find((is) =>
      is !== undefined
    ) ?? false;
  }

  exiting(): void {
    for (const hold of [...this.#depths.keys()].reverse()) hold.onExit?.();
  }

  refresh(): void {
    unlessHungUp(() => this.#apply());
  }

  #active(): Hold[] {
    const { isPaused, depth } = this.#turns;
    return [...this.#depths.keys()]
      .filter((hold) => !isPaused && this.#depths.get(hold)! >= depth)
      .sort((a, b) => rankOf(a) - rankOf(b));
  }

  #apply(): void {
    const active = this.#active();
    const drawing = active.findLast((hold) => hold.drawing)?.drawing;
    // A prompt decides for itself whether the cursor shows.
    const guards = active.flatMap(({ screen }) => screen ?? [])
      .filter(({ on }) => !drawing || on !== HIDDEN_CURSOR.on);
    const readers = active.findLast((hold) => hold.modes)?.modes ?? [];
    const modes = inOrder([...guards, ...readers]);

    const previous = this.#drawing;
    const isRedrawn = drawing !== previous ||
      modes.some(isScreen) !== this.#modes.some(isScreen);
    const willWrite = isRedrawn || transition(this.#modes, modes) !== "";
    this.#resumeFlows(willWrite ? [] : active);
    if (isRedrawn) {
      this.#drawing = undefined;
      previous?.leave();
    }
    try {
      // Reports are turned off before echo comes back, and on after it has gone.
      this.#setModes(staying(this.#modes, modes, this.#guards));
    } finally {
      this.#backend.apply(
        active.filter(usesDriver).map(({ settings }) => settings),
      );
    }
    if (!this.isHandedOver && !this.isPaused) {
      this.#write(this.#unprinted);
      this.#unprinted = "";
    }
    this.#setModes(modes);
    this.#guards = guards;
    this.#drawing = drawing;
    if (isRedrawn) drawing?.reenter();
  }

  /** Call before writing, since a write to suspended output would block for good. */
  #resumeFlows(except: readonly Hold[] = []): void {
    for (const hold of this.#depths.keys()) {
      if (hold.resumeFlow && !except.includes(hold)) hold.resumeFlow();
    }
  }

  #setModes(next: readonly Mode[]): void {
    const codes = transition(this.#modes, next);
    this.#modes = next;
    this.#write(codes);
  }

  #write(text: string): void {
    if (text) this.#backend.write(encoder.encode(text));
  }
}
