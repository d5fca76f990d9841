// The notations of stty for numbers, special characters and speeds.

import { InvalidValueError } from "../../mod.ts";

const SPEED_NAMES = new Map([["134.5", 134], ["exta", 19200], ["extb", 38400]]);

function invalid(name: string, text: string, wanted: string): Error {
  return new InvalidValueError(
    `Cannot set ${name} to ${JSON.stringify(text)}: give ${wanted}`,
  );
}

/** A number as C writes it: in hex after 0x, in octal after 0, or in decimal. */
function numberOf(text: string, most: number): number | undefined {
  const [, digits] = /^\+?(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  const value = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
  return value <= most ? value : undefined;
}

/** The value of an operand such as `min` or `rows`. */
export function parseCount(name: string, text: string, most = 0xff): number {
  const count = numberOf(text, most);
  if (count !== undefined) return count;
  throw invalid(name, text, `a number from 0 to ${most}`);
}

/** A special character as a byte, or null to disable it. */
export function parseCharacter(name: string, text: string): number | null {
  if (["undef", "^-", ""].includes(text)) return null;
  // One digit is that character, not a number.
  if (text.length === 1 && text < "\x80") return text.charCodeAt(0);
  if (text === "^?") return 0x7f;
  if (/^\^[ -~]$/.test(text)) return text.charCodeAt(1) & 0x1f;
  const byte = numberOf(text, 0xff);
  if (byte !== undefined) return byte;
  throw invalid(
    name,
    text,
    "one ASCII character, ^C, undef, or a byte such as 127, 0177 or 0x7f",
  );
}

export function isSpeed(text: string): boolean {
  return SPEED_NAMES.has(text) || /^(0|[1-9]\d*)$/.test(text);
}

/** A speed in baud. */
export function parseSpeed(name: string, text: string): number {
  if (!isSpeed(text)) {
    throw invalid(name, text, "a speed in baud, such as 9600");
  }
  return SPEED_NAMES.get(text) ?? Number(text);
}
