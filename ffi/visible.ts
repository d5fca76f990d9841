// This file is in the lowest layer, since every error's message passes through it.

/** Controls, lone surrogates, and what reorders or breaks a line. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

/** Spells out whatever a terminal would obey, line breaks and tabs too. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x80
      ? `^${String.fromCharCode(code ^ 0x40)}`
      : `<U+${code.toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** As {@linkcode visible}, but leaves line breaks and tabs to do their work. */
export function visibleLines(text: string): string {
  return text.replace(/[^\t\n]+/g, visible);
}
