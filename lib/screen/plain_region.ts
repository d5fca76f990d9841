import type { Size } from "../backend/backend.ts";
import { commonPrefix } from "./graphemes.ts";
import type { Region } from "./region.ts";
import { type Frame, plainText, type Span, visibleLines } from "./spans.ts";
import { cellsOf } from "./width.ts";

/** A region that needs no escape codes: it only adds text and backspaces. */
export class PlainRegion implements Region {
  #shown?: string;
  #round?: number;

  draw({ spans, round }: Frame, size: Size): string {
    const ending = round === this.#round ? "" : this.vacate();
    this.#round = round;
    return ending + this.#update(spans, size);
  }

  #update(spans: readonly Span[], size: Size): string {
    const text = visibleLines(plainText(spans));
    const shown = this.#shown;
    this.#shown = text;
    if (shown === undefined) return text;
    if (text.startsWith(shown)) return text.slice(shown.length);

    const kept = commonPrefix([shown, text]).length;
    const line = shown.slice(shown.lastIndexOf("\n") + 1);
    const removed = shown.slice(kept);
    const width = cellsOf(removed);
    // Backspace cannot climb to the row above, or know how wide a tab was.
    const canErase = !/[\t\n]/.test(removed) &&
      width <= cellsOf(line) % size.columns;
    return canErase ? "\b \b".repeat(width) + text.slice(kept) : `\n${text}`;
  }

  finish(frame: Frame, size: Size): string {
    return this.draw(frame, size) + this.vacate();
  }

  vacate(): string {
    const output = this.#shown === undefined ? "" : "\n";
    this.forget();
    return output;
  }

  forget(): void {
    this.#shown = undefined;
  }
}
