// Prints the mean ms that one matcher takes to rank a list, as queries are typed.

import uFuzzy from "npm:@leeoniya/ufuzzy@1.0.19";
import fuzzysort from "npm:fuzzysort@4.0.2";
import { extendedMatch, Fzf } from "npm:fzf@0.5.2";
import { Choices } from "../../lib/prompts/menu/choices.ts";
import { Matcher } from "../../lib/prompts/menu/matcher.ts";

const [name, path] = Deno.args;
const labels = Deno.readTextFileSync(path).split("\n");

function ours(filter) {
  const matcher = new Matcher(new Choices(labels).all, filter);
  return (query) => matcher.rank(query).length;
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
  fzf() {
    const matcher = new Fzf(labels, { match: extendedMatch, limit: 10 });
    return (query) => matcher.find(query).length;
  },
};

const count = MATCHERS[name]();
const queries = ["service 123", "deploy 42"].flatMap((text) =>
  [...text].map((_, end) => text.slice(0, end + 1))
);
const start = performance.now();
if (!queries.every((query) => count(query) > 0)) throw new Error("No match");
console.log(String((performance.now() - start) / queries.length));
