// The attributes that SGR codes have set so far. Only the newest of each kind
// is kept, so a style stays short however many codes came before it.

/** The kinds of attribute that a parameter sets or, with `isOff`, clears. */
function kindsOf(code: number): { kinds: string[]; isOff?: boolean } {
  if (code >= 30 && code <= 39 || code >= 90 && code <= 97) {
    return { kinds: ["text"], isOff: code === 39 };
  }
  if (code >= 40 && code <= 49 || code >= 100 && code <= 107) {
    return { kinds: ["background"], isOff: code === 49 };
  }
  if (code === 58 || code === 59) {
    return { kinds: ["line"], isOff: code === 59 };
  }
  if (code === 22) return { kinds: ["1", "2"], isOff: true };
  if (code === 24) return { kinds: ["4", "21"], isOff: true };
  if (code === 25) return { kinds: ["5", "6"], isOff: true };
  if (code >= 23 && code <= 29 && code !== 26) {
    return { kinds: [String(code - 20)], isOff: true };
  }
  // Any other code is a kind of its own. Codes over 107 are unknown, and share one.
  return { kinds: [String(Math.min(code, 108))] };
}

export class Style {
  readonly #attributes = new Map<string, string>();

  /** Takes in one SGR sequence. */
  apply(sequence: string): void {
    const parameters = sequence.slice(2, -1).split(";");
    let at = 0;
    while (at < parameters.length) {
      const code = parseInt(parameters[at]) || 0;
      // An extended colour continues with its mode, and then an index or three parts.
      const isColour = /^0*[345]8$/.test(parameters[at]);
      const length = !isColour ? 1 : Number(parameters[at + 1]) === 2 ? 5 : 3;
      const attribute = parameters.slice(at, at + length).join(";");
      at += length;
      if (code === 0) {
        this.#attributes.clear();
        continue;
      }
      const { kinds, isOff } = kindsOf(code);
      for (const kind of kinds) this.#attributes.delete(kind);
      if (isOff) continue;
      this.#attributes.set(kinds[0], `\x1b[${attribute}m`);
    }
  }

  toString(): string {
    return [...this.#attributes.values()].join("");
  }
}
