// Guesses a fuzzy match's cost from a sketch: a few numbers that stand for its
// label. Reading every character of a long list would take too long for one
// key.

import { END, GAP, NEVER, START, untypedCost } from "./costs.ts";
import { OFFSET, type Shape } from "./shape.ts";
import type { Term, Terms } from "./terms.ts";

// Offsets into a sketch. Most of its numbers are bit sets, which may have false
// positives: of codes, by `bitOf`, or of adjacent pairs of codes, by `pairOf`.
const OPENERS = 0;
const FOLDER_INITIALS = 1;
const NAME_OPENER = 2;
const STEM_INITIALS = 3;
const NAME_CODES = 4;
const NAME_LENGTH = 5;
const EXTENSION_OPENER = 6;
const NAME_PAIRS = 7;
const FOLDER_PAIRS = 11;
const SIZE = 19;
/** A pair has 8 bits, of which a name's set uses 7. */
const NAME_PAIR_MASK = 0x7f;

function bitOf(code: number): number {
  return 1 << (code >= 0x61 && code <= 0x7a ? code - 0x61 : 26 + code % 6);
}

function pairOf(first: number, second: number): number {
  return Math.imul(first << 16 | second, 0x9e3779b1) >>> 24;
}

/** A term, in the form that is compared with a sketch. */
export interface Probe {
  readonly home: Term["home"];
  readonly bits: Int32Array;
  /** The hash of each letter with the letter before it. */
  readonly pairs: Uint8Array;
}

export function probeOf({ text, home }: Term): Probe {
  const codes = Array.from(text.split(""), (unit) => unit.charCodeAt(0));
  return {
    home,
    bits: Int32Array.from(codes, bitOf),
    pairs: Uint8Array.from(codes, (code, at) => pairOf(codes[at - 1], code)),
  };
}

export class Sketches {
  #numbers: Int32Array;
  #end = 0;

  constructor(expected: number) {
    this.#numbers = new Int32Array(expected * SIZE);
  }

  add({ codes, traits, length, first, name, stemEnd }: Shape): void {
    const base = this.#end;
    this.#end += SIZE;
    if (this.#end > this.#numbers.length) {
      const grown = new Int32Array(2 * this.#end);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    const numbers = this.#numbers;
    for (let at = 0; at < length; at++) {
      const isInitial = (traits[at] & OFFSET) === 0;
      const pair = at === 0 ? 0 : pairOf(codes[at - 1], codes[at]);
      if (at <= first) numbers[base + OPENERS] |= bitOf(codes[at]);
      if (at < name) {
        if (isInitial) numbers[base + FOLDER_INITIALS] |= bitOf(codes[at]);
        numbers[base + FOLDER_PAIRS + (pair >> 5)] |= 1 << pair;
        continue;
      }
      const bit = bitOf(codes[at]);
      if (isInitial) {
        numbers[base + (at > stemEnd ? EXTENSION_OPENER : STEM_INITIALS)] |=
          bit;
      }
      numbers[base + NAME_CODES] |= bit;
      numbers[base + NAME_PAIRS + ((pair & NAME_PAIR_MASK) >> 5)] |= 1 << pair;
    }
    numbers[base + NAME_OPENER] = bitOf(codes[name]);
    numbers[base + NAME_LENGTH] = length - name;
  }

  /** An optimistic guess at what `fuzzyCost` would give. */
  guess(itemIndex: number, { text }: Terms, probes: readonly Probe[]): number {
    const base = itemIndex * SIZE;
    let cost = untypedCost(this.#numbers[base + NAME_LENGTH] - text.length);
    for (let index = 0; index < probes.length; index++) {
      cost += this.#guessTerm(base, probes[index], index === 0);
    }
    return cost;
  }

  /**
   * Guesses a term's cost by tracking two: with its latest letter in the
   * folders, and in the name.
   */
  #guessTerm(base: number, probe: Probe, isFirst: boolean): number {
    const { bits, pairs, home } = probe;
    const numbers = this.#numbers;
    const folderInitials = numbers[base + FOLDER_INITIALS];
    const nameOpener = numbers[base + NAME_OPENER];
    const stemInitials = numbers[base + STEM_INITIALS];
    const nameInitials = stemInitials | numbers[base + EXTENSION_OPENER];
    const nameCodes = numbers[base + NAME_CODES];

    let bit = bits[0];
    const opens = !isFirst || (numbers[base + OPENERS] & bit) !== 0;
    let inFolder = folderInitials & bit
      ? (opens ? 0 : START.folder)
      : START.inside;
    let inName = nameOpener & bit
      ? (opens ? 0 : START.name)
      : nameInitials & bit
      ? (isFirst ? START.word : 0)
      : nameCodes & bit
      ? START.inside
      : NEVER;
    // A label may start with a symbol, such as the @ of a package.
    if (isFirst && opens) inFolder = 0;

    for (let letter = 1; letter < bits.length; letter++) {
      bit = bits[letter];
      const pair = pairs[letter];
      const isNamePair =
        numbers[base + NAME_PAIRS + ((pair & NAME_PAIR_MASK) >> 5)] & 1 << pair;
      if (nameCodes & bit) {
        const onward = isNamePair
          ? 0
          : stemInitials & bit
          ? GAP.betweenInitials
          : nameInitials & bit
          ? GAP.overSeparator
          : GAP.withinWord;
        const across = nameOpener & bit
          ? (isNamePair ? 0 : GAP.betweenInitials + GAP.overSlash)
          : nameInitials & bit
          ? GAP.toLaterWord
          : GAP.intoWord;
        inName = Math.min(inName + onward, inFolder + across);
      } else inName = NEVER;
      if (!(numbers[base + FOLDER_PAIRS + (pair >> 5)] & 1 << pair)) {
        inFolder += folderInitials & bit ? GAP.betweenInitials : GAP.withinWord;
      }
    }
    if (home === "name") inFolder += END.astray + END.beforeLastWord;
    if (home === "folder") inName += END.astray;
    return Math.min(inFolder, inName);
  }
}
