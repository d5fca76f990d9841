import type { Item } from "../choices.ts";
import { fold } from "./fold.ts";
import { hasScattered } from "./placing.ts";
import { termsOf, WORDS } from "./terms.ts";

function wordsOf(text: unknown): string[] {
  return fold(String(text ?? "")).match(WORDS) ?? [];
}

/**
 * Whether more words follow the word that contains `term`. Undefined if none
 * contains it.
 */
function isFollowed(words: string[], term: string): boolean | undefined {
  const starting = words.findIndex((word) => word.startsWith(term));
  const at = starting >= 0
    ? starting
    : words.findIndex((word) => word.includes(term));
  return at < 0 ? undefined : at < words.length - 1;
}

/** Whether any of the matches has another word after the query's last term. */
export function hasMoreWords(
  matches: readonly Item[],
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
    // Scattered letters match too much, so count only a word that the term
    // abbreviates.
    return words.slice(0, -1)
      .some((word) => word[0] === last[0] && hasScattered(word, last));
  });
}
