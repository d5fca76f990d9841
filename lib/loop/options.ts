import { NotATerminalError, UnsupportedPlatformError } from "../errors.ts";
import type { InputOptions } from "../input/options.ts";
import { Client } from "../terminal/client.ts";
import type { Theme } from "./theme.ts";

/** Options that every prompt takes. */
export interface PromptOptions extends InputOptions {
  /** Changes to the default theme. With `NO_COLOR`, its colours are left out. */
  theme?: Partial<Theme>;
  /** Throws away what was typed before the prompt showed. */
  discardTypeahead?: boolean;
  /** Asks line by line, with no colours or redrawing, as for a screen reader. */
  plain?: boolean;
  /**
   * Whether what the program writes, through `console` or to stdout and stderr,
   * appears above the rows that show.
   *
   * @default {true}
   */
  captureConsole?: boolean;
}

/** Options for what is written between questions. */
export type OutputOptions = Pick<PromptOptions, "theme" | "plain" | "terminal">;

/** A client of the terminal, or none if the process has no terminal. */
export function clientFor({ terminal }: OutputOptions): Client | undefined {
  try {
    return Client.for(terminal);
  } catch (error) {
    const isMissing = error instanceof NotATerminalError ||
      error instanceof UnsupportedPlatformError;
    if (!isMissing) throw error;
  }
}

function isSet(client: Client, variable: string): boolean {
  return !/^(|0|false)$/i.test(client.variable(variable));
}

/** Whether the program, the terminal or the person wants no redrawing. */
export function isPlainOn(client: Client, { plain }: OutputOptions): boolean {
  return plain || client.isDumb || isSet(client, "ACCESSIBLE");
}

/** Whether nobody is watching, even if there is a terminal. */
export function isInCi(client: Client): boolean {
  return isSet(client, "CI");
}

/**
 * A `summary`, whose parameter is compared as loosely as a method's.
 *
 * @internal
 */
export type Summary<Answer> = { of(answer: Answer): string }["of"];

/** The option of every prompt that shows its answer. */
export interface SummaryOptions<Answer> {
  /** Gives what the answered row shows for the answer. `""` removes the row. */
  // With `never`, one prompt's options fit another, whose answer is of another type.
  summary?: Summary<never> & Summary<Answer>;
}

/** Options that every prompt but `readLine` takes. */
export interface ThemedOptions extends PromptOptions {
  /**
   * The answer, where it is already known: a string as from a flag, or the value
   * itself. It is checked as a typed one is, and returned without asking.
   */
  answer?: unknown;
  /** If stdin is a pipe or file, one line of it is the answer. */
  piped?: boolean;
  /**
   * With `true`, nobody is asked, and the answer is the prompt's default. With
   * `"unattended"`, that is so only where there is nobody to ask: at the end of a
   * pipe, with no terminal, or with `CI` set. A password has no default, and
   * ignores this.
   */
  useDefaults?: boolean | "unattended";
}
