import { IS_WINDOWS } from "../../runtime.ts";
import { directoryOf, expandHome, resolve, toPath } from "../../paths.ts";
import type { Candidate, CompletionContext, Completions } from "../types.ts";
import { entriesOf, laterStarts, startsIn, unescaped } from "./path_starts.ts";

/** Options for {@linkcode completePaths}. */
export interface CompletePathsOptions {
  /** The folder that relative paths start from. By default the current one. */
  root?: string | URL;
  /** Which files to offer. Folders are always offered, since they lead to more files. */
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
  { ignoreCase = IS_WINDOWS, mapCase, matchHidden, unmarked }:
    CompletionContext,
  filter: CompletePathsOptions["filter"],
): Candidate[] {
  if (typed === "~") return expandHome(typed) ? [{ value: "~/" }] : [];
  const directory = directoryOf(typed);
  const expanded = expandHome(directory);
  if (expanded === undefined) return [];
  const folder = resolve(root, expanded);
  const spell = (name: string): string => {
    const mapped = mapCase ? name.replaceAll("_", "-") : name;
    return (ignoreCase ? mapped.toLowerCase() : mapped).normalize();
  };
  const begun = spell(typed.slice(directory.length));
  return entriesOf(folder)
    .filter(({ name }) => spell(name).startsWith(begun))
    .filter(({ name }) => matchHidden || begun !== "" || !name.startsWith("."))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap((entry) => {
      const { name, isSymlink } = entry;
      const path = folder + name;
      const value = directory + name;
      if (!isFolder(path, entry)) {
        return filter?.(path) ?? true ? { value, label: name } : [];
      }
      if (unmarked === "all") return { value, label: name };
      // As in readline, a link whose whole name is typed gets its slash after all.
      const isBare = unmarked === "links" && isSymlink && value !== typed;
      return { value: isBare ? value : `${value}/`, label: `${name}/` };
    });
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
  return (_, line) => {
    const { text, cursor, wordBreaks = "" } = line;
    const before = text.slice(0, cursor);
    // The longest text that begins a file's name wins, so spaces need no quoting.
    for (
      let starts = startsIn(before, wordBreaks);
      starts.length > 0;
      starts = laterStarts(before, starts, base)
    ) {
      const [start] = starts;
      const path = unescaped(before.slice(start));
      const isEscaped = path !== before.slice(start);
      const candidates = candidatesFor(path, base, line, filter)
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
