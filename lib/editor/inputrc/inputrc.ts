// Reads readline's init file. What is not understood is skipped, line by line.

import type { KeyEvent } from "../../decoder/types.ts";
import { expandHome } from "../../paths.ts";
import { grantedVariable, isGranted } from "../../runtime.ts";
import { decodeLeniently } from "../../utf8.ts";
import { toUtf8 } from "../history/format.ts";
import { type Action, keyId, type KeymapName } from "../keys/action.ts";
import { actionNamed } from "./command_names.ts";
import { bytesOfName, strokesOf, unescape } from "./notation.ts";
import { DEFAULT_VARIABLES, type Variables } from "./variables.ts";

export interface Inputrc {
  /** The variables that the file sets. */
  readonly variables: Partial<Variables>;
  /** Actions by the ids of their keys, with spaces between. */
  readonly keymaps: Readonly<Record<KeymapName, Map<string, Action>>>;
  /** Reads the file again. Only `follow` provides it. */
  reread?(): Inputrc;
}

/** What `$if` asks about. */
export interface Surroundings {
  readonly term: string;
  /** The program's own choice, which the file cannot change. */
  readonly mode?: "emacs" | "vi";
}

const READLINE_VERSION = 8.2;
const MOST_FILES = 64;
const LARGEST_FILE = 1 << 20;

/** For each of readline's keymaps: our keymap, and the bytes of its prefix. */
const KEYMAPS = new Map<string, [KeymapName, number[]]>([
  ["emacs", ["emacs", []]],
  ["emacs-standard", ["emacs", []]],
  ["emacs-meta", ["emacs", [0x1b]]],
  ["emacs-ctlx", ["emacs", [0x18]]],
  ["vi", ["vi-command", []]],
  ["vi-move", ["vi-command", []]],
  ["vi-command", ["vi-command", []]],
  ["vi-insert", ["vi-insert", []]],
]);

/**
 * Arrows, Home, End and the keys that act on words, without their ESC. readline
 * binds these after it has read the file, if they have no command.
 */
const ALWAYS_BOUND = /^([[O][A-DFH]|\[1;[35][CD]|\[3;5~)$/;

const QUOTED = /^(["'])((?:\\.|(?!\1)[^\\])*)(\1?)/s;
const BINDING = /^("(?:\\.|[^"\\])*"|[^\s"][^\s:]*):?\s*(.*)$/s;
const CONDITION = /^([\w-]+)\s*(==?|!=|[<>]=?)\s*(\S*)/;

/** The content of a file, or undefined if there is none that may be read. */
function read(given: string): string | undefined {
  const path = expandHome(given);
  try {
    if (!path || !isGranted({ name: "read", path })) return undefined;
    const { isFile, size } = Deno.statSync(path);
    // A pipe or a device might never end.
    if (!isFile || size > LARGEST_FILE) return "";
    return decodeLeniently(toUtf8(Deno.readFileSync(path)));
  } catch {
    return undefined;
  }
}

function actionOf(text: string, key: KeyEvent): Action {
  const quoted = QUOTED.exec(text);
  if (!quoted) {
    return actionNamed(/^\S*/.exec(text)![0].toLowerCase(), key.text);
  }
  const macro = strokesOf(unescape(quoted[2]));
  return macro ? { macro } : null;
}

/** Whether this binding leaves the keys with their default action. */
function keepsDefault(keys: KeyEvent[], text: string, action: Action): boolean {
  if (/^do-lowercase-version(\s|$)/i.test(text)) return true;
  const sent = keys.map(({ sequence }) => sequence).join("");
  return action === null && !QUOTED.test(text) && sent[0] === "\x1b" &&
    ALWAYS_BOUND.test(sent.slice(1));
}

function compare(a: number, operator: string, b: number): boolean {
  if (operator === "!=") return a !== b;
  return operator.includes(a === b ? "=" : a < b ? "<" : ">");
}

class Parser implements Inputrc {
  readonly variables: Record<string, string | number | boolean> = {};
  readonly keymaps = {
    "emacs": new Map<string, Action>(),
    "vi-insert": new Map<string, Action>(),
    "vi-command": new Map<string, Action>(),
  };
  readonly #surroundings: Surroundings;
  #keymap: string;
  /** Whether each open `$if` is true. */
  readonly #conditions: boolean[] = [];
  readonly #including = new Set<string>();
  #files = 0;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#keymap = surroundings.mode === "vi" ? "vi-insert" : "emacs";
  }

  /** Parses a file. False if it is skipped or cannot be read. */
  include(path: string): boolean {
    if (this.#including.has(path)) return false;
    this.#files++;
    if (this.#files > MOST_FILES) return false;
    const text = read(path);
    if (text === undefined) return false;
    this.#including.add(path);
    this.#parse(text);
    this.#including.delete(path);
    return true;
  }

  #parse(text: string): void {
    const depth = this.#conditions.length;
    for (const line of text.split(/[\r\n]+/).map((line) => line.trim())) {
      if (line.startsWith("$")) this.#directive(line, depth);
      else if (line.startsWith("#") || this.#conditions.includes(false)) {
        continue;
      } else if (/^set\s/i.test(line)) this.#set(line);
      else this.#bind(line);
    }
    this.#conditions.length = depth;
  }

  /** `depth` is how many conditions were open when this file began. */
  #directive(line: string, depth: number): void {
    const conditions = this.#conditions;
    const [, word, rest] = /^\$\s*(\S*)\s*(.*)/s.exec(line)!;
    const name = word.toLowerCase();
    if (name === "if") conditions.push(this.#isTrue(rest));
    else if (name === "include" && !conditions.includes(false)) {
      this.include(rest);
    } else if (conditions.length > depth && name === "else") {
      conditions.push(!conditions.pop());
    } else if (conditions.length > depth && name === "endif") conditions.pop();
  }

  #isTrue(condition: string): boolean {
    const { term, mode } = this.#surroundings;
    const [, name, operator, value] = CONDITION.exec(condition.toLowerCase()) ??
      [];
    if (!name) return /^ttykit\b/i.test(condition);
    if (name === "version") {
      return compare(READLINE_VERSION, operator, parseFloat(value));
    }
    const all: Record<string, unknown> = {
      ...DEFAULT_VARIABLES,
      ...this.variables,
      ...mode && { "editing-mode": mode },
      keymap: this.#keymap,
    };
    const now = all[name === "mode" ? "editing-mode" : name];
    const names = name === "term"
      ? [term, term.split("-")[0]]
      : [typeof now === "boolean" ? now ? "on" : "off" : String(now)];
    return names.some((each) => each.toLowerCase() === value) ===
      (operator !== "!=");
  }

  #set(line: string): void {
    const [, written, text] = /^set\s+(\S+)\s*(.*)/is.exec(line)!;
    const name = written.toLowerCase();
    const value = QUOTED.exec(text)?.[2] ?? text;
    const word = /^\S*/.exec(value)![0].toLowerCase();
    const kind = Object.hasOwn(DEFAULT_VARIABLES, name) &&
      typeof DEFAULT_VARIABLES[name as keyof Variables];
    if (name === "keymap") {
      if (KEYMAPS.has(word)) this.#keymap = word;
    } else if (name === "editing-mode") {
      if (word !== "vi" && word !== "emacs") return;
      this.variables[name] = word;
      this.#keymap = word === "vi" ? "vi-insert" : word;
    } else if (kind === "boolean") {
      this.variables[name] = ["", "on", "1"].includes(word);
    } else if (kind === "number") this.variables[name] = parseInt(word) || 0;
    else if (name.endsWith("-string") && kind) {
      this.variables[name] = decodeLeniently(unescape(value));
    } else if (kind && value) this.variables[name] = value;
  }

  #bind(line: string): void {
    const [, written, rest] = BINDING.exec(line) ?? [];
    if (!written) return;
    const bytes = written.startsWith('"')
      ? unescape(written.slice(1, -1))
      : bytesOfName(written);
    // Without a colon, a stray word is no binding.
    const isBinding = rest !== "" || line.endsWith(":");
    const isUnclosed = QUOTED.exec(rest)?.[3] === "";
    if (!bytes?.length || isUnclosed || !isBinding) return;
    const [keymap, lead] = KEYMAPS.get(this.#keymap)!;
    const keys = strokesOf(Uint8Array.from([...lead, ...bytes]));
    if (!keys?.length || !keys.every((key) => key.type === "key")) return;
    const text = rest.replace(/^:\s*/, "");
    const action = actionOf(text, keys.at(-1)!);
    const ids = keys.map(keyId).join(" ");
    if (keepsDefault(keys, text, action)) this.keymaps[keymap].delete(ids);
    else this.keymaps[keymap].set(ids, action);
  }
}

/**
 * Loads the given file or, as readline does, the first of the usual three that
 * can be read.
 */
export function loadInputrc(
  path: string | undefined,
  surroundings: Surroundings,
): Inputrc {
  const parser = new Parser(surroundings);
  const paths = path
    ? [path]
    : [grantedVariable("INPUTRC"), "~/.inputrc", "/etc/inputrc"];
  paths.some((each) => parser.include(each));
  return parser;
}
