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

/** A part of a flag word, which has one bit pattern for each value. A flag has two. */
class BitField implements Setting {
  readonly kind: "flag" | "size" | "delay";
  readonly max: number;
  readonly #smallest: number;
  readonly #offset: number;
  readonly #patterns: readonly number[];

  constructor(platform: Platform, readonly word: FlagWord, name: string) {
    const bits = platform.flags[word][name];
    const isFlag = typeof bits === "number";
    this.kind = isFlag ? "flag" : name === "CSIZE" ? "size" : "delay";
    this.#smallest = this.kind === "size" ? SMALLEST_CHARACTER : 0;
    this.#offset = wordOffset(platform, word);
    this.#patterns = isFlag ? [0, bits] : bits;
    this.max = this.#smallest + this.#patterns.length - 1;
  }

  get(struct: DataView): number {
    const word = struct.getUint32(this.#offset, true);
    return this.#smallest +
      this.#patterns.findLastIndex((bits) => (bits & ~word) === 0);
  }

  set(struct: DataView, value: number): void {
    const mask = this.#patterns.reduce((all, bits) => all | bits);
    setBits(struct, this.#offset, mask, this.#patterns[value - this.#smallest]);
  }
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
  if (word) return new BitField(platform, word, name);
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

const tables: Record<string, ReadonlyMap<string, Setting>> = {};

/** Every setting of a platform, by its C name. */
export function settingsOf(platform: Platform): ReadonlyMap<string, Setting> {
  return tables[platform.name] ??= new Map(
    namesOf(platform).map((name) => [name, settingOf(platform, name)]),
  );
}
