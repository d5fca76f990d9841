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

/** Settings by their C names, in the order in which they must be set. */
export type SettingTable = ReadonlyMap<string, Setting>;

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

function describe(platform: Platform): SettingTable {
  const settings = new Map<string, Setting>();
  for (const word of FLAG_WORDS) {
    for (const name of Object.keys(platform.flags[word])) {
      settings.set(name, new BitField(platform, word, name));
    }
  }
  for (const name of Object.keys(platform.chars)) {
    settings.set(name, charSetting(platform, name));
  }
  const [output, input] = speeds(platform);
  return settings.set("OSPEED", output).set("ISPEED", input);
}

const tables = new Map<Platform, SettingTable>();

/** Every setting of a platform. */
export function settingsOf(platform: Platform): SettingTable {
  if (!tables.has(platform)) tables.set(platform, describe(platform));
  return tables.get(platform)!;
}
