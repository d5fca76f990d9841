import { directoryOf, IS_WINDOWS, resolve, toPath } from "../../paths.ts";
import { expandHome } from "../../permissions.ts";
import type { Candidate, CompletionContext, Completions } from "../types.ts";
import { entriesOf, laterStarts, startsIn, unescaped } from "./path_starts.ts";

/** Options for {@linkcode completePaths}. */
export interface CompletePathsOptions {
  /** The folder that relative paths start from. By default the current one. */
  root?: string | URL;
  /** Which files to offer. Folders always are, since they lead to others. */
  filter?(path: string): boolean;
}

function isFolder(path: string, entry: Deno.DirEntry): boolean {
  if (!entry.isSymlink) return entry.isDirectory;
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

function candidatesFor(
  typed: string,
  root: string,
  ignoreCase: boolean,
  filter: CompletePathsOptions["filter"],
): Candidate[] {
  if (typed === "~") return expandHome(typed) ? [{ value: "~/" }] : [];
  const directory = directoryOf(typed);
  const expanded = expandHome(directory);
  if (expanded === undefined) return [];
  const folder = resolve(root, expanded);
  const spell = (name: string): string =>
    (ignoreCase ? name.toLowerCase() : name).normalize();
  const begun = spell(typed.slice(directory.length));
  return entriesOf(folder)
    .filter(({ name }) => spell(name).startsWith(begun))
    .filter(({ name }) => begun !== "" || !name.startsWith("."))
    .flatMap((entry) => {
      const path = folder + entry.name;
      if (isFolder(path, entry)) return `${entry.name}/`;
      return filter?.(path) ?? true ? entry.name : [];
    })
    .sort()
    .map((label) => ({ value: directory + label, label }));
}

/**
 * A `complete` function for the names of files and folders. Names with spaces
 * are inserted as they are, unless the person has begun to escape them. It reads
 * only what permissions already allow.
 *
 * @example
 * ```ts
 * import { completePaths, text } from "@ttykit/ttykit";
 *
 * const file = await text("Script", {
 *   complete: completePaths({ filter: (path) => path.endsWith(".ts") }),
 * });
 * ```
 */
export function completePaths(
  { root, filter }: CompletePathsOptions = {},
): (word: string, line: CompletionContext) => Completions<Candidate> {
  const base = root === undefined ? "." : toPath("root", root);
  return (_, { text, cursor, wordBreaks = "", ignoreCase = IS_WINDOWS }) => {
    const before = text.slice(0, cursor);
    // The longest text that begins a name wins, so spaces need no quoting.
    for (
      let starts = startsIn(before, wordBreaks);
      starts.length > 0;
      starts = laterStarts(before, starts, base)
    ) {
      const [start] = starts;
      const path = unescaped(before.slice(start));
      const isEscaped = path !== before.slice(start);
      const candidates = candidatesFor(path, base, ignoreCase, filter)
        .map((each) =>
          isEscaped
            ? { ...each, value: each.value.replaceAll(" ", "\\ ") }
            : each
        );
      if (candidates.length > 0) return { start, candidates };
    }
    return [];
  };
}
