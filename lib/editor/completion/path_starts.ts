// Finds where a path begins in a line, although its spaces may be unquoted.

import { directoryOf, expandHome, resolve } from "../../paths.ts";
import { IS_WINDOWS, isGranted } from "../../runtime.ts";

/** A path may begin after white space or any of these, and may also contain them. */
const BREAKS = "\"'`=(";
/** Characters too common in paths to end one, whatever `wordBreaks` says. */
const IN_PATHS = /[\w.~/\\-]/g;
/** A path is taken to contain fewer breaks than this. */
const MOST_BREAKS = 16;

/** The places where a path may begin, from the left. */
export function startsIn(before: string, wordBreaks: string): number[] {
  const breaks = [...BREAKS, ...wordBreaks.replace(IN_PATHS, "")];
  const starts = [...before.matchAll(/[^\w]/gu)]
    .filter(([next]) => /\s/.test(next) || breaks.includes(next))
    .filter(({ index }) => IS_WINDOWS || before[index - 1] !== "\\")
    .map(({ 0: next, index }) => index + next.length);
  return [0, ...starts].slice(-MOST_BREAKS);
}

export function unescaped(typed: string): string {
  return IS_WINDOWS ? typed : typed.replaceAll("\\ ", " ");
}

/**
 * A folder's entries, or none if it is missing, unreadable or not granted to
 * the program.
 */
export function entriesOf(path: string): Deno.DirEntry[] {
  try {
    return isGranted({ name: "read", path }) ? [...Deno.readDirSync(path)] : [];
  } catch {
    return [];
  }
}

/** The names in a typed path's folder, and the path's last part. */
function readFolderOf(
  root: string,
  path: string,
): { names: string[]; last: string } {
  const directory = directoryOf(path);
  const folder = expandHome(directory);
  const entries = folder === undefined ? [] : entriesOf(resolve(root, folder));
  return {
    names: entries.map(({ name }) => name),
    last: path.slice(directory.length),
  };
}

/**
 * The starts to try next, when the text from `starts[0]` begins no file's name.
 * Once a path has gone into a folder, its later words must not be looked up in
 * the root.
 */
export function laterStarts(
  before: string,
  starts: number[],
  root: string,
): number[] {
  const [start, ...later] = starts;
  const upTo = (next: number): string =>
    unescaped(before.slice(start, next)).replace(/.$/su, "");
  const isWhole = (path: string): boolean => {
    const { names, last } = readFolderOf(root, path);
    return last === "" || names.includes(last);
  };
  const ends = [...later, Infinity];
  const first = ends.findIndex((next) =>
    directoryOf(unescaped(before.slice(start, next))) !== ""
  );
  if (first < 0) return later;
  const path = first < later.length ? upTo(later[first]) : before.slice(start);
  const hasBreaks = first > 0;
  const { names, last } = readFolderOf(root, path);
  // Words before the slash belong to the path only if they name a folder.
  if (hasBreaks && !isWhole(path.replace(/[\\/].*/s, ""))) return later;

  const beyond = later.slice(first);
  const end = beyond.findIndex((next) => isWhole(upTo(next)));
  if (end >= 0) return beyond.slice(end);
  const isOnePath = hasBreaks ||
    start === 0 && directoryOf(path) !== "/" ||
    /(^|[\s=(])["']$/.test(before.slice(0, start)) &&
      !before.includes(before[start - 1], start) ||
    names.some((name) => name.startsWith(`${last} `));
  if (isOnePath) return [];
  const word = beyond.findIndex((next) => /\s/.test(before[next - 1]));
  return word < 0 ? [] : beyond.slice(word);
}
