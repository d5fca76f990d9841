// How often the item that a query means comes first, for ttykit and for fzf.

import { FILES, PACKAGES, ZONES } from "./queries.ts";
import { rankingOf } from "./subjects/rank.js";

function linesOf(program: string, ...args: string[]): string[] {
  const { stdout } = new Deno.Command(program, { args }).outputSync();
  return new TextDecoder().decode(stdout).trimEnd().split("\n");
}

type Picker = (items: string[]) => (query: string) => string | undefined;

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
export function firstPlaces(scratch: string): [string, string][] {
  const names =
    `import { npmHighImpact as names } from "npm:npm-high-impact@1.13.0";
    console.log(names.join("\\n"))`;
  const sets = [
    [ZONES, Intl.supportedValuesOf("timeZone")],
    [PACKAGES, linesOf(Deno.execPath(), "eval", names)],
    [FILES, linesOf("git", "ls-tree", "-r", "--name-only", "e8f8872")],
  ] as const;
  const scoreOf = (picker: Picker): string => {
    const counts = sets.map(([queries, items]) => {
      const first = picker(items);
      return Object.entries(queries).filter(([query, meant]) => {
        if (!items.includes(meant)) throw new Error(`${meant} is not listed`);
        return first(query) === meant;
      }).length;
    });
    const [zones, packages, files] = counts;
    return `${
      zones + packages + files
    } (zones ${zones}, packages ${packages}, files ${files})`;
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
