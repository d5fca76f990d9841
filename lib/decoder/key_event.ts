import type { KeyEvent } from "./types.ts";

// The bits of xterm's and kitty's modifier parameter, once 1 is subtracted from it.
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;
const SUPER = 8;
export const HYPER = 16;
export const META = 32;
export const CAPS_LOCK = 64;
const NUM_LOCK = 128;

/** A key before its event is worked out. */
export interface Key {
  /** A word from the tables, or one character as it was sent. */
  name: string;
  modifiers: number;
  action?: KeyEvent["action"];
  /** The text, where the terminal spells it out. */
  text?: string;
  shiftedKey?: string;
  baseKey?: string;
  keypad?: true;
}

export const CONTROL_KEYS: Readonly<Record<number, string>> = {
  0x08: "backspace",
  0x09: "tab",
  0x0a: "enter",
  0x0d: "enter",
  0x1b: "escape",
  0x7f: "backspace",
};

export function isOneCharacter(text: string): boolean {
  return text.length === (text.codePointAt(0)! > 0xffff ? 2 : 1);
}

/** The key that sends this character by itself. C1 controls have none. */
export function keyOfCharacter(code: number): Key | undefined {
  if (code in CONTROL_KEYS) return { name: CONTROL_KEYS[code], modifiers: 0 };
  if (code === 0) return { name: " ", modifiers: CTRL };
  if (code < 0x20) {
    const name = String.fromCharCode(code + 0x40).toLowerCase();
    return { name, modifiers: CTRL };
  }
  if (code >= 0x80 && code < 0xa0) return undefined;
  return { name: String.fromCodePoint(code), modifiers: 0 };
}

export function changeCase(character: string, upper: boolean): string {
  const changed = upper ? character.toUpperCase() : character.toLowerCase();
  return isOneCharacter(changed) ? changed : character;
}

/** The character that a key gives under Shift and Caps Lock. */
export function characterOf(
  { name, shiftedKey }: Pick<Key, "name" | "shiftedKey">,
  shift: boolean,
  capsLock: boolean,
): string {
  if (shift && shiftedKey) {
    // Caps Lock undoes Shift only where Shift gives the key's own capital.
    const isUndone = capsLock && changeCase(shiftedKey, false) === name;
    return isUndone ? name : shiftedKey;
  }
  return shift || capsLock ? changeCase(name, shift !== capsLock) : name;
}

function textOf(key: Key): string {
  const { name, modifiers, action, text } = key;
  if (action === "release") return "";
  if (text !== undefined) return text;
  const isCommand = modifiers & (CTRL | ALT | SUPER | HYPER | META);
  if (isCommand || !isOneCharacter(name)) return "";
  const shift = (modifiers & SHIFT) !== 0;
  return characterOf(key, shift, (modifiers & CAPS_LOCK) !== 0);
}

export function keyEvent(key: Key, sequence: string): KeyEvent {
  const { modifiers, shiftedKey, baseKey, keypad } = key;
  const lower = isOneCharacter(key.name)
    ? changeCase(key.name, false)
    : key.name;
  const name = lower === " " ? "space" : lower;
  const ctrl = (modifiers & CTRL) !== 0;
  const alt = (modifiers & (ALT | META)) !== 0;
  const shift = (modifiers & SHIFT) !== 0 || lower !== key.name;
  const isSuper = (modifiers & (SUPER | HYPER)) !== 0;
  return {
    type: "key",
    name,
    chord: chordOf({ name, ctrl, alt, shift, super: isSuper }),
    text: textOf(key),
    ctrl,
    alt,
    shift,
    super: isSuper,
    action: key.action ?? "press",
    sequence,
    ...shiftedKey && { shiftedKey },
    ...baseKey && { baseKey },
    ...keypad && { keypad },
    ...(modifiers & CAPS_LOCK) !== 0 && { capsLock: true },
    ...(modifiers & NUM_LOCK) !== 0 && { numLock: true },
  };
}

export function chordOf(
  key: Pick<KeyEvent, "name" | "ctrl" | "alt" | "shift" | "super">,
): string {
  return (key.ctrl ? "ctrl+" : "") + (key.alt ? "alt+" : "") +
    (key.shift ? "shift+" : "") + (key.super ? "super+" : "") + key.name;
}
