// What makes one match worse than another. The lowest sum ranks first.

/** The label is the query itself, but for case and accents. */
export const LITERAL = 1;
/** A match that needs the hint. It costs more than any match in the label. */
export const HINTED = 1 << 13;
/** More than any sum of the others. */
export const NEVER = 1 << 28;

/** Of the labels "a" and "A", the exact text that was typed ranks first. */
export function literalCost(label: string, typed: string): number {
  return label === typed ? 0 : LITERAL;
}

// The rest are for fuzzy matches. People type whole words, their starts,
// initials, and words without vowels.

/** By where a term starts, if not at the start of the label. */
export const START = {
  name: 4,
  folder: 16,
  word: 48,
  inside: 220,
  /** Added if the term does not start after the term before it. */
  backwards: 60,
} as const;

/** By where a gap between two of a term's letters leads. */
export const GAP = {
  /** To the next word: from a word's start, from its end, or from its middle. */
  betweenInitials: 12,
  overSeparator: 30,
  toNextWord: 38,
  /** Added if that word starts another part of a path. */
  overSlash: 16,
  /**
   * An extension counts as the next word from anywhere in the file's name. Each
   * of its letters after the first adds this, since the same letters mean more
   * in the name.
   */
  extensionLetter: 8,
  toLaterWord: 64,
  withinWord: 80,
  intoWord: 200,
  /** Added to the last three for each character that is left out. */
  skipped: 2,
} as const;

/** By where a term ends. */
export const END = {
  /** In a folder where the name was expected, or the other way round. */
  astray: 60,
  beforeLastWord: 28,
  insideWord: 24,
} as const;

/** The cost of the part of a name that was not typed. */
export function untypedCost(characters: number): number {
  return Math.min(Math.max(characters, 0), 32);
}
