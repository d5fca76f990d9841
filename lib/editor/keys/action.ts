// The terms that a keymap and the reader of an .inputrc share.

import { plainChord } from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import type { Stroke } from "../state.ts";
import type { Binding } from "./program_bindings.ts";

export type KeymapName = "emacs" | "vi-insert" | "vi-command";

/** What keys do: a binding, a macro, or what a key does in vi's normal mode. */
export type Action =
  | Binding
  | { readonly macro: readonly Stroke[] }
  | { readonly vi: string };

/** What follows ESC where a terminal sends a key otherwise than xterm does. */
const VARIANT = /^(O[^P-S]|\W[[O].|\[([1478]~|\d[A-D]|[a-d]|.*[$^@]))/s;

/**
 * A key's chord, but told apart where readline, which sees bytes, would: `\eOD`
 * is Left on one terminal, and people bind it for another's Ctrl-Left.
 */
export function keyId(key: KeyEvent): string {
  const { sequence } = key;
  if (sequence[0] === "\x1b" && VARIANT.test(sequence.slice(1))) {
    return sequence;
  }
  const letter = sequence.endsWith("\b") ? "h" : sequence.endsWith("\n") && "j";
  return letter ? `ctrl+${key.alt ? "alt+" : ""}${letter}` : plainChord(key);
}
