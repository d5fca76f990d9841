import { type Size, usableSize } from "../backend/backend.ts";
import type { Input } from "../input/input.ts";
import { PlainRegion } from "../screen/plain_region.ts";
import { safestRow } from "../screen/reflow.ts";
import { eraseUp, LiveRegion, type Region } from "../screen/region.ts";
import type { Frame } from "../screen/spans.ts";
import type { Drawing } from "../terminal/protocol.ts";
import { openLoan } from "./loans.ts";
import { OutputAbove } from "./output/above.ts";
import type { Phase } from "./prompt.ts";
import type { Step } from "./step.ts";
import { disturbTrails, type Trail, windowOf } from "./trail.ts";

type View = (size: Size, phase: Phase) => Frame;

function differ(a: Size, b: Size): boolean {
  return a.columns !== b.columns || a.rows !== b.rows;
}

/** Keeps a prompt's view on the terminal through stops, resizes and output. */
export class Canvas implements Drawing {
  /** The size that the region was drawn for. */
  size: Size = usableSize();
  isResized = false;
  readonly #input: Input;
  readonly #region: Region;
  readonly #above: OutputAbove;
  readonly #step?: Step;
  /** The prompt whose own code has started this one. */
  readonly #outer?: Canvas;
  readonly #trail?: Trail;
  /** Whether an inner prompt has taken over, and this one's last frame is drawn. */
  #hasYielded = false;
  #view?: View;
  #frame: Frame = { spans: [] };
  #isStale = false;

  constructor(input: Input, isPlain: boolean, step?: Step) {
    const outer = openLoan()?.lender;
    this.#input = input;
    this.#region = isPlain
      ? new PlainRegion()
      : new LiveRegion(() => !input.client.isSizeGuessed);
    this.#above = new OutputAbove(input.client, isPlain);
    this.#step = step;
    if (outer instanceof Canvas && outer.#input.inbox === input.inbox) {
      this.#outer = outer;
    }
    this.#trail = step?.place.trail ?? (this.#outer && this.#outer.#trail);
  }

  get isShowing(): boolean {
    return this.#input.client.isShowing(this);
  }

  /** Ends the outer prompt's rows in the trail, so that a form can erase them later. */
  takeOver(): void {
    const outer = this.#outer;
    if (!outer?.isShowing) return;
    outer.#finishInTrail("paused");
    outer.#hasYielded = true;
  }

  /** Keeps the program's output above the prompt, until disposal. */
  watchOutput(): Disposable {
    return this.#above.watch(this, () => this.#makeRoom());
  }

  open(view: View): void {
    this.#view = view;
    this.invalidate();
  }

  /** Call for each key that a prompt takes, unless it is a part of a secret. */
  keyTaken(): void {
    if (this.#input.client.showsInputItself) this.#region.echoed?.();
  }

  invalidate(): void {
    this.#isStale = true;
  }

  clearScreen(): void {
    if (!this.isShowing || !this.#region.clearScreen) return;
    this.#above.endLine();
    this.#send(this.#region.clearScreen());
    this.invalidate();
  }

  draw(): void {
    if (!this.#isStale || !this.#view || !this.isShowing) return;
    // SIGWINCH may be late or, on Windows, never come.
    if (differ(this.#measure(), this.size)) this.isResized = true;
    if (this.isResized) return;
    const room = this.#above.roomIn(this.size);
    this.#frame = this.#view(room, "active");
    this.#isStale = false;
    this.#send(this.#region.draw(this.#frame, room));
  }

  /** Leaves the last frame on the screen or, going back in a form, erases it. */
  close(isEscape = false): void {
    const step = this.#step;
    const goesBack = isEscape && step?.canGoBack;
    if (goesBack) step.outcome = "left";
    try {
      if (!this.#view || !this.isShowing) return;
      if (goesBack && this.#region.canErase) {
        const { trail, backTo } = step.place;
        this.#vacate();
        this.#send(
          eraseUp(trail.rewind([...backTo, step.start], this.#window)),
        );
      } else this.#finishInTrail("ended");
    } finally {
      this.#view = undefined;
    }
  }

  makeWay(): void {
    this.#makeRoom();
    this.#above.endLine();
  }

  leave(): void {
    if (this.#hasYielded) return;
    disturbTrails();
    try {
      this.#finish("paused");
    } catch {
      // A view that throws must not hold up the restore.
    }
  }

  reenter(): void {
    this.#hasYielded = false;
    this.#region.forget();
    this.#above.endLine();
    this.size = this.#measure();
    this.#refresh();
  }

  resized(): void {
    this.isResized = true;
    this.#refresh();
  }

  async adaptToSize(): Promise<void> {
    const region = this.#region;
    const before = this.size;
    const size = this.#measure();
    this.isResized = false;
    this.invalidate();
    // Even at the same size, since the window may have shrunk and grown back.
    disturbTrails();
    const moved = region.reflowed?.(before, size);
    if (moved) {
      const { rowAfterResize } = await import("./resize.ts");
      const row = await rowAfterResize(this.#input, moved);
      // During the query, the size may have changed again, or output erased the region.
      if (differ(this.#measure(), size)) return this.resized();
      if (this.isShowing && this.size === before) {
        this.#send(region.vacate(row));
      }
    }
    this.size = size;
  }

  #makeRoom(): void {
    disturbTrails();
    this.#vacate();
    // Redraw here, since the loop may be waiting for the application.
    Promise.resolve().then(() => {
      // Rows that cannot be erased would cut the program's line in pieces.
      if (!this.#region.canErase && this.#above.isMidLine) return;
      this.#refresh();
      try {
        this.draw();
      } catch {
        // The view will throw again at the loop's next draw, which rejects the prompt.
      }
    });
  }

  /** Erases the region, and nothing else, even after a resize yet to be handled. */
  #vacate(): void {
    const region = this.#region;
    const before = this.size;
    const size = this.#measure();
    const moved = differ(size, before) && region.reflowed?.(before, size);
    this.size = size;
    this.#send(region.vacate(moved ? safestRow(moved) : undefined));
  }

  #finishInTrail(phase: Phase): void {
    if (!this.#view) return;
    this.#finish(phase);
    if (this.#trail) this.#trail.add(this.#region.finishedRows, this.#window);
    else disturbTrails();
  }

  #finish(phase: Phase): void {
    if (!this.#view) return;
    const isMoved = differ(this.#measure(), this.size);
    if (isMoved && this.#region.canErase) this.#vacate();
    this.#above.endLine();
    try {
      this.#frame = this.#view(this.size, phase);
    } finally {
      this.#send(this.#region.finish(this.#frame, this.size));
    }
  }

  get #window(): string {
    return windowOf(this.#input.client, this.size);
  }

  #refresh(): void {
    this.invalidate();
    this.#input.reader.wake();
  }

  #measure(): Size {
    return this.#input.client.size() ?? this.size;
  }

  #send(output: string): void {
    if (!output) return;
    this.#above.stepBelow();
    this.#input.client.send(output);
  }
}
