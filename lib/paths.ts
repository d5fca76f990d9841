import { invalid } from "./check.ts";
import { grantedVariable, IS_WINDOWS } from "./runtime.ts";

const LAST_PART = IS_WINDOWS ? /[^\\/]*$/ : /[^/]*$/;
const ROOTED = IS_WINDOWS ? /^([a-z]:)?[\\/]/i : /^\//;

/** All of a path up to its last part, with the separator. */
export function directoryOf(path: string): string {
  return path.replace(LAST_PART, "");
}

export function resolve(base: string, path: string): string {
  return ROOTED.test(path) ? path : `${base}/${path}`;
}

/** An absolute path, so that a later `Deno.chdir` does not change its meaning. */
export function toPath(name: string, given: string | URL): string {
  if (given instanceof URL && given.protocol === "file:") {
    const path = decodeURIComponent(given.pathname);
    if (!IS_WINDOWS) return path;
    return given.host ? `//${given.host}${path}` : path.slice(1);
  }
  if (typeof given !== "string" || given === "") {
    throw invalid(name, given, "a path or a file URL");
  }
  return ROOTED.test(given) ? given : resolve(Deno.cwd(), given);
}

/** A path with the home directory for its "~", or none if that is not known. */
export function expandHome(path: string): string | undefined {
  if (!/^~($|[\\/])/.test(path)) return path;
  const home = grantedVariable("HOME") || grantedVariable("USERPROFILE");
  return home ? home + path.slice(1) : undefined;
}
