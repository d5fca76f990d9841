// Matching with gaps: a guess for every item, then the true cost of the best.

import { HINTED, LITERAL, literalCost, NEVER } from "./costs.ts";
import type { Found } from "./found.ts";
import { fuzzyCost, hasScattered } from "./placing.ts";
import type { Judge, Labels, Scorer } from "./scorer.ts";
import { Shape } from "./shape.ts";
import { probeOf, Sketches } from "./sketches.ts";
import type { Terms } from "./terms.ts";

/** How many of the best guesses have their true cost worked out. */
const SHORTLIST = 1000;

export class Fuzzy implements Scorer {
  readonly prefersShort = true;
  readonly has = hasScattered;
  readonly #labels: Labels;
  readonly #sketches: Sketches;
  readonly #shape = new Shape();

  constructor(labels: Labels, expected: number) {
    this.#labels = labels;
    this.#sketches = new Sketches(expected);
  }

  add(itemIndex: number): void {
    this.#sketches.add(this.#shape.load(this.#labels.written[itemIndex]));
  }

  judgeFor(query: Terms): Judge {
    const { folded } = this.#labels;
    const sketches = this.#sketches;
    const { terms } = query;
    const probes = terms.map(probeOf);
    return (itemIndex) => {
      // The last term is the likeliest to fail.
      for (let index = terms.length - 1; index >= 0; index--) {
        if (!hasScattered(folded[itemIndex], terms[index].text)) return NEVER;
      }
      return Math.min(sketches.guess(itemIndex, query, probes), HINTED - 1);
    };
  }

  refine(found: Found, query: Terms): void {
    const { written, folded } = this.#labels;
    const indexes = Int32Array.from(
      { length: Math.min(found.count, SHORTLIST) },
      (_, at) => found.indexAt(at),
    );
    // Sorted by index, so that the program's order decides the last ties.
    indexes.sort().forEach((itemIndex, at) => {
      const cost = folded[itemIndex] === query.text
        ? literalCost(written[itemIndex], query.typed)
        : LITERAL + 1 + fuzzyCost(query, this.#shape.load(written[itemIndex]));
      const capped = cost >= NEVER ? HINTED : Math.min(cost, HINTED - 1);
      found.set(at, itemIndex, capped, folded[itemIndex].length);
    });
    found.sort(indexes.length);
  }
}
