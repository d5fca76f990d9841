import { IS_WINDOWS } from "../runtime.ts";
import { type AllWords, WORDS, type Words } from "./words.ts";

/** The colours, marks and words of prompts. The functions of `@std/fmt/colors` fit. */
export interface Theme {
  /** Colours the current choice and the answer. */
  accent(text: string): string;
  /** Colours hints, help, headings and disabled choices. */
  muted(text: string): string;
  /** Colours what went wrong. */
  error(text: string): string;
  /** Colours the mark of an answered question. */
  success?(text: string): string;
  /** Colours the mark of a warning. */
  warning?(text: string): string;
  /** Sets off the question being asked. */
  strong?(text: string): string;
  /** Sets off the part of a label that the filter matched. */
  match?(text: string): string;
  /** Stands before a question being asked. `""` leaves out all three marks, bold and italics. */
  prefix: string;
  /** Stands before a question that was answered. */
  answered?: string;
  /** Stands before a question that was cancelled. */
  cancelled?: string;
  /** Stands before a note. A success has `answered`, and an error `cancelled`. */
  infoMark?: string;
  /** Stands before a warning. */
  warningMark?: string;
  /** Runs down the side of a note that has a title. */
  gutter?: string;
  /** The frames of the spinner, before a task or a question that is busy. */
  busy?: readonly string[];
  /** A cell of a task's bar that is done. */
  filled?: string;
  /** A cell of a task's bar that is not. */
  unfilled?: string;
  /** Marks the current choice. */
  pointer: string;
  /** Marks a selected choice. */
  checked: string;
  /** Marks a choice that is not selected. */
  unchecked: string;
  /** Marks half a tick, as on a heading with only some of its choices selected. */
  partlyChecked?: string;
  /** Stands between the parts of a line of help. */
  separator?: string;
  /** Stands for text that does not fit. */
  ellipsis?: string;
  /** Replacements for the built-in words. */
  words?: Partial<Words>;
}

/** A theme with every part filled in. */
export interface FullTheme extends Required<Theme> {
  words: AllWords;
  /** The codes that set off a hint in the line editor. */
  hintStyle: string;
  /** Sets off the line of help, also from the muted choices above it. */
  help(text: string): string;
}

function sgr(on: number | string, off: number): (text: string) => string {
  return (text) => `\x1b[${on}m${text}\x1b[${off}m`;
}

/**
 * Mid-tones, which read on light and on dark. On white, the basic cyan and green
 * are too pale, and xterm's faint is as black as the rest. On black, the basic red
 * is too dark.
 */
const COLOURS = {
  accent: sgr("38;5;32", 39),
  muted: sgr("38;5;244", 39),
  error: sgr("38;5;167", 39),
  success: sgr("38;5;29", 39),
  warning: sgr("38;5;166", 39),
  strong: sgr(1, 22),
  match: sgr(4, 24),
};

const BASIC_COLOURS = {
  ...COLOURS,
  accent: sgr(36, 39),
  muted: sgr(2, 22),
  error: sgr(31, 39),
  success: sgr(32, 39),
  warning: sgr(33, 39),
};

/** Bold parts an answer from its question, which is no longer bold by then. */
const NO_COLOURS = {
  ...COLOURS,
  accent: COLOURS.strong,
  muted: String,
  error: String,
  success: String,
  warning: String,
};

/** Most terminals have 256 colours whatever `TERM` says, so only the others are listed. */
function coloursOf(term: string): typeof COLOURS {
  if (/^vt\d|-(m|mono)$/.test(term)) return NO_COLOURS;
  const isBasic = /^(ansi|pcansi|cons25|cygwin|sun)|-(8|16|88)?color$/.test(
    term,
  );
  return isBasic ? BASIC_COLOURS : COLOURS;
}

/** GNU screen shows italics as reverse video, and Linux's console as a colour. */
function hasItalics(term: string): boolean {
  return coloursOf(term) === COLOURS && !/^(screen|linux)/.test(term);
}

const UNICODE = {
  prefix: "?",
  answered: "✓",
  cancelled: "✗",
  infoMark: "•",
  warningMark: "!",
  gutter: "│",
  filled: "━",
  unfilled: "─",
  busy: [..."⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"],
  pointer: "❯",
  checked: "[x]",
  unchecked: "[ ]",
  partlyChecked: "[-]",
  separator: "·",
  ellipsis: "…",
};

const ASCII = {
  ...UNICODE,
  answered: "+",
  cancelled: "x",
  infoMark: "*",
  gutter: "|",
  filled: "#",
  unfilled: "-",
  busy: [..."-\\|/"],
  pointer: ">",
  separator: "|",
  ellipsis: "...",
};

/** The classic Windows console has no font fallback, and its fonts have these. */
const CLASSIC = {
  ...UNICODE,
  answered: "√",
  cancelled: "×",
  busy: ASCII.busy,
  pointer: ">",
  filled: "█",
  unfilled: "░",
};

/** The classic console sets none of these. Windows Terminal and VS Code do. */
const OF_MODERN_TERMINALS = [
  "WT_SESSION",
  "TERM_PROGRAM",
  "TERMINAL_EMULATOR",
  "TERM",
];

function defined<T extends object>(parts: T): T {
  const entries = Object.entries(parts);
  return Object.fromEntries(
    entries.filter(([, part]) => part !== undefined),
  ) as T;
}

/** `variable` reads the environment, and gives "" for what is not known. */
export function fullTheme(
  theme: Partial<Theme> = {},
  variable: (name: string) => string = () => "",
): FullTheme {
  const locale = variable("LC_ALL") || variable("LC_CTYPE") || variable("LANG");
  const isAscii = locale !== "" && !/utf-?8/i.test(locale);
  const isClassic = IS_WINDOWS &&
    !OF_MODERN_TERMINALS.some((name) => variable(name));
  const term = variable("TERM");
  const isBare = theme.prefix === "";
  const colours = { ...Deno.noColor ? NO_COLOURS : coloursOf(term) };
  if (isBare && colours.accent === colours.strong) colours.accent = String;
  if (isBare) colours.strong = String;
  const hasGrey = colours.muted === COLOURS.muted;
  const parts = {
    ...colours,
    ...isAscii ? ASCII : isClassic ? CLASSIC : UNICODE,
    ...isBare && { answered: "", cancelled: "" },
    ...defined(theme),
    ...Deno.noColor && colours,
  };
  const slanted = hasItalics(term) && !isBare ? sgr(3, 23) : String;
  return {
    ...parts,
    // Faint with grey, since on a white xterm faint alone is as black as other text.
    hintStyle: hasGrey ? "\x1b[2;38;5;247m" : "\x1b[2m",
    help: (text) => slanted(parts.muted(text)),
    words: {
      ...WORDS,
      ...isAscii && { move: "up/down move" },
      ...defined(theme.words ?? {}),
    },
  };
}
