import type { Row } from "../choices.ts";
import { fold } from "./fold.ts";
import { hasScattered } from "./placing.ts";
import { termsOf, WORDS } from "./terms.ts";

function wordsOf(text: unknown): string[] {
  return fold(String(text ?? "")).match(WORDS) ?? [];
}

/** Whether words follow the one with `term` in it, if any has that. */
function isFollowed(words: string[], term: string): boolean | undefined {
  const starting = words.findIndex((word) => word.startsWith(term));
  const at = starting >= 0
    ? starting
    : words.findIndex((word) => word.includes(term));
  return at < 0 ? undefined : at < words.length - 1;
}

/** Whether any of some matches has a word after the one that the query has got to. */
export function hasMoreWords(
  matches: readonly Row[],
  query: string,
  isFuzzy: boolean,
): boolean {
  const { terms } = termsOf(query);
  const last = terms.at(-1)?.text ?? "";
  return matches.some(({ label, hint }) => {
    const words = wordsOf(label);
    const answer = isFollowed(words, last) ?? isFollowed(wordsOf(hint), last);
    if (answer !== undefined) return answer;
    if (!isFuzzy) return words.length > terms.length;
    // Scattered letters are found in much, so only a shortened word counts.
    return words.slice(0, -1)
      .some((word) => word[0] === last[0] && hasScattered(word, last));
  });
}
