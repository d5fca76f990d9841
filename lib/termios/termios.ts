// A terminal's settings as a value. Nothing in this folder touches a device.

import { platform } from "../../ffi/platform.ts";
import { invalid } from "../check.ts";
import type { Attributes } from "./attributes.ts";
import { sane } from "./presets.ts";
import type { Setting } from "./settings.ts";
import { formatReadable, formatSaved, parseSaved } from "./stty.ts";
import { toPatch } from "./to_patch.ts";
import type { Chars, Delays, Flags, TermiosChanges } from "./types.ts";

// Set inside the class, so that the raw struct stays out of its public face.
export let toTermios: (attributes: Attributes) => Termios;
export let attributesOf: (termios: Termios) => Attributes;

function collect<Group>(
  attributes: Attributes,
  kind: Setting["kind"],
  valueOf: (name: string) => unknown,
): Group {
  const entries = [...attributes.settings]
    .filter(([, setting]) => setting.kind === kind)
    .map(([name]) => [name, valueOf(name)]);
  return Object.freeze(Object.fromEntries(entries));
}

/**
 * A terminal's settings, as an immutable value.
 *
 * @example
 * ```ts
 * import { Terminal } from "@ttykit/ttykit";
 *
 * using terminal = Terminal.open();
 * const saved = terminal.getAttributes();
 * terminal.setAttributes(saved.with({ chars: { EOF: "^G" } }));
 * terminal.setAttributes(saved);
 * ```
 */
export class Termios {
  readonly #attributes: Attributes;
  /** Every flag that the platform has. */
  readonly flags: Flags;
  /** Every special character that the platform has. */
  readonly chars: Chars;
  /** The output delay styles. */
  readonly delays: Delays;
  /** Bits in a character, 5 to 8. */
  readonly characterSize: number;
  /** Without `ICANON`, the bytes that a read waits for. */
  readonly min: number;
  /** Without `ICANON`, a read's timer in tenths of a second. */
  readonly time: number;
  /** The input speed in baud, or 0 if not known. */
  readonly inputSpeed: number;
  /** The output speed in baud, or 0 if not known. */
  readonly outputSpeed: number;

  static {
    toTermios = (attributes) => new Termios(attributes);
    attributesOf = (termios) => {
      if (termios instanceof Termios) return termios.#attributes;
      throw invalid("settings", termios, "a Termios, as from getAttributes()");
    };
  }

  private constructor(attributes: Attributes) {
    const get = (name: string): number => attributes.get(name);
    this.#attributes = attributes;
    this.flags = collect(attributes, "flag", (name) => get(name) === 1);
    this.chars = collect(attributes, "char", (name) => attributes.char(name));
    this.delays = collect(attributes, "delay", get);
    this.characterSize = get("CSIZE");
    this.min = get("MIN");
    this.time = get("TIME");
    this.inputSpeed = attributes.speed("ISPEED");
    this.outputSpeed = attributes.speed("OSPEED");
    Object.freeze(this);
  }

  /** Reads what {@linkcode Termios.toSaved} or GNU `stty -g` printed. */
  static parse(saved: string): Termios {
    return new Termios(parseSaved(platform(), saved));
  }

  /** A copy with some settings changed. */
  with(changes: TermiosChanges): Termios {
    const patch = toPatch(this.#attributes, changes);
    return new Termios(this.#attributes.patched(patch));
  }

  /** A copy with the everyday settings that `stty sane` gives. */
  sane(): Termios {
    const patch = sane(this.#attributes.disabled);
    return new Termios(this.#attributes.patched(patch));
  }

  /** The format of GNU `stty -g`. */
  toSaved(): string {
    return formatSaved(this.#attributes);
  }

  /** The settings in the words of `stty -a`. */
  toString(): string {
    return formatReadable(this.#attributes);
  }
}
