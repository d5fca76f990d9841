import { invalid } from "../../check.ts";
import { InvalidValueError } from "../../errors.ts";
import { parseChord } from "../../decoder/chords.ts";
import type { Chord } from "../../decoder/types.ts";

/** A choice with a value of its own, or with more than a label. */
export interface ChoiceObject<Value = unknown> {
  /** What the person sees. */
  readonly label: string;
  /** What the call resolves to. */
  readonly value: Value;
  /** A key that picks it at once, or in {@linkcode multiSelect} toggles it. */
  readonly key?: Chord;
  /** Dim text beside the label. */
  readonly hint?: string;
  /** Shows it, but does not let it be chosen. */
  readonly disabled?: boolean;
}

/** One entry of a menu. A string is its own label and value. */
export type Choice<Value = unknown> = string | ChoiceObject<Value>;

/** The type that a choice resolves to. */
export type ValueOf<C> = C extends ChoiceObject<infer Value> ? Value : C;

/** Letters that Unicode does not take apart into a base and an accent. */
const UNDECOMPOSED: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ħ: "h",
  ı: "i",
  ς: "σ",
};

/** Text without case or accents. */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text.normalize("NFKD").toLowerCase()
    .replace(/[\p{M}&&\p{Diacritic}]/gv, "")
    .replace(/[ßæœøłđħıς]/g, (letter) => UNDECOMPOSED[letter]);
}

/** A menu's choices, checked, and addressed by index. */
export class Choices {
  readonly all: readonly ChoiceObject[];
  readonly hotKeys: Map<string, number> = new Map();

  constructor(choices: readonly Choice[]) {
    if (!Array.isArray(choices) || choices.length === 0) {
      throw invalid("choices", choices, "an array that is not empty");
    }
    this.all = choices.map((choice: Choice) => {
      if (typeof choice === "string") return { label: choice, value: choice };
      if (typeof choice?.label === "string" && "value" in choice) return choice;
      throw invalid("a choice", choice, "a string or { label, value }");
    });
    this.all.forEach(({ key }, index) => {
      if (key !== undefined) this.#addHotKey(key, index);
    });
    if (this.all.every(({ disabled }) => disabled)) {
      throw new InvalidValueError(
        "Cannot show the menu: every choice is disabled. Enable at least one",
      );
    }
  }

  /** The indexes of the choices with these values, which must all be there. */
  indexesOf(values: readonly unknown[]): number[] {
    const missing = new Set(values);
    const indexes = [...this.all.keys()]
      .filter((index) => missing.delete(this.all[index].value));
    if (missing.size === 0) return indexes;
    throw invalid(
      "initial",
      [...missing][0],
      "the value of one of the choices",
    );
  }

  #addHotKey(key: string, index: number): void {
    const chord = parseChord(key);
    const taken = this.hotKeys.get(chord);
    if (taken !== undefined) {
      const { label } = this.all[taken];
      const expected = `a key of its own, but ${
        Deno.inspect(label)
      } has it too`;
      throw invalid(
        `the hot key of ${Deno.inspect(this.all[index].label)}`,
        key,
        expected,
      );
    }
    this.hotKeys.set(chord, index);
  }
}
