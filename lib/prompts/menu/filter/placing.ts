// Fuzzy matching: the cheapest way to place a query's letters in a label.

import { END, GAP, NEVER, START, untypedCost } from "./costs.ts";
import { ENDS_WORD, OFFSET, OPENS_PART, type Shape } from "./shape.ts";
import type { Term, Terms } from "./terms.ts";

/** A way to place a term's letters, up to the letter at `at`. */
interface Placing {
  readonly at: number;
  readonly cost: number;
  readonly before?: Placing;
}

/** The best placings of one letter, for the next letter to follow. */
interface Leads {
  latest: Placing;
  /** The cheapest in the same word as the latest, and the cheapest of all. */
  near: Placing;
  far: Placing;
}

/** Whether a text has a word's letters in order. */
export function hasScattered(folded: string, word: string): boolean {
  let at = -1;
  for (let index = 0; index < word.length; index++) {
    at = folded.indexOf(word[index], at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** The cost of starting a term at `at`. `after` is where the term before ended, or -1. */
function startCost(shape: Shape, at: number, after: number): number {
  const traits = shape.traits[at];
  const order = at <= after ? START.backwards : 0;
  if (after < 0 && at <= shape.first) return 0;
  if (traits & OFFSET) return START.inside + order;
  if (after >= 0 && !order && after >= shape.wordStart(at - 1)) return 0;
  if (!(traits & OPENS_PART)) return START.word + order;
  return (at === shape.name ? START.name : START.folder) + order;
}

function gapCost(shape: Shape, from: number, to: number): number {
  if (to === from + 1) return 0;
  const { traits } = shape;
  const isNear = from >= shape.wordStart(to - 1);
  const skipped = GAP.skipped * (to - from - 1);
  if (traits[to] & OFFSET) {
    return skipped + (isNear ? GAP.withinWord : GAP.intoWord);
  }
  if (to > shape.stemEnd && from >= shape.name) {
    return (from === shape.stemEnd - 1 ? GAP.overSeparator : GAP.toNextWord) +
      GAP.extensionLetter * (shape.length - to - 1);
  }
  if (!isNear) return skipped + GAP.toLaterWord;
  const slash = traits[to] & OPENS_PART ? GAP.overSlash : 0;
  if (!(traits[from] & OFFSET)) return slash + GAP.betweenInitials;
  return slash +
    (traits[from] & ENDS_WORD ? GAP.overSeparator : GAP.toNextWord);
}

function endCost(shape: Shape, at: number, { home }: Term): number {
  const traits = shape.traits[at];
  const isInitial = !(traits & OFFSET) && at < shape.stemEnd;
  const cost = traits & ENDS_WORD || isInitial ? 0 : END.insideWord;
  if (home === "any") return cost;
  const isInName = at >= shape.name;
  if (home === "folder") return cost + (isInName ? END.astray : 0);
  return cost + (isInName ? 0 : END.astray) +
    (at < shape.wordStart(shape.stemEnd - 1) ? END.beforeLastWord : 0);
}

function follow(
  shape: Shape,
  { latest, near, far }: Leads,
  at: number,
): Placing {
  const via = (before: Placing): number =>
    before.cost + gapCost(shape, before.at, at);
  const other = near === far || via(near) <= via(far) ? near : far;
  const before = other === latest || via(latest) <= via(other) ? latest : other;
  return { at, cost: via(before), before };
}

/** The cheaper of two placings, counting the longer gap against the earlier. */
function cheaper(earlier: Placing, later: Placing): Placing {
  const gap = GAP.skipped * (later.at - earlier.at);
  return earlier.cost + gap < later.cost ? earlier : later;
}

function note(shape: Shape, leads: Leads, next: Placing): void {
  const isSameWord = leads.latest.at >= shape.wordStart(next.at);
  leads.near = isSameWord ? cheaper(leads.near, next) : next;
  leads.far = cheaper(leads.far, next);
  leads.latest = next;
}

/** The cheapest placing of a whole term, if there is one. */
export function place(
  shape: Shape,
  term: Term,
  after: number,
): Placing | undefined {
  const { codes, length } = shape;
  const { text } = term;
  const leads: Leads[] = [];
  let best: Placing | undefined;
  /**
   * A bit for each letter that may come now, by its low bits. It rules out most
   * codes.
   */
  let awaited = 1 << text.charCodeAt(0);
  for (let at = 0; at < length; at++) {
    if (!(awaited & 1 << codes[at])) continue;
    // Later letters first, so that two letters never take the same index.
    for (let letter = leads.length; letter >= 0; letter--) {
      if (text.charCodeAt(letter) !== codes[at]) continue;
      const next = letter === 0
        ? { at, cost: startCost(shape, at, after), before: undefined }
        : follow(shape, leads[letter - 1], at);
      if (letter === text.length - 1) {
        const cost = next.cost + endCost(shape, at, term);
        if (cost < (best?.cost ?? NEVER)) {
          best = { at, cost, before: next.before };
        }
      } else if (letter < leads.length) note(shape, leads[letter], next);
      else {
        leads.push({ latest: next, near: next, far: next });
        awaited |= 1 << text.charCodeAt(leads.length);
      }
    }
  }
  return best;
}

export function fuzzyCost({ terms, text }: Terms, shape: Shape): number {
  let cost = untypedCost(shape.length - shape.name - text.length);
  let after = -1;
  for (const term of terms) {
    const placing = place(shape, term, after);
    if (!placing) return NEVER;
    cost += placing.cost;
    after = placing.at;
  }
  return cost;
}
