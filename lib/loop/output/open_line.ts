// deno-lint-ignore-file no-control-regex
// The line that the program has begun to write, and not ended.

import {
  isColour,
  replaceSequences,
  splitUnfinished,
} from "../../screen/escapes.ts";
import { eraseLast } from "../../screen/graphemes.ts";
import { layOut } from "../../screen/layout.ts";
import { plainText, splitAt, styled } from "../../screen/spans.ts";
import { Style } from "../../screen/style.ts";
import { endOfWholeCharacters } from "../../utf8.ts";

/** As `readline.cursorTo(0)` writes it. */
const TO_FIRST_COLUMN = /^\x1b\[[01]?G$/;
const LINK_START = "\x1b]8;";
/** All controls but Backspace, Tab, LF, CR and ESC. */
const INVISIBLE = /[\0-\x07\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f]/g;
/** Terminals differ in where these leave the cursor, by up to two cells each. */
const DISPUTED = /[\t\ufe0f\u200d\p{Emoji_Modifier}\p{Regional_Indicator}]/gu;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Only what can be written a second time with no harm. */
function repeatable(text: string): string {
  return replaceSequences(text, (sequence) => {
    if (TO_FIRST_COLUMN.test(sequence)) return "\r";
    return isColour(sequence) || sequence.startsWith(LINK_START)
      ? sequence
      : "";
  }).replace(INVISIBLE, "");
}

export class OpenLine {
  isOpen = false;
  /** Whether the line has gone on to a second row. */
  hasWrapped = false;
  /** Whether the terminal may have wrapped it elsewhere than we would. */
  isInDoubt = false;
  /** The line's last row up to the cursor, with its colours. */
  #row = "";
  /** The colours that the program has left on. */
  readonly #style = new Style();
  /** The start of a sequence, and then of a character, that a write ended in. */
  #cutSequence = "";
  #cutCharacter: Uint8Array = new Uint8Array();

  add(bytes: Uint8Array, columns: number): void {
    const text = repeatable(this.#decode(bytes));
    const lineStart = text.lastIndexOf("\n") + 1;
    if (lineStart > 0) this.end();
    this.#applyColours(text.slice(0, lineStart));
    for (const part of text.slice(lineStart).split(/([\r\x08])/)) {
      if (part === "\r") this.#row = "";
      else if (part === "\b") this.#stepBack(columns);
      else if (part) this.#extend(part, columns);
    }
  }

  end(): void {
    this.isOpen = false;
    this.hasWrapped = false;
    this.isInDoubt = false;
    this.#row = "";
  }

  /**
   * What leaves the terminal as the last write did, from the start of the row below.
   * The row is written again, since no move puts the cursor past a full one.
   */
  resumption(): Uint8Array {
    const row = this.isOpen ? `\x1b[A\r${this.#row}` : "";
    const text = `${row}${this.#style}${this.#cutSequence}`;
    return joined(encoder.encode(text), this.#cutCharacter);
  }

  #decode(bytes: Uint8Array): string {
    const all = joined(this.#cutCharacter, bytes);
    const end = endOfWholeCharacters(all);
    this.#cutCharacter = all.slice(end);
    const text = decoder.decode(all.subarray(0, end));
    const [whole, cut] = splitUnfinished(this.#cutSequence + text);
    this.#cutSequence = cut;
    return whole;
  }

  #extend(text: string, columns: number): void {
    const spans = styled(`${this.#row}${this.#style}${text}`);
    const { rows } = layOut({ spans }, columns);
    this.#applyColours(text);
    this.#row = rows.at(-1)!.text;
    this.isOpen ||= this.#row !== "";
    this.hasWrapped ||= rows.length > 1;
    const leeway = 2 * (plainText(spans).match(DISPUTED)?.length ?? 0);
    const mayWrap = rows.length > 1 || rows[0].width + leeway > columns;
    this.isInDoubt ||= leeway > 0 && mayWrap;
  }

  #stepBack(columns: number): void {
    const all = styled(this.#row);
    const [spans] = splitAt(all, eraseLast(plainText(all)).length);
    this.#row = layOut({ spans }, columns).rows[0].text;
  }

  #applyColours(text: string): void {
    for (const [code] of text.matchAll(/\x1b\[[\d;:]*m/g)) {
      this.#style.apply(code);
    }
  }
}
