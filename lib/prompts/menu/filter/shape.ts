// A label as fuzzy matching sees it: folded, with traits that say where its
// words are.

import { fold } from "./fold.ts";

/** In a character's traits: how far into its word it is, up to this maximum. */
export const OFFSET = 0x3f;
/**
 * In a character's traits: it is the label's first letter, or the first after a
 * slash.
 */
export const OPENS_PART = 0x40;
export const ENDS_WORD = 0x80;

// Digits, and letters that have no case, count as LOWER.
const SYMBOL = 0;
const SLASH = 1;
const LOWER = 2;
const UPPER = 3;

const ASCII_KINDS = new Uint8Array(0x80)
  .fill(LOWER, 0x30, 0x3a).fill(UPPER, 0x41, 0x5b).fill(LOWER, 0x61, 0x7b)
  .fill(SLASH, 0x2f, 0x30).fill(SLASH, 0x5c, 0x5d);
const DOT = 0x2e;
const LONGEST_EXTENSION = 4;

interface Letter {
  readonly folded: string;
  readonly kind: number;
}

const letters = new Map<number, Letter>();

function letterOf(codePoint: number): Letter {
  let letter = letters.get(codePoint);
  if (letter) return letter;
  const text = String.fromCodePoint(codePoint);
  const isLetter = /[\p{L}\p{M}\p{N}]/u.test(text);
  const kind = !isLetter ? SYMBOL : text === text.toLowerCase() ? LOWER : UPPER;
  letter = { folded: fold(text), kind };
  letters.set(codePoint, letter);
  return letter;
}

/** One instance is loaded with label after label, to spare the garbage collector. */
export class Shape {
  codes: Uint16Array = new Uint16Array(0);
  traits: Uint8Array = new Uint8Array(0);
  length = 0;
  /** The index of the first letter. */
  first = 0;
  /** The index of the first letter of the name, which is a path's last part. */
  name = 0;
  /** Where the name ends, before any extension. */
  stemEnd = 0;

  load(label: string): this {
    this.#loadCodes(label);
    this.#findWords();
    return this;
  }

  /** The start of the word at an index or, between words, of the word before. */
  wordStart(at: number): number {
    return at - (this.traits[at] & OFFSET);
  }

  /** Fills `codes`, and leaves each code's kind in `traits` for `#findWords`. */
  #loadCodes(label: string): void {
    const { codes, traits } = this;
    let end = 0;
    for (let index = 0; index < label.length; index++) {
      const code = label.charCodeAt(index);
      if (code < 0x80) {
        const kind = ASCII_KINDS[code];
        traits[end] = kind;
        codes[end] = kind === UPPER ? code | 0x20 : code;
        end++;
        continue;
      }
      const codePoint = label.codePointAt(index)!;
      const { folded, kind } = letterOf(codePoint);
      if (codePoint > 0xffff) index++;
      for (let unit = 0; unit < folded.length; unit++) {
        traits[end] = unit > 0 && kind === UPPER ? LOWER : kind;
        codes[end] = folded.charCodeAt(unit);
        end++;
      }
    }
    this.length = end;
    if (end <= codes.length) return;
    this.codes = new Uint16Array(2 * end);
    this.traits = new Uint8Array(2 * end);
    this.#loadCodes(label);
  }

  #findWords(): void {
    const { codes, traits, length } = this;
    let last = -1;
    let before = SYMBOL;
    let offset = OFFSET;
    let opensPart = true;
    this.first = 0;
    this.name = 0;
    for (let at = 0; at < length; at++) {
      const kind = traits[at];
      // The S of "toString" and of "HTTPServer" starts a word too.
      const isHump = kind === UPPER &&
        (before !== UPPER || at + 1 < length && traits[at + 1] === LOWER);
      if (isHump || kind === LOWER && before < LOWER) {
        if (last < 0) this.first = at;
        else traits[last] |= ENDS_WORD;
        if (opensPart) this.name = at;
        traits[at] = opensPart ? OPENS_PART : 0;
        opensPart = false;
        offset = 0;
      } else {
        if (offset < OFFSET) offset++;
        traits[at] = offset;
      }
      if (kind >= LOWER) last = at;
      else if (kind === SLASH) opensPart = true;
      before = kind;
    }
    if (last >= 0) traits[last] |= ENDS_WORD;
    const dot = last < 0 ? 0 : this.wordStart(last) - 1;
    const hasExtension = dot > this.name && codes[dot] === DOT &&
      last - dot <= LONGEST_EXTENSION;
    this.stemEnd = hasExtension ? dot : Math.max(last + 1, 1);
  }
}
