import type { FlagWord, Platform } from "../../ffi/table.ts";

/** One named part of `struct termios`, read and written as a number. */
export interface Setting {
  readonly kind: "flag" | "size" | "delay" | "char" | "count" | "speed";
  /** The flag word that it lives in, if any. */
  readonly word?: FlagWord;
  readonly max: number;
  get(struct: DataView): number;
  set(struct: DataView, value: number): void;
}

/** In the order of `struct termios`. */
export const FLAG_WORDS = ["input", "output", "control", "local"] as const;

export const SMALLEST_CHARACTER = 5;

export function wordOffset(platform: Platform, word: FlagWord): number {
  return FLAG_WORDS.indexOf(word) * platform.struct.flagSize;
}

function setBits(
  struct: DataView,
  offset: number,
  mask: number,
  bits: number,
): void {
  struct.setUint32(offset, struct.getUint32(offset, true) & ~mask | bits, true);
}

/**
 * A field whose values, from `first` up, are these bit patterns. A flag is a
 * field of two.
 */
function bitField(
  offset: number,
  values: readonly number[],
  first: number,
): Pick<Setting, "max" | "get" | "set"> {
  const mask = values.reduce((all, bits) => all | bits);
  return {
    max: first + values.length - 1,
    get(struct: DataView): number {
      const word = struct.getUint32(offset, true);
      return first + values.findLastIndex((bits) => (bits & ~word) === 0);
    },
    set: (struct, value) =>
      setBits(struct, offset, mask, values[value - first]),
  };
}

function plainSpeed(offset: number): Setting {
  return {
    kind: "speed",
    max: 0x7fffffff,
    get: (struct) => struct.getUint32(offset, true),
    set: (struct, baud) => struct.setUint32(offset, baud, true),
  };
}

function speeds(platform: Platform): [output: Setting, input: Setting] {
  const plainOutput = plainSpeed(platform.struct.outputSpeed);
  const plainInput = plainSpeed(platform.struct.inputSpeed);
  if (!platform.speedCodes) return [plainOutput, plainInput];

  const { mask, inputShift, byBaud, other } = platform.speedCodes;
  const offset = wordOffset(platform, "control");
  const codeAt = (struct: DataView, shift: number): number =>
    struct.getUint32(offset, true) >>> shift & mask;
  const baudOf = (code: number, plain: Setting, struct: DataView): number =>
    code === other
      ? plain.get(struct)
      : Number(Object.entries(byBaud).find((entry) => entry[1] === code)![0]);
  const output: Setting = {
    ...plainOutput,
    get: (struct) => baudOf(codeAt(struct, 0), plainOutput, struct),
    set(struct: DataView, baud: number): void {
      setBits(struct, offset, mask, byBaud[baud] ?? other);
      if (!(baud in byBaud)) plainOutput.set(struct, baud);
    },
  };
  // An input code of zero means "as the output".
  const input: Setting = {
    ...plainInput,
    get(struct: DataView): number {
      const code = codeAt(struct, inputShift);
      return code ? baudOf(code, plainInput, struct) : output.get(struct);
    },
    set(struct: DataView, baud: number): void {
      const code = baud === output.get(struct) ? 0 : byBaud[baud] ?? other;
      setBits(struct, offset, mask << inputShift, code << inputShift);
      if (code === other) plainInput.set(struct, baud);
    },
  };
  return [output, input];
}

function flagSetting(
  platform: Platform,
  word: FlagWord,
  name: string,
): Setting {
  const bits = platform.flags[word][name];
  const isFlag = typeof bits === "number";
  const kind = isFlag ? "flag" : name === "CSIZE" ? "size" : "delay";
  const first = kind === "size" ? SMALLEST_CHARACTER : 0;
  const values = isFlag ? [0, bits] : bits;
  return { kind, word, ...bitField(wordOffset(platform, word), values, first) };
}

function charSetting(platform: Platform, name: string): Setting {
  const offset = platform.struct.chars + platform.chars[name];
  return {
    kind: name === "MIN" || name === "TIME" ? "count" : "char",
    max: 0xff,
    get: (struct) => struct.getUint8(offset),
    set: (struct, value) => struct.setUint8(offset, value),
  };
}

function describe(platform: Platform, name: string): Setting {
  const word = FLAG_WORDS.find((word) => name in platform.flags[word]);
  if (word) return flagSetting(platform, word, name);
  if (name in platform.chars) return charSetting(platform, name);
  return speeds(platform)[name === "OSPEED" ? 0 : 1];
}

/** The C names of a platform's settings, in the order in which they must be set. */
export function namesOf({ flags, chars }: Platform): string[] {
  return [...FLAG_WORDS.map((word) => flags[word]), chars]
    .flatMap(Object.keys).concat("OSPEED", "ISPEED");
}

const described: Record<string, Record<string, Setting>> = {};

/** The setting for one of those names. It is made on demand, as prompts need few. */
export function settingOf(platform: Platform, name: string): Setting {
  return (described[platform.name] ??= {})[name] ??= describe(platform, name);
}
