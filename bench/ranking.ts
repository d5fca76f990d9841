// How often the item that a query means comes first, for ttykit and for fzf.

import { linesOf, type QuerySet } from "./query_sets.ts";
import { rankingOf } from "./subjects/rank.js";

type Picker = (
  items: readonly string[],
) => (query: string) => string | undefined;

function fzf(path: string, ...flags: string[]): Picker {
  return (items) => {
    Deno.writeTextFileSync(path, items.join("\n"));
    const command = `FZF_DEFAULT_OPTS= fzf "$@" <"$0"`;
    return (query) =>
      linesOf("sh", "-c", command, path, ...flags, "-f", query)[0];
  };
}

const ours: Picker = (items) => {
  const rank = rankingOf(items, "fuzzy");
  return (query) => items[rank(query)[0]];
};

/** For each picker, its name and how it did. */
export function firstPlaces(
  sets: readonly QuerySet[],
  scratch: string,
): [string, string][] {
  const scoreOf = (picker: Picker): string => {
    const counts = sets.map(({ queries, items }) => {
      const first = picker(items);
      return Object.entries(queries)
        .filter(([query, meant]) => first(query) === meant).length;
    });
    const total = counts.reduce((sum, count) => sum + count);
    const parts = sets.map(({ name }, index) => `${name} ${counts[index]}`);
    return `${total} (${parts.join(", ")})`;
  };
  const [version] = linesOf("sh", "-c", "fzf --version")[0].split(" ");
  return [
    ['ttykit filter: "fuzzy"', scoreOf(ours)],
    ...[[], ["--scheme=path"]].map((flags): [string, string] => [
      ["fzf", version, ...flags].join(" "),
      version ? scoreOf(fzf(`${scratch}/items`, ...flags)) : "not installed",
    ]),
  ];
}
