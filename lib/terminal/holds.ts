import type { Constant } from "../../ffi/table.ts";
import type { Attributes, Patch } from "../termios/attributes.ts";
import { type Descriptor, differences } from "../backend/posix/descriptor.ts";
import type { Mode } from "./modes.ts";
import { type Restorable, watch } from "./restore.ts";
import { withHandler } from "../backend/posix/signals.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";
import type { Turns } from "./turns.ts";

/** Something on the screen, which must make way when others use the terminal. */
export interface Drawing {
  /** Leaves the cursor on a fresh line below. */
  leave(): void;
  /** Draws afresh at the cursor. */
  reenter(): void;
}

/** A temporary change to a terminal. */
export interface Hold {
  patch: Patch;
  handleSignals: boolean;
  /** Replaces the modes of older holds, which are meant for other readers. */
  modes?: readonly Mode[];
  drawing?: Drawing;
  onResize?(): void;
}

function without(patch: Patch, names: Patch): Patch {
  return Object.fromEntries(
    Object.entries(patch).filter(([name]) => !(name in names)),
  );
}

/**
 * The holds on one device. Its state is always worked out afresh, as what was
 * found plus each hold in order, so holds may be released in any order.
 */
export class Holds implements Restorable {
  readonly #descriptor: Descriptor;
  readonly #turns: Turns;
  /** Each hold, and the depth of hand-overs that it was made in. */
  readonly #depths = new Map<Hold, number>();
  #found?: Attributes;
  /** What we last set, while the terminal is ours. */
  #applied?: Attributes;
  #modes: readonly Mode[] = [];
  #drawing?: Drawing;

  constructor(descriptor: Descriptor, turns: Turns) {
    this.#descriptor = descriptor;
    this.#turns = turns;
  }

  get handlesSignals(): boolean {
    return [...this.#depths.keys()].some((hold) => hold.handleSignals);
  }

  get watchesSize(): boolean {
    return [...this.#depths.keys()].some((hold) => hold.onResize);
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

  /** Whether this is the drawing that may be written to now. */
  isShowing(drawing: Drawing): boolean {
    return this.#drawing === drawing;
  }

  add(hold: Hold, when?: Constant): void {
    if (!this.#found) {
      // In the background the settings are the shell's own. Draining stops us
      // until `fg`, as setting them would.
      if (this.#descriptor.isInBackground()) this.#descriptor.drain();
      this.#found = this.#descriptor.getAttributes();
    }
    this.#depths.set(hold, this.#turns.depth);
    try {
      watch(this, true);
      this.#apply(when);
    } catch (error) {
      this.remove(hold);
      throw error;
    }
  }

  remove(hold: Hold): void {
    if (!this.#depths.delete(hold)) return;
    if (this.#drawing === hold.drawing) this.#drawing = undefined;
    try {
      this.refresh();
    } finally {
      if (this.#depths.size === 0) {
        this.#found = this.#applied = undefined;
        this.#turns.isPaused = false;
      }
      watch(this, this.#depths.size > 0);
    }
  }

  /** Sets attributes so that what they change outlasts every hold. */
  setForGood(wanted: Attributes, when: Constant): void {
    const current = this.#descriptor.getAttributes();
    const target = wanted.withSpeedsOf(current);
    this.#descriptor.setAttributes(target, when);
    if (!this.#applied) {
      this.#found &&= target;
      return;
    }
    const changed = current.diff(target);
    this.#found = target.patched(without(current.diff(this.#found!), changed));
    this.#applied = target;
    for (const hold of this.#active()) {
      hold.patch = without(hold.patch, changed);
    }
  }

  pause(): void {
    this.#turns.isPaused = true;
    this.refresh();
  }

  resume(): void {
    if (this.#descriptor.isInBackground()) {
      this.#applied = this.#drawing = undefined;
      this.#turns.isPaused = true;
      return;
    }
    // After SIGSTOP, which gives no warning, a shell may have used the screen
    // and changed any mode.
    unlessHungUp(() => {
      if (!this.#isAsApplied()) this.#drawing = undefined;
      this.#setModes([]);
    });
    this.#turns.isPaused = false;
    this.refresh();
  }

  resized(): void {
    for (const hold of this.#active()) hold.onResize?.();
  }

  refresh(): void {
    unlessHungUp(() => this.#apply());
  }

  #active(): Hold[] {
    const { isPaused, depth } = this.#turns;
    return [...this.#depths.keys()]
      .filter((hold) => !isPaused && this.#depths.get(hold)! >= depth)
      // Prompts count last, so that nothing can turn echo on under a password.
      .sort((a, b) => Number(!!a.drawing) - Number(!!b.drawing));
  }

  #apply(when?: Constant): void {
    const active = this.#active();
    const drawing = active.findLast((hold) => hold.drawing)?.drawing;
    const modes = active.findLast((hold) => hold.modes)?.modes ?? [];
    const previous = this.#drawing;
    if (drawing !== previous) {
      this.#drawing = undefined;
      previous?.leave();
    }
    // Reports are turned off before echo comes back, and on after it has gone.
    this.#setModes(this.#modes.filter((mode) => modes.includes(mode)));
    if (active.length === 0) return this.#putBack();

    const patch = Object.assign({}, ...active.map((hold) => hold.patch));
    const target = this.#found!.patched(patch);
    this.#descriptor.setAttributes(target, when);
    this.#applied = target;
    this.#setModes(modes);
    this.#drawing = drawing;
    if (drawing !== previous) drawing?.reenter();
  }

  #putBack(): void {
    if (!this.#applied) return;
    const set = (): void => this.#descriptor.setAttributes(this.#found!);
    // A parent that a signal reached first has returned the terminal to the
    // shell. If the shell has set it up since, it is no longer ours to change.
    if (!this.#descriptor.isInBackground()) set();
    else if (this.#isAsApplied()) withHandler("SIGTTOU", "ignore", set);
    this.#applied = undefined;
  }

  #isAsApplied(): boolean {
    return this.#applied !== undefined &&
      differences(this.#applied, this.#descriptor.getAttributes()).length === 0;
  }

  #setModes(next: readonly Mode[]): void {
    const leaving = this.#modes.filter((mode) => !next.includes(mode));
    const entering = next.filter((mode) => !this.#modes.includes(mode));
    this.#modes = next;
    this.#descriptor.write(
      leaving.reverse().map((mode) => mode.off).join("") +
        entering.map((mode) => mode.on).join(""),
    );
  }
}
