// Each set of queries beside the list that it is typed over.

import { BRANCH_NAMES } from "./branch_names.ts";
import { BRANCHES, COMMANDS, COUNTRIES, PATHS } from "./held_out_queries.ts";
import { FILES, PACKAGES, type Queries, ZONES } from "./queries.ts";

export interface QuerySet {
  readonly name: string;
  readonly queries: Queries;
  readonly items: readonly string[];
}

export function linesOf(program: string, ...args: string[]): string[] {
  const { stdout } = new Deno.Command(program, { args }).outputSync();
  return new TextDecoder().decode(stdout).trimEnd().split("\n");
}

function querySet(
  name: string,
  queries: Queries,
  items: readonly string[],
): QuerySet {
  const missing = Object.values(queries).find((item) => !items.includes(item));
  if (missing) throw new Error(`${missing} is not listed in ${name}`);
  return { name, queries, items };
}

function countries(): string[] {
  const names = new Intl.DisplayNames("en", {
    type: "region",
    fallback: "none",
  });
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  const all = letters.flatMap((first) =>
    letters.flatMap((second) => names.of(first + second) ?? [])
  );
  return [...new Set(all)].sort();
}

function filesUnder(folder: URL): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory
      ? filesUnder(new URL(`${name}/`, folder)).map((path) => `${name}/${path}`)
      : name
  );
}

function filesOfNpm(): string[] {
  const manifest = `"npm:npm@10.9.2/package.json"`;
  const locate = `import _ from ${manifest} with { type: "json" };
    console.log(import.meta.resolve(${manifest}))`;
  const [url] = linesOf(Deno.execPath(), "eval", locate);
  return filesUnder(new URL(".", url)).sort();
}

export function heldOutSets(): QuerySet[] {
  const paths = filesOfNpm();
  const commands = [
    ...linesOf("git", "--list-cmds=builtins").map((name) => `git ${name}`),
    ...paths
      .flatMap((path) => path.match(/(?<=^lib\/commands\/).+(?=\.js$)/) ?? [])
      .map((name) => `npm ${name}`),
  ];
  return [
    querySet("branches", BRANCHES, BRANCH_NAMES),
    querySet("countries", COUNTRIES, countries()),
    querySet("commands", COMMANDS, commands),
    querySet("paths", PATHS, paths),
  ];
}

export function tuningSets(): QuerySet[] {
  const names =
    `import { npmHighImpact as names } from "npm:npm-high-impact@1.13.0";
    console.log(names.join("\\n"))`;
  const files = linesOf("git", "ls-tree", "-r", "--name-only", "e8f8872");
  return [
    querySet("zones", ZONES, Intl.supportedValuesOf("timeZone")),
    querySet("packages", PACKAGES, linesOf(Deno.execPath(), "eval", names)),
    querySet("files", FILES, files),
  ];
}
