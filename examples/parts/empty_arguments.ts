// Cliffy takes an empty value for a missing one, and then takes the next argument for
// the value. So empty ones pass through it as a NUL, which no real argument can hold.

const MARK = "\0";

/** Marks each argument that is empty, or is an option with nothing after its `=`. */
export function marked(args: readonly string[]): string[] {
  return args.map((arg) => /^(-[^=]+=)?$/.test(arg) ? arg + MARK : arg);
}

export function unmarked(text: string): string {
  return text.replaceAll(MARK, "");
}
