import type { Size } from "../backend/backend.ts";
import { commonPrefix } from "./graphemes.ts";
import type { Region } from "./region.ts";
import {
  type Frame,
  type Notice,
  paintLines,
  splitAt,
  styled,
} from "./spans.ts";
import { cellsOf } from "./width.ts";

/** Text on the screen, and the index in it that the cursor is at. */
interface Shown {
  readonly text: string;
  readonly cursor: number;
}

/** The Backspaces that move from the end of `text` to an index, if any can. */
function backTo(
  index: number,
  text: string,
  columns: number,
): string | undefined {
  if (index === text.length) return "";
  const line = text.slice(text.lastIndexOf("\n") + 1);
  const passed = text.slice(index);
  const width = cellsOf(passed);
  // Backspace cannot climb to the row above, or know how wide a tab was.
  return !/[\t\n]/.test(passed) && width <= cellsOf(line) % columns
    ? "\b".repeat(width)
    : undefined;
}

/**
 * The output that rewrites the shown text as `text` and goes to its end, if
 * that can be done.
 */
function rewrite(
  shown: Shown,
  text: string,
  columns: number,
): string | undefined {
  const same = text.startsWith(shown.text)
    ? shown.text.length
    : commonPrefix([shown.text, text]).length;
  const start = Math.min(same, shown.cursor);
  if (backTo(start, shown.text, columns) === undefined) return undefined;
  const back = "\b".repeat(cellsOf(shown.text.slice(start, shown.cursor)));
  const added = text.slice(start);
  const left = cellsOf(shown.text.slice(start)) - cellsOf(added.split("\n")[0]);
  const blanks = " ".repeat(Math.max(left, 0));
  return back +
    added.replace(/\n|$/, (end) => blanks + "\b".repeat(blanks.length) + end);
}

/** A region that needs no escape codes: it only adds text and backspaces. */
export class PlainRegion implements Region {
  readonly canErase = false;
  #shown?: Shown;
  #notice?: Notice;
  /** Whether the terminal itself has shown the answer, and gone on to a new row. */
  #isEchoed = false;

  echoed(): void {
    this.#isEchoed = this.#shown !== undefined;
  }

  draw({ spans, cursor, notice }: Frame, { columns }: Size): string {
    const said = this.#say(notice);
    const text = paintLines(spans, false);
    if (this.#isEchoed) {
      // Only another question needs writing.
      if (text.startsWith(this.#shown!.text)) return "";
      this.forget();
    }
    const wanted = cursor === undefined
      ? text.length
      : paintLines(splitAt(spans, cursor)[0], false).length;
    const shown = this.#shown;
    const back = backTo(wanted, text, columns);
    this.#shown = { text, cursor: back === undefined ? text.length : wanted };
    if (shown?.text === text && shown.cursor === this.#shown.cursor) return "";
    const written = shown ? rewrite(shown, text, columns) ?? `\n${text}` : text;
    return said + written + (back ?? "");
  }

  #say(notice?: Notice): string {
    if (!notice || notice === this.#notice) return "";
    this.#notice = notice;
    const text = paintLines(styled(notice.text), false);
    // If the prompt's row is empty, write the notice on that row.
    if (text && this.#shown?.text === "") this.forget();
    return this.vacate() + (text && `${text}\n`);
  }

  finish(frame: Frame, size: Size): string {
    if (this.#isEchoed) return this.#say(frame.notice) + this.vacate();
    return this.draw({ ...frame, cursor: undefined }, size) + this.vacate();
  }

  vacate(): string {
    const output = this.#shown === undefined || this.#isEchoed ? "" : "\n";
    this.forget();
    return output;
  }

  forget(): void {
    this.#shown = undefined;
    this.#isEchoed = false;
  }
}
