// The shape of vi's commands, which tells when a command is complete. It
// includes commands that we lack, so that their arguments never run as
// commands.

export interface ViCommand {
  /** The product of its counts, if it has any. */
  readonly count?: number;
  /** An operator, or "". */
  readonly operator: string;
  /** The keys of the command, motion or text object, with any argument. */
  readonly rest: string;
}

const LARGEST_COUNT = 1_000_000;
/** A register, which we ignore; a count; an operator and a count; the rest. */
const PARTS =
  /^(?:\d*"(?:.|$))?([1-9]\d*)?(?:([dcy<>!]|g[uU~?qw@])([1-9]\d*)?)?(.*)$/su;
/** Keys that need more after them: a character, or a line that Enter ends. */
const UNFINISHED = /^([fFtTrm`'gzZq@[\]]?|[/?:].*)$/su;
const UNFINISHED_MOTION = /^([fFtTia`'g[\]]?|[/?].*)$/su;

export function parse(keys: string): ViCommand {
  const [, first, operator = "", second, rest] = PARTS.exec(keys)!;
  const count = Number(first ?? 1) * Number(second ?? 1);
  return {
    count: first || second ? Math.min(count, LARGEST_COUNT) : undefined,
    operator,
    rest,
  };
}

export function isFinished({ operator, rest }: ViCommand): boolean {
  return !(operator ? UNFINISHED_MOTION : UNFINISHED).test(rest);
}

/** Whether the next key is a character to be taken as it is, whatever it is bound to. */
export function wantsCharacter(keys: string): boolean {
  return parse(keys).rest !== "" || keys.endsWith('"');
}
