import type { Input } from "../input/input.ts";

import { LiveRegion, type Region } from "../screen/region.ts";
import { type Frame, plainText } from "../screen/spans.ts";
import { loadWidthsFor } from "../screen/width.ts";
import type { Size } from "../backend/posix/descriptor.ts";

import type { Drawing } from "../terminal/holds.ts";
import { unlessHungUp } from "../backend/posix/syscall.ts";
import { cursorAfterResize } from "./resize.ts";

type View = (size: Size, isLast: boolean) => Frame;

/** Keeps a prompt's view on the terminal through stops, resizes and output. */
export class Canvas implements Drawing {
  size: Size = { columns: 80, rows: 24 };
  isResized = false;
  readonly #input: Input;
  #region?: Region;
  #view?: View;
  #frame: Frame = { spans: [] };
  #isStale = false;

  constructor(input: Input) {
    this.#input = input;
  }

  open(region: Region, view: View): void {
    this.#region = region;
    this.#view = view;
    this.invalidate();
  }

  invalidate(): void {
    this.#isStale = true;
  }

  /** Draws, or else gives a promise after which it can. */
  draw(): Promise<void> | undefined {
    if (!this.#isStale || !this.#view || !this.#isShowing) return;
    const frame = this.#view(this.size, false);
    const loading = loadWidthsFor(plainText(frame.spans));
    if (loading) return loading;
    this.#isStale = false;
    this.#frame = frame;
    this.#write(this.#region!.draw(frame, this.size));
  }

  /** Leaves the last frame on the screen. */
  close(): void {
    try {
      if (this.#isShowing) this.#finish();
    } finally {
      this.#view = undefined;
    }
  }

  /** Writes lines that are safe to send above the view. */
  print(lines: string): void {
    const vacate = this.#isShowing ? this.#region?.vacate() : "";
    this.#write(`${vacate ?? ""}${lines}\n`);
    this.#refresh();
  }

  leave(): void {
    try {
      this.#finish();
    } catch {
      // A view that throws must not hold up the restore. It will throw again
      // at the next draw, and reject its own call.
    }
  }

  reenter(): void {
    this.#region?.forget();
    this.#measure();
    this.#refresh();
  }

  resized(): void {
    this.isResized = true;
    this.#refresh();
  }

  async adaptToSize(): Promise<void> {
    const region = this.#region;
    const before = this.size;
    this.isResized = false;
    this.#measure();
    if (!(region instanceof LiveRegion) || !this.#isShowing) return;
    const cursor = before.columns === this.size.columns
      ? undefined
      : await cursorAfterResize(this.#input, region.reflow(this.size.columns));
    if (this.#isShowing) this.#write(region.vacate(cursor));
    this.invalidate();
  }

  get #isShowing(): boolean {
    return this.#input.device.holds.isShowing(this);
  }

  #finish(): void {
    if (!this.#view) return;
    try {
      this.#frame = this.#view(this.size, true);
    } finally {
      this.#write(this.#region!.finish(this.#frame, this.size));
    }
  }

  #refresh(): void {
    this.invalidate();
    this.#input.reader.wake();
  }

  #measure(): void {
    const { descriptor } = this.#input.device;
    this.size = unlessHungUp(() => descriptor.size()) ?? this.size;
  }

  #write(output: string): void {
    unlessHungUp(() => this.#input.device.descriptor.write(output));
  }
}
