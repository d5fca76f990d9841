// The families of escape sequences that stand for keys.

import {
  CAPS_LOCK,
  changeCase,
  CONTROL_KEYS,
  CTRL,
  HYPER,
  type Key,
  keyOfCharacter,
  META,
  SHIFT,
} from "./key_event.ts";

/** `CSI 1 ; mods X` and `SS3 mods X`, in xterm and all that follow it. */
const BY_LETTER: Readonly<Record<string, string>> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  E: "begin",
  F: "end",
  H: "home",
  P: "f1",
  Q: "f2",
  R: "f3",
  S: "f4",
};

/** `CSI n ; mods ~`, from the VT220, whose numbers skip between key groups. */
const BY_NUMBER: Readonly<Record<number, string>> = {
  1: "home",
  2: "insert",
  3: "delete",
  4: "end",
  5: "pageup",
  6: "pagedown",
  7: "home",
  8: "end",
  11: "f1",
  12: "f2",
  13: "f3",
  14: "f4",
  15: "f5",
  17: "f6",
  18: "f7",
  19: "f8",
  20: "f9",
  21: "f10",
  23: "f11",
  24: "f12",
  25: "f13",
  26: "f14",
  28: "f15",
  29: "f16",
  31: "f17",
  32: "f18",
  33: "f19",
  34: "f20",
};

/** rxvt puts the modifiers in the last byte, in place of `~`. */
const BY_SUFFIX: Readonly<Record<string, number>> = {
  "~": 0,
  "$": SHIFT,
  "^": CTRL,
  "@": CTRL | SHIFT,
};

/** The keypad in application mode; `j` to `y` are `*` to `9`, moved up by 64. */
const KEYPAD: Readonly<Record<string, string>> = {
  M: "enter",
  I: "tab",
  X: "=",
  " ": " ",
};

// kitty numbers its other keys in one run through the private use area.
const FIRST_FUNCTIONAL = 57358;
const FIRST_KEYPAD = 57399;
const LAST_KEYPAD = 57427;
const FUNCTIONAL: readonly string[] = [
  "capslock scrolllock numlock printscreen pause menu",
  "f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 f13 f14 f15 f16 f17 f18 f19 f20",
  "f21 f22 f23 f24 f25 f26 f27 f28 f29 f30 f31 f32 f33 f34 f35",
  "0 1 2 3 4 5 6 7 8 9 . / * - + enter = ,",
  "left right up down pageup pagedown home end insert delete begin",
  "mediaplay mediapause mediaplaypause mediareverse mediastop",
  "mediafastforward mediarewind medianext mediaprevious mediarecord",
  "volumedown volumeup mute",
  "leftshift leftctrl leftalt leftsuper lefthyper leftmeta",
  "rightshift rightctrl rightalt rightsuper righthyper rightmeta",
  "level3shift level5shift",
].join(" ").split(" ");

const ACTIONS = ["press", "press", "repeat", "release"] as const;

/** kitty's number for a key that has a word for a name. */
export function codeOfName(name: string): number {
  return FIRST_FUNCTIONAL + FUNCTIONAL.indexOf(name);
}

export function isKeyName(name: string): boolean {
  return name === "space" || FUNCTIONAL.includes(name) ||
    Object.values(CONTROL_KEYS).includes(name);
}

/** The printable character with this code, or "". */
function printable(code = 0): string {
  const isControl = code < 0x20 || code >= 0x7f && code < 0xa0;
  const isSurrogate = code >= 0xd800 && code < 0xe000;
  return isControl || isSurrogate || code > 0x10ffff
    ? ""
    : String.fromCodePoint(code);
}

function keyOfCode(code: number): Key | undefined {
  const name = FUNCTIONAL[code - FIRST_FUNCTIONAL];
  if (name && code >= FIRST_KEYPAD && code <= LAST_KEYPAD) {
    return { name, modifiers: 0, keypad: true };
  }
  if (name) return { name, modifiers: 0 };
  // Other controls and private-use codes name no key: mintty's Ctrl-5 is `CSI 1;5u`.
  const isKey = code in CONTROL_KEYS && code !== 0x0a ||
    printable(code) && (code < 0xe000 || code > 0xf8ff);
  return isKey ? keyOfCharacter(code) : undefined;
}

/** Adds a parameter of the form `modifiers + 1 : action`. */
function modified(key?: Key, [value, action]: number[] = []): Key | undefined {
  const bits = Math.max((value || 1) - 1, 0);
  if (!key || bits > 0xff || action >= ACTIONS.length) return undefined;
  return { ...key, modifiers: key.modifiers | bits, action: ACTIONS[action] };
}

function named(name: string | undefined, modifiers = 0): Key | undefined {
  return name ? { name, modifiers } : undefined;
}

/** rxvt's arrows in lower case. */
function rxvtArrow(final: string, modifiers: number): Key | undefined {
  const isArrow = final >= "a" && final <= "d";
  return isArrow ? named(BY_LETTER[final.toUpperCase()], modifiers) : undefined;
}

/** xterm has no bit for Caps Lock: it sends the capital, with Shift's bit clear. */
function withCapsLock(key?: Key): Key | undefined {
  if (!key || key.modifiers & SHIFT) return key;
  const name = changeCase(key.name, false);
  return name === key.name
    ? key
    : { ...key, name, modifiers: key.modifiers | CAPS_LOCK };
}

/** `CSI 27 ; mods ; code ~`, whose code has Shift and Caps Lock applied. */
function xtermKey(code: number, modifiers: number[]): Key | undefined {
  const key = withCapsLock(modified(keyOfCode(code), modifiers));
  const isKeptSmall = key && key.modifiers & SHIFT &&
    changeCase(key.name, true) !== key.name;
  return isKeptSmall ? { ...key, shiftedKey: key.name } : key;
}

/** `CSI code : shifted : base ; mods : action ; text u` */
function kittyKey([codes, modifiers, textCodes]: number[][]): Key | undefined {
  const [code, shifted, base] = codes;
  const text = textCodes?.map(printable).join("") || undefined;
  // Code 0 is text that no key is known for, as from an input method.
  const bare = code === 0 ? named(text) : keyOfCode(code) ?? named(text);
  const sent = modified(bare, modifiers);
  // xterm's formatOtherKeys has this form too.
  const key = code === 0 ? sent : withCapsLock(sent);
  return key &&
    { ...key, text, shiftedKey: printable(shifted), baseKey: printable(base) };
}

/** The key for a CSI sequence whose parameters are all numbers. */
export function csiKey(params: number[][], final: string): Key | undefined {
  const [[first], second, third] = params;
  if (params.length > 3) return undefined;
  if (final === "u") return kittyKey(params);
  // xterm's modifyOtherKeys.
  if (final === "~" && first === 27 && third) return xtermKey(third[0], second);
  if (final === "~" && first === LAST_KEYPAD) return kittyKey(params);
  if (third) return undefined;
  if (final in BY_SUFFIX) {
    return modified(named(BY_NUMBER[first], BY_SUFFIX[final]), second);
  }
  if (final === "R" && !couldBeF3(first, second)) return undefined;
  if (second && first > 1) return undefined;

  const key = final === "Z"
    ? named("tab", SHIFT)
    // The Linux console's keypad 5.
    : final === "G"
    ? named("begin")
    : named(BY_LETTER[final]) ?? rxvtArrow(final, SHIFT);
  // Old xterms left out the leading "1;".
  return modified(key, second ?? [first]);
}

/**
 * Whether `CSI … R` is F3. A cursor report on row 1 has the same form, and wins
 * over unlikely chords.
 */
function couldBeF3(first: number, [value, action]: number[] = []): boolean {
  if (value === undefined || action) return first <= 1;
  return first === 1 && value > 1 && ((value - 1) & (HYPER | META)) === 0;
}

export function ss3Key(params: number[][], final: string): Key | undefined {
  const keypad = final >= "j" && final <= "y"
    ? String.fromCharCode(final.charCodeAt(0) - 0x40)
    : KEYPAD[final];
  const key: Key | undefined = keypad
    ? { name: keypad, modifiers: 0, keypad: true }
    : named(BY_LETTER[final]) ?? rxvtArrow(final, CTRL);
  return modified(key, params.at(-1));
}

/** The Linux console's `CSI [ A` to `CSI [ E`, and PuTTY's `CSI [ 5 ~`. */
export function linuxKey(
  [[first]]: number[][],
  final: string,
): Key | undefined {
  if (final === "~") return named(BY_NUMBER[first]);
  const number = first ? 0 : "ABCDE".indexOf(final) + 1;
  return number > 0 ? named(`f${number}`) : undefined;
}
