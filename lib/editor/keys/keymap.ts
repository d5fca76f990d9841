import type { SpecialChars } from "../../backend/backend.ts";
import {
  legacyByte,
  legacyChord,
  smallLetterOf,
} from "../../decoder/chords.ts";
import type { KeyEvent } from "../../decoder/types.ts";
import type { Inputrc } from "../inputrc/inputrc.ts";
import { type Action, keyId, type KeymapName } from "./action.ts";
import type { Binding, CommandName } from "./program_bindings.ts";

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

/** Keys that type nothing, and what they stand for in vi's normal mode. */
const AS_VI_KEYS: Readonly<Record<string, string>> = {
  backspace: "h",
  delete: "x",
};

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

/**
 * Finds the action for keys: in the program's bindings, then the person's
 * `stty` and `.inputrc`, then our defaults.
 */
export class Keymap {
  readonly #name: KeymapName;
  readonly #own: ReadonlyMap<string, Binding>;
  readonly #personal: ReadonlyMap<string, Action>;
  readonly #defaults: ReadonlyMap<string, CommandName>;
  readonly #byByte = new Map<number | null | undefined, CommandName>();
  readonly #prefixes: Set<string>;
  readonly #personalPrefixes: Set<string>;
  readonly #eof: number | null;

  constructor(
    name: KeymapName,
    own: ReadonlyMap<string, Binding>,
    defaults: ReadonlyMap<string, CommandName>,
    chars: SpecialChars,
    inputrc?: Inputrc,
  ) {
    this.#name = name;
    this.#own = own;
    this.#defaults = defaults;
    this.#personal = inputrc?.keymaps[name] ?? new Map();
    this.#eof = chars.EOF;
    if (inputrc?.variables["bind-tty-special-chars"] ?? true) {
      for (const [char, command] of Object.entries(TERMINAL_CHARS)) {
        this.#byByte.set(chars[char as keyof SpecialChars], command);
      }
    }
    this.#prefixes = prefixesOf([...defaults.keys(), ...own.keys()]);
    this.#personalPrefixes = prefixesOf(this.#personal.keys());
  }

  /** Whether the program has bound this key. */
  isOwn(key: KeyEvent): boolean {
    return this.#own.has(legacyChord(key));
  }

  /** Whether the program or the person's `.inputrc` has bound this key. */
  isBound(key: KeyEvent): boolean {
    return this.isOwn(key) || this.#personal.has(keyId(key));
  }

  isEndOfFile(key: KeyEvent): boolean {
    return legacyByte(key) === this.#eof && !this.isOwn(key);
  }

  /** As in readline, an unbound capital with Alt or after Ctrl-X is its small letter. */
  foldCapital(keys: readonly KeyEvent[]): readonly KeyEvent[] {
    const [first, second] = keys;
    const folds = second
      ? keys.length === 2 && !second.alt && legacyChord(first) === "ctrl+x"
      : first.alt;
    const small = folds && smallLetterOf(second ?? first);
    return small && this.find(keys) === undefined && !this.isPrefix(keys)
      ? keys.with(-1, small)
      : keys;
  }

  /** Whether more keys may follow these. */
  isPrefix(keys: readonly KeyEvent[]): boolean {
    const chords = spell(keys, legacyChord);
    const ids = spell(keys, keyId);
    if (this.#own.has(chords)) return false;
    // readline has Ctrl-X as a prefix only in Emacs mode, where no binding
    // overrides it.
    return this.#personalPrefixes.has(ids) ||
      this.#prefixes.has(chords) &&
        (this.#name === "emacs" || !this.#personal.has(ids));
  }

  find(keys: readonly KeyEvent[]): Action | undefined {
    const chords = spell(keys, legacyChord);
    if (this.#own.has(chords)) return this.#own.get(chords);
    const personal = this.#personal.get(spell(keys, keyId));
    const key = keys.length === 1 ? keys[0] : undefined;
    // As in readline, only a macro wins over the person's ERASE or KILL.
    const special = key && this.#byByte.get(legacyByte(key));
    if (personal !== undefined && (!special || typeof personal === "object")) {
      return personal;
    }
    const usual = special ?? this.#defaults.get(chords);
    if (this.#name === "emacs" || !key) {
      return usual ?? (key?.text ? "self-insert" : undefined);
    }
    return this.#findInVi(key, usual);
  }

  #findInVi(key: KeyEvent, usual?: CommandName): Action | undefined {
    const chord = legacyChord(key);
    const typed = key.text || AS_VI_KEYS[chord];
    if (this.#name === "vi-command" && typed) return { vi: typed };
    if (chord === "escape" || chord === "ctrl+[") return "vi-movement-mode";
    if (legacyByte(key) === this.#eof) return "vi-eof-maybe";
    // vim's Ctrl-O runs one command, so someone used to vim must not accept the
    // line by it.
    if (usual === "operate-and-get-next") {
      return this.#name === "vi-insert" ? "self-insert" : undefined;
    }
    if (usual) return IN_VI[usual] ?? usual;
    return key.text ? "self-insert" : undefined;
  }
}
