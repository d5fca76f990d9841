import { invalid, lookUp } from "../check.ts";
import { parseChord, plainByte, plainChord } from "../decoder/chords.ts";
import type { KeyEvent } from "../decoder/types.ts";
import type { Attributes } from "../termios/attributes.ts";
import { COMPLETION } from "./completion.ts";
import { EDITING } from "./emacs/editing.ts";
import { KILLING } from "./emacs/killing.ts";
import { RECALL } from "./history/recall.ts";
import type { Command } from "./state.ts";
import type { Binding, CommandName, LineEditorOptions } from "./types.ts";
import { VI } from "./vi/vi.ts";

export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  ...EDITING,
  ...KILLING,
  ...RECALL,
  ...COMPLETION,
  ...VI,
};

/** ctrl+h, i, j, m and [ differ from their twins only on enhanced keyboards. */
const DEFAULT_KEYS: Partial<Record<CommandName, readonly string[]>> = {
  "beginning-of-line": ["ctrl+a", "home"],
  "end-of-line": ["ctrl+e", "end"],
  "forward-char": ["ctrl+f", "right"],
  "backward-char": ["ctrl+b", "left"],
  "forward-word": ["alt+f", "ctrl+right", "alt+right"],
  "backward-word": ["alt+b", "ctrl+left", "alt+left"],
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
};

const TERMINAL_CHARS: Readonly<Record<string, CommandName>> = {
  ERASE: "backward-delete-char",
  KILL: "unix-line-discard",
  WERASE: "unix-word-rubout",
  LNEXT: "quoted-insert",
};

/** The application's bindings, checked, by chords as events spell them. */
export function parseBindings(
  { bindings = {} }: LineEditorOptions,
): Map<string, Binding> {
  const parsed = new Map<string, Binding>();
  for (const [chords, binding] of Object.entries(bindings)) {
    if (binding === undefined) continue;
    if (typeof binding === "string") {
      lookUp(`the command for ${chords}`, binding, COMMANDS);
    } else if (binding !== null && typeof binding !== "function") {
      throw invalid(
        `the binding of ${chords}`,
        binding,
        "a command's name, a function or null",
      );
    }
    parsed.set(
      chords.split(/(?<=[^+\s]|^\+|\+\+) +/).map(parseChord).join(" "),
      binding,
    );
  }
  return parsed;
}

/** The application's bindings, then the person's `stty` characters, then ours. */
export class Keymap {
  readonly eof: number | null;
  readonly #own: ReadonlyMap<string, Binding>;
  readonly #byByte = new Map<number | null | undefined, Binding>();
  readonly #defaults = new Map<string, Binding>();
  readonly #prefixes = new Set<string>();

  constructor(
    own: ReadonlyMap<string, Binding>,
    isVi: boolean,
    attributes: Attributes,
  ) {
    this.#own = own;
    this.eof = attributes.char("EOF");
    for (const [name, command] of Object.entries(TERMINAL_CHARS)) {
      this.#byByte.set(attributes.char(name), command);
    }
    for (const [command, chords] of Object.entries(DEFAULT_KEYS)) {
      for (const chord of chords) {
        this.#defaults.set(chord, command as CommandName);
      }
    }
    if (isVi) {
      this.#defaults.set("escape", "vi-movement-mode").set(
        "ctrl+[",
        "vi-movement-mode",
      );
    }
    for (const chords of [...this.#defaults.keys(), ...own.keys()]) {
      for (const { index } of chords.matchAll(/ /g)) {
        this.#prefixes.add(chords.slice(0, index));
      }
    }
  }

  /** Whether the application has bound this key. */
  isOwn(key?: KeyEvent): boolean {
    return key !== undefined && this.#own.has(plainChord(key));
  }

  /** Whether more chords must follow these. */
  isPrefix(chords: string): boolean {
    return this.#prefixes.has(chords) && !this.#own.has(chords);
  }

  /** The binding for `chords`, of which `key` is the last. */
  find(chords: string, key: KeyEvent, isFirst: boolean): Binding | undefined {
    if (this.#own.has(chords)) return this.#own.get(chords);
    if (!isFirst) return this.#defaults.get(chords);
    return this.#byByte.get(plainByte(key)) ?? this.#defaults.get(chords) ??
      (key.text ? "self-insert" : undefined);
  }
}
