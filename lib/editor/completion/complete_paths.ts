import { directoryOf, IS_WINDOWS, resolve, toPath } from "../../paths.ts";
import { expandHome, isGranted } from "../../permissions.ts";
import type { Candidate, CompletionContext, Completions } from "../types.ts";

/** Options for {@linkcode completePaths}. */
export interface CompletePathsOptions {
  /** The folder that relative paths start from. By default the current one. */
  root?: string | URL;
  /** Which files to offer. Folders always are, since they lead to others. */
  filter?(path: string): boolean;
}

/** A path may begin after any of these, or have them in it. */
const BREAKS = /[\s"'`=(]/g;
/** No name has more of them than this. */
const MOST_BREAKS = 16;

function isFolder(path: string, entry: Deno.DirEntry): boolean {
  if (!entry.isSymlink) return entry.isDirectory;
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** Nothing, if it is missing, unreadable, or not granted to the program. */
function entriesOf(path: string): Deno.DirEntry[] {
  try {
    return isGranted({ name: "read", path }) ? [...Deno.readDirSync(path)] : [];
  } catch {
    return [];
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
  return (_, { text, cursor, ignoreCase = IS_WINDOWS }) => {
    const before = text.slice(0, cursor);
    const starts = [...before.matchAll(BREAKS)]
      .filter(({ index }) => IS_WINDOWS || before[index - 1] !== "\\")
      .map(({ index }) => index + 1);
    // The longest text that begins a name wins, so spaces need no quoting.
    for (const start of [0, ...starts].slice(-MOST_BREAKS)) {
      const typed = before.slice(start);
      const isEscaped = !IS_WINDOWS && typed.includes("\\ ");
      const path = isEscaped ? typed.replaceAll("\\ ", " ") : typed;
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
