import type { Size } from "../backend/posix/descriptor.ts";
import { commonPrefix } from "./graphemes.ts";
import type { Region } from "./region.ts";
import { type Frame, paintLines, plainText, visibleLines } from "./spans.ts";
import { textWidth } from "./width.ts";

/** A region that needs no escape codes: it only adds text and backspaces. */
export class PlainRegion implements Region {
  readonly #hasColour: boolean;
  #shown?: string;

  constructor(hasColour: boolean) {
    this.#hasColour = hasColour;
  }

  draw({ spans }: Frame, size: Size): string {
    const text = visibleLines(plainText(spans));
    const shown = this.#shown;
    this.#shown = text;
    if (shown === undefined) return paintLines(spans, this.#hasColour);
    if (text.startsWith(shown)) return text.slice(shown.length);

    const kept = commonPrefix([shown, text]).length;
    const line = shown.slice(shown.lastIndexOf("\n") + 1);
    const removed = shown.slice(kept);
    const width = textWidth(removed);
    // Backspace cannot climb to the row above, or know how wide a tab was.
    const canErase = !/[\t\n]/.test(removed) &&
      width <= textWidth(line) % size.columns;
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
