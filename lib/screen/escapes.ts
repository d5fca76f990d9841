// deno-lint-ignore-file no-control-regex
// The escape sequences in what other programs write.

/** CSI; a string such as OSC, with its end; ESC with intermediates; ESC and one more. */
const WHOLE =
  /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]PX^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]+[0-~]|[0-OQ-WYZ\\`-~])/g;
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b\n]*\x1b?|[ -/]*)$/;

export function isColour(sequence: string): boolean {
  return /^\x1b\[[\d;:]*m$/.test(sequence);
}

export function replaceSequences(
  text: string,
  replace: (sequence: string) => string,
): string {
  return text.replace(WHOLE, replace);
}

/** Cuts off a sequence whose end is still to come. */
export function splitUnfinished(text: string): [string, string] {
  const at = text.search(UNFINISHED);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at)];
}

export function withOnlyColours(text: string): string {
  return replaceSequences(text, (each) => isColour(each) ? each : "");
}
