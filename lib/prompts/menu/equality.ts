// Finding a value among many by its contents, as for an `initial` read from a file.

import { builtin } from "../../runtime.ts";

/** How many parts of a value go into its outline, nearest first. */
const OUTLINED_PARTS = 64;

export function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b) || typeof a !== "object") return Object.is(a, b);
  return builtin<{ isDeepStrictEqual(a: unknown, b: unknown): boolean }>(
    "node:util",
  ).isDeepStrictEqual(a, b);
}

/** Text that is the same for equal values, and seldom for others. */
export function outlineOf(value: unknown): string {
  const parts = [value];
  let outline = "";
  for (const part of parts) {
    if (typeof part !== "object" || part === null) {
      outline += typeof part === "function" ? "," : `${String(part)},`;
      continue;
    }
    const room = OUTLINED_PARTS - parts.length;
    if (part instanceof Date || part instanceof URL) outline += part.toJSON();
    else if (Array.isArray(part)) parts.push(...part.slice(0, room));
    else {
      const names = Object.keys(part).sort().slice(0, room);
      parts.push(...names.map((name) => Reflect.get(part, name)));
    }
  }
  return outline;
}
