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

/** A key's chord, but with Ctrl-H and Ctrl-J told apart, as readline does. */
export function keyId(key: KeyEvent): string {
  const { sequence } = key;
  const letter = sequence.endsWith("\b") ? "h" : sequence.endsWith("\n") && "j";
  return letter ? `ctrl+${key.alt ? "alt+" : ""}${letter}` : plainChord(key);
}
