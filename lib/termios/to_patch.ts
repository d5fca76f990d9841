import { checkInteger, invalid } from "../check.ts";
import type { Attributes, Patch } from "./attributes.ts";
import { type Setting, SMALLEST_CHARACTER } from "./settings.ts";
import type { TermiosChanges } from "./types.ts";

const GROUPS =
  "flags, chars, delays, characterSize, min, time, speed, inputSpeed, outputSpeed";

function parseChar(name: string, value: unknown, disabled: number): number {
  if (value === null) return disabled;
  if (typeof value === "number") return checkInteger(name, value, 0, 0xff);
  if (typeof value === "string") {
    if (value === "^?") return 0x7f;
    if (/^\^[@-_a-z]$/.test(value)) return value.charCodeAt(1) & 0x1f;
    if (value.length === 1 && value < "\x80") return value.charCodeAt(0);
  }
  throw invalid(
    name,
    value,
    'caret notation such as "^B", one ASCII character, a byte, or null',
  );
}

/** The defined entries of a group. Throws for a name that the platform lacks. */
function entriesOf(
  base: Attributes,
  kind: Setting["kind"],
  group: object = {},
): [string, unknown][] {
  const entries = Object.entries(group).filter(([, v]) => v !== undefined);
  for (const [name] of entries) {
    if (base.settings.get(name)?.kind === kind) continue;
    const known = [...base.settings].filter(([, other]) => other.kind === kind);
    const names = known.map(([other]) => other).join(", ") || "none";
    const noun = kind === "char" ? "special character" : kind;
    const { name: system } = base.platform;
    throw invalid(`a ${noun}`, name, `one that ${system} has (${names})`);
  }
  return entries;
}

/** Checks changes against the platform of `base`, and flattens them. */
export function toPatch(base: Attributes, changes: TermiosChanges): Patch {
  for (const group of Object.keys(changes)) {
    if (GROUPS.split(", ").includes(group)) continue;
    throw invalid("a change to termios", group, `one of ${GROUPS}`);
  }
  const patch: Record<string, number> = {};
  for (const [name, on] of entriesOf(base, "flag", changes.flags)) {
    if (typeof on !== "boolean") throw invalid(name, on, "true or false");
    patch[name] = Number(on);
  }
  for (const [name, value] of entriesOf(base, "char", changes.chars)) {
    patch[name] = parseChar(name, value, base.disabled);
  }
  for (const [name, style] of entriesOf(base, "delay", changes.delays)) {
    patch[name] = checkInteger(name, style, 0, base.settings.get(name)!.max);
  }

  const { characterSize: size, min, time, speed } = changes;
  if (size !== undefined) {
    patch.CSIZE = checkInteger("characterSize", size, SMALLEST_CHARACTER, 8);
  }
  if (min !== undefined) patch.MIN = checkInteger("MIN", min, 0, 0xff);
  if (time !== undefined) patch.TIME = checkInteger("TIME", time, 0, 0xff);

  const fastest = base.settings.get("OSPEED")!.max;
  const { inputSpeed = speed, outputSpeed = speed } = changes;
  if (outputSpeed !== undefined) {
    patch.OSPEED = checkInteger("a speed", outputSpeed, 0, fastest);
    // Keep the input speed, which on Linux would otherwise follow the output speed.
    patch.ISPEED = base.get("ISPEED");
  }
  if (inputSpeed !== undefined) {
    patch.ISPEED = checkInteger("a speed", inputSpeed, 0, fastest);
  }
  return patch;
}
