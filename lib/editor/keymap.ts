import type { SpecialChars } from "../backend/backend.ts";
import { plainByte, plainChord } from "../decoder/chords.ts";
import type { KeyEvent } from "../decoder/types.ts";
import type { CommandName } from "./bindings.ts";
import type { Inputrc } from "./inputrc/inputrc.ts";
import type { Stroke } from "./state.ts";
import type { Binding } from "./types.ts";

export type KeymapName = "emacs" | "vi-insert" | "vi-command";

/** What keys do: a binding, a macro, or what a key does in vi's normal mode. */
export type Action =
  | Binding
  | { readonly macro: readonly Stroke[] }
  | { readonly vi: string };

/** ctrl+h, i, j, m and [ differ from their twins only on enhanced keyboards. */
const DEFAULT_KEYS: Partial<Record<CommandName, readonly string[]>> = {
  "beginning-of-line": ["ctrl+a", "home"],
  "end-of-line": ["ctrl+e", "end"],
  "forward-char": ["ctrl+f", "right"],
  "backward-char": ["ctrl+b", "left"],
  // iTerm2 reports Alt with the bit that others use for Super.
  "forward-word": ["alt+f", "ctrl+right", "alt+right", "super+right"],
  "backward-word": ["alt+b", "ctrl+left", "alt+left", "super+left"],
  "character-search": ["ctrl+]"],
  "character-search-backward": ["ctrl+alt+]"],
  "quoted-insert": ["ctrl+v", "ctrl+q"],
  "tab-insert": ["alt+tab"],
  "insert-newline": ["alt+enter", "shift+enter"],
  "accept-line": ["enter", "ctrl+enter", "ctrl+j", "ctrl+m"],
  "delete-char": ["ctrl+d", "delete"],
  "backward-delete-char": ["backspace", "shift+backspace", "ctrl+h"],
  "delete-horizontal-space": ["alt+\\"],
  "transpose-chars": ["ctrl+t"],
  "transpose-words": ["alt+t"],
  "upcase-word": ["alt+u"],
  "downcase-word": ["alt+l"],
  "capitalize-word": ["alt+c"],
  "kill-line": ["ctrl+k"],
  "backward-kill-line": ["ctrl+x backspace"],
  "unix-line-discard": ["ctrl+u"],
  "kill-word": ["alt+d", "ctrl+delete"],
  "backward-kill-word": ["alt+backspace", "ctrl+backspace"],
  "unix-word-rubout": ["ctrl+w"],
  "yank": ["ctrl+y"],
  "yank-pop": ["alt+y"],
  "yank-last-arg": ["alt+.", "alt+_"],
  "undo": ["ctrl+_", "ctrl+/", "ctrl+-", "ctrl+x ctrl+u"],
  "redo": ["ctrl+alt+_", "ctrl+^", "ctrl+shift+z"],
  "revert-line": ["alt+r"],
  "digit-argument": [..."0123456789-"].map((digit) => `alt+${digit}`),
  "abort": ["ctrl+g", "escape", "ctrl+["],
  "clear-screen": ["ctrl+l"],
  "up-line-or-history": ["ctrl+p", "up"],
  "down-line-or-history": ["ctrl+n", "down"],
  "beginning-of-history": ["alt+<"],
  "end-of-history": ["alt+>"],
  "history-search-backward": ["pageup", "alt+p"],
  "history-search-forward": ["pagedown", "alt+n"],
  "reverse-search-history": ["ctrl+r"],
  "forward-search-history": ["ctrl+s"],
  "complete": ["tab", "ctrl+i"],
  "menu-complete-backward": ["shift+tab"],
  "possible-completions": ["alt+?", "alt+="],
  "insert-completions": ["alt+*"],
  "set-mark": ["ctrl+space", "ctrl+@", "alt+space"],
  "exchange-point-and-mark": ["ctrl+x ctrl+x"],
  "yank-nth-arg": ["ctrl+alt+y"],
  "insert-comment": ["alt+#"],
  "operate-and-get-next": ["ctrl+o"],
  "overwrite-mode": ["insert"],
  "start-kbd-macro": ["ctrl+x ("],
  "end-kbd-macro": ["ctrl+x )"],
  "call-last-kbd-macro": ["ctrl+x e"],
  "edit-and-execute-command": ["ctrl+x ctrl+e"],
};

const TERMINAL_CHARS = {
  ERASE: "backward-delete-char",
  KILL: "unix-line-discard",
  WERASE: "unix-word-rubout",
  LNEXT: "quoted-insert",
} as const;

/** What vi has in place of the commands of the same keys. */
const IN_VI: Partial<Record<CommandName, CommandName>> = {
  "unix-word-rubout": "vi-unix-word-rubout",
};

const DEFAULTS = new Map(
  Object.entries(DEFAULT_KEYS).flatMap(([command, chords]) =>
    chords.map((chord) => [chord, command as CommandName])
  ),
);

/** A key's chord, but with Ctrl-H and Ctrl-J told apart, as readline does. */
export function keyId(key: KeyEvent): string {
  const { sequence } = key;
  const letter = sequence.endsWith("\b") ? "h" : sequence.endsWith("\n") && "j";
  return letter ? `ctrl+${key.alt ? "alt+" : ""}${letter}` : plainChord(key);
}

function spell(
  keys: readonly KeyEvent[],
  idOf: (key: KeyEvent) => string,
): string {
  return keys.length === 1 ? idOf(keys[0]) : keys.map(idOf).join(" ");
}

function prefixesOf(sequences: Iterable<string>): Set<string> {
  return new Set(
    [...sequences].flatMap((chords) =>
      [...chords.matchAll(/ /g)].map(({ index }) => chords.slice(0, index))
    ),
  );
}

/** The program's bindings, then the person's `stty` and `.inputrc`, then ours. */
export class Keymap {
  readonly #name: KeymapName;
  readonly #own: ReadonlyMap<string, Binding>;
  readonly #personal: ReadonlyMap<string, Action>;
  readonly #byByte = new Map<number | null | undefined, CommandName>();
  readonly #prefixes: Set<string>;
  readonly #personalPrefixes: Set<string>;
  readonly #eof: number | null;

  constructor(
    name: KeymapName,
    own: ReadonlyMap<string, Binding>,
    chars: SpecialChars,
    inputrc?: Inputrc,
  ) {
    this.#name = name;
    this.#own = own;
    this.#personal = inputrc?.keymaps[name] ?? new Map();
    this.#eof = chars.EOF;
    if (inputrc?.variables["bind-tty-special-chars"] ?? true) {
      for (const [char, command] of Object.entries(TERMINAL_CHARS)) {
        this.#byByte.set(chars[char as keyof SpecialChars], command);
      }
    }
    this.#prefixes = prefixesOf([...DEFAULTS.keys(), ...own.keys()]);
    this.#personalPrefixes = prefixesOf(this.#personal.keys());
  }

  /** Whether the program has bound this key. */
  isOwn(key: KeyEvent): boolean {
    return this.#own.has(plainChord(key));
  }

  /** Whether the program or the person has. */
  isBound(key: KeyEvent): boolean {
    return this.isOwn(key) || this.#personal.has(keyId(key));
  }

  isEndOfFile(key: KeyEvent): boolean {
    return plainByte(key) === this.#eof && !this.isOwn(key);
  }

  /** Whether more keys may follow these. */
  isPrefix(keys: readonly KeyEvent[]): boolean {
    const chords = spell(keys, plainChord);
    const ids = spell(keys, keyId);
    if (this.#own.has(chords)) return false;
    return this.#personalPrefixes.has(ids) ||
      this.#prefixes.has(chords) && !this.#personal.has(ids);
  }

  find(keys: readonly KeyEvent[]): Action | undefined {
    const chords = spell(keys, plainChord);
    if (this.#own.has(chords)) return this.#own.get(chords);
    const personal = this.#personal.get(spell(keys, keyId));
    const key = keys.length === 1 ? keys[0] : undefined;
    // As in readline, only a macro wins over the person's ERASE or KILL.
    const special = key && this.#byByte.get(plainByte(key));
    if (personal !== undefined && (!special || typeof personal === "object")) {
      return personal;
    }
    const usual = special ?? DEFAULTS.get(chords);
    if (this.#name === "emacs" || !key) {
      return usual ?? (key?.text ? "self-insert" : undefined);
    }
    return this.#findInVi(key, usual);
  }

  #findInVi(key: KeyEvent, usual?: CommandName): Action | undefined {
    const chord = plainChord(key);
    if (this.#name === "vi-command" && (key.text || chord === "backspace")) {
      return { vi: key.text || "h" };
    }
    if (chord === "escape" || chord === "ctrl+[") return "vi-movement-mode";
    if (plainByte(key) === this.#eof) return "vi-eof-maybe";
    if (usual) return IN_VI[usual] ?? usual;
    return key.text ? "self-insert" : undefined;
  }
}
