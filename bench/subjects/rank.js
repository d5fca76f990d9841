import { Choices } from "../../lib/prompts/menu/choices.ts";
import { Matcher } from "../../lib/prompts/menu/filter/matcher.ts";

/** Gives a function from a query to the indexes of its matches, best first. */
export function rankingOf(labels, filter) {
  const matcher = new Matcher(new Choices(labels).all, filter);
  return (query) => {
    const ranking = matcher.rank(query);
    let step;
    while (!(step = ranking.next()).done);
    return step.value;
  };
}
