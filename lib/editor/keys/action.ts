// The types that a keymap and the parser of an .inputrc share.

import { legacyChord } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import type { Stroke } from "../state.ts";
import type { Binding } from "./program_bindings.ts";

export type KeymapName = "emacs" | "vi-insert" | "vi-command";

/** What keys do: a binding, a macro, or what a key does in vi's normal mode. */
export type Action =
  | Binding
  | { readonly macro: readonly Stroke[] }
  | { readonly vi: string };

/** Key sequences that differ from xterm's usual ones, without their ESC. */
const VARIANT = /^(O[^P-S]|\W[[O].|\[([1478]~|\d[A-D]|[a-d]|.*[$^@]))/s;

/**
 * A key's id in an `.inputrc` keymap: its chord, or its bytes where readline
 * would tell them apart. `\eOD` is Left on some terminals, and people bind it
 * as Ctrl-Left on others.
 */
export function keyId(key: KeyEvent): string {
  const { sequence } = key;
  if (sequence[0] === "\x1b" && VARIANT.test(sequence.slice(1))) {
    return sequence;
  }
  const letter = sequence.endsWith("\b") ? "h" : sequence.endsWith("\n") && "j";
  return letter ? `ctrl+${key.alt ? "alt+" : ""}${letter}` : legacyChord(key);
}
