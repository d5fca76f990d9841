import type { InputOptions } from "../input/options.ts";

/** The look of menus and questions. The functions of `@std/fmt/colors` fit. */
export interface Theme {
  /** Colours the current choice and the answer. */
  accent(text: string): string;
  /** Colours hints, help and disabled choices. */
  muted(text: string): string;
  /** Colours what went wrong. */
  error(text: string): string;
  /** Stands before the question. */
  prefix: string;
  /** Marks the current choice. */
  pointer: string;
  /** Marks a selected choice. */
  checked: string;
  /** Marks a choice that is not selected. */
  unchecked: string;
}

/** Options for a prompt that has a theme. */
export interface ThemedOptions extends InputOptions {
  /** Changes to the default look. With `NO_COLOR`, its colours are left out. */
  theme?: Partial<Theme>;
}

const DEFAULT: Theme = {
  accent: (text) => `\x1b[36m${text}\x1b[0m`,
  muted: (text) => `\x1b[2m${text}\x1b[0m`,
  error: (text) => `\x1b[31m${text}\x1b[0m`,
  prefix: "?",
  pointer: "❯",
  checked: "[x]",
  unchecked: "[ ]",
};

export function themeOf({ theme = {} }: ThemedOptions): Theme {
  const given = Object.entries(theme).filter(([, part]) => part !== undefined);
  const plain = Deno.noColor &&
    { accent: String, muted: String, error: String };
  return { ...DEFAULT, ...Object.fromEntries(given), ...plain };
}

/** A message with the space that sets an answer apart from it. */
export function spaced(message: string): string {
  // deno-lint-ignore no-control-regex
  return /(^|\s)(\x1b\[[\d;:]*m)*$/.test(message) ? message : `${message} `;
}

export function question(message: string, theme: Theme): string {
  const prefix = theme.prefix && `${theme.accent(theme.prefix)} `;
  return prefix + spaced(message);
}
