import { checkTypes, invalid } from "../../check.ts";
import { parseChord } from "../../decoder/chords.ts";
import type { Chord } from "../../decoder/types.ts";
import { InvalidValueError } from "../../errors.ts";
import { visible } from "../../screen/spans.ts";
import { isEqual, outlineOf } from "./equality.ts";

/** A choice with a value of its own, or with more than a label. */
export interface ChoiceObject<Value = unknown> {
  /** What the person sees, and what a filter matches. */
  readonly label: string;
  /**
   * Text to show in place of the label, with colours or lines of your own. A
   * value that is not a string is the program's own field, and is ignored.
   */
  // Programs both read it as a string and redeclare it, which no other type allows.
  // deno-lint-ignore no-explicit-any
  readonly display?: any;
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

/** A line of a menu that names the choices below it, and is no answer itself. */
export interface Heading {
  /** What the person sees. */
  readonly heading: string;
  /** In a {@linkcode multiSelect}, lets it tick all of those choices. */
  readonly selectable?: boolean;
}

/** The type that a choice resolves to. */
export type ValueOf<C> = C extends ChoiceObject<infer Value> ? Value
  : Exclude<C, Heading>;

/** Gives the choices for what has been typed. An outdated call is aborted. */
export type ChoiceSource<C = Choice | Heading> = (
  query: string,
  context: { signal: AbortSignal },
) => readonly C[] | Promise<readonly C[]>;

/** A choice or a heading, in one shape. */
export interface Item extends ChoiceObject {
  readonly isHeading?: boolean;
}

/** Whether the person may choose this item. */
export function isFree({ disabled, isHeading }: Item): boolean {
  return !disabled && !isHeading;
}

/** A tab in a label or a hint is white space. */
export function untabbed(text: string): string {
  return text.replaceAll("\t", " ");
}

/** A label or a hint as it is shown, with its controls as text. */
export function shownText(text: string): string {
  return visible(untabbed(text));
}

function itemOf(choice: Choice | Heading, hasGroups: boolean): Item {
  if (typeof choice === "string") return { label: choice, value: choice };
  const { label, heading } = (choice ?? {}) as Partial<ChoiceObject & Heading>;
  if (typeof label === "string" && "value" in choice) {
    // A program's own `isHeading` field must not make the choice a heading.
    return "isHeading" in choice ? { ...choice, isHeading: undefined } : choice;
  }
  if (typeof heading === "string") {
    checkTypes(choice as Heading, { selectable: "boolean" });
    const disabled = !hasGroups || !(choice as Heading).selectable;
    return { label: heading, value: Symbol(), disabled, isHeading: true };
  }
  throw invalid(
    "a choice",
    choice,
    "a string, { label, value } or { heading }",
  );
}

const FEW_LOOKUPS = 8;

/** A menu's choices, checked, and addressed by index. */
export class Choices {
  /** Items are only ever added, so an index stays valid. */
  readonly all: Item[] = [];
  readonly headings: number[] = [];
  /** Whether any item has a `display` to show in place of its label. */
  hasDisplays = false;
  readonly #hasGroups: boolean;
  readonly hotKeys: Map<string, number> = new Map();
  #byLabel?: Map<string, number[]>;
  #byValue?: Map<unknown, number[]>;
  #byOutline?: Map<string, number[]>;
  #lookups = 0;

  /** With `hasGroups`, a heading may be selectable. */
  constructor(choices: readonly (Choice | Heading)[], hasGroups = false) {
    if (!Array.isArray(choices)) throw invalid("choices", choices, "an array");
    this.#hasGroups = hasGroups;
    for (const choice of choices) this.add(choice);
  }

  add(choice: Choice | Heading): void {
    this.addItem(itemOf(choice, this.#hasGroups));
  }

  addItem(item: Item): void {
    const index = this.all.push(item) - 1;
    this.hasDisplays ||= typeof item.display === "string";
    if (item.isHeading) this.headings.push(index);
    if (item.key !== undefined) this.#addHotKey(item.key, index);
    this.#byLabel = undefined;
    this.#byValue = undefined;
    this.#byOutline = undefined;
  }

  /** The choices of an array. No more will come, so at least one must be enabled. */
  static fixed(
    array: readonly (Choice | Heading)[],
    hasGroups = false,
  ): Choices {
    if (!Array.isArray(array) || array.length === 0) {
      throw invalid(
        "choices",
        array,
        "an array that is not empty, a function or an async iterable",
      );
    }
    const choices = new Choices(array, hasGroups);
    if (choices.all.some(isFree)) return choices;
    throw new InvalidValueError(
      "Cannot show the menu: every choice is disabled. Enable at least one",
    );
  }

  /** What ticking an item ticks: itself or, for a heading, the choices under it. */
  membersOf(item: Item): readonly Item[] {
    if (!item.isHeading) return [item];
    const start = this.all.indexOf(item) + 1;
    let end = start;
    while (end < this.all.length && !this.all[end].isHeading) end++;
    return this.all.slice(start, end).filter(isFree);
  }

  /** The indexes of these values or of equal values, and the values that are missing. */
  find(values: readonly unknown[]): { indexes: number[]; missing: unknown[] } {
    const indexes = new Set<number>();
    const missing = values.filter((value) => {
      const index = this.#indexOf(value);
      if (index >= 0) indexes.add(index);
      return index < 0;
    });
    return { indexes: [...indexes].sort((a, b) => a - b), missing };
  }

  /**
   * The index here of an item from other `Choices`, or -1. With `trustsLabel`, a
   * unique label is enough.
   */
  locate(item: Item, trustsLabel: boolean): number {
    const { label, value, isHeading } = item;
    const { all } = this;
    this.#byLabel ??= this.#indexBy((each) => each.label);
    const named = this.#byLabel.get(label)?.filter((at) =>
      all[at].isHeading === isHeading
    );
    const index = named?.find((at) => all[at] === item) ??
      named?.find((at) => isEqual(all[at].value, value)) ??
      this.#indexOf(value);
    return index < 0 && trustsLabel && named?.length === 1 ? named[0] : index;
  }

  #indexOfSame(value: unknown): number {
    this.#lookups++;
    // Building a table pays only after a few look-ups.
    if (this.#lookups <= FEW_LOOKUPS) {
      return this.all.findIndex((item) =>
        item.value === value || Object.is(item.value, value)
      );
    }
    this.#byValue ??= this.#indexBy((item) => item.value);
    return this.#byValue.get(value)?.[0] ?? -1;
  }

  #indexOf(value: unknown): number {
    const { all } = this;
    const same = this.#indexOfSame(value);
    if (same >= 0 || typeof value !== "object") return same;
    this.#byOutline ??= this.#indexBy((item) => outlineOf(item.value));
    return this.#byOutline.get(outlineOf(value))
      ?.find((index) => isEqual(all[index].value, value)) ?? -1;
  }

  #indexBy<Field>(fieldOf: (item: Item) => Field): Map<Field, number[]> {
    return Map.groupBy(this.all.keys(), (index) => fieldOf(this.all[index]));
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
