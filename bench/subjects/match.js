// Prints the mean ms that one matcher takes to rank a list, as queries are typed.

import uFuzzy from "npm:@leeoniya/ufuzzy@1.0.19";
import fuzzysort from "npm:fuzzysort@4.0.2";
import { rankingOf } from "./rank.js";

const [name, path] = Deno.args;
const labels = Deno.readTextFileSync(path).split("\n");

function ours(filter) {
  const rank = rankingOf(labels, filter);
  return (query) => rank(query).length;
}

/** Each prepares what it can, and gives a function that counts the matches. */
const MATCHERS = {
  words: () => ours(true),
  fuzzy: () => ours("fuzzy"),
  // As it comes, it ranks only up to 1,000 matches and allows no gaps in a word.
  uFuzzy() {
    const matcher = new uFuzzy();
    return (query) => matcher.search(labels, query)[0]?.length ?? 0;
  },
  fuzzysort() {
    const prepared = labels.map(fuzzysort.prepare);
    return (query) =>
      fuzzysort.go(query, prepared, { limit: 10, threshold: 0 }).total;
  },
};

const count = MATCHERS[name]();
// Each is typed letter by letter, and then erased.
const queries = ["scanner", "editor view", "lib/key"].flatMap((text) => {
  const typed = [...text].map((_, end) => text.slice(0, end + 1));
  return [...typed, ...typed.slice(0, -1).reverse()];
});
const start = performance.now();
if (!queries.every((query) => count(query) > 0)) throw new Error("No match");
console.log(String((performance.now() - start) / queries.length));
