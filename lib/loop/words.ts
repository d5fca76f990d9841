/** Every word that a prompt shows by itself. Replace them to translate. */
export interface Words {
  /** The answer to `confirm`. Its first letter is a key too. */
  yes: string;
  /** The answer to `confirm`. Its first letter is a key too. */
  no: string;
  /** When `confirm` is given something else. */
  yesOrNo(yes: string, no: string): string;
  /** When `validate` returns `false`. */
  invalid: string;
  /** The second question of a password. */
  again: string;
  /** When the two passwords differ. */
  mismatch: string;
  /** Before a password that is read from a pipe, where a person may be typing. */
  notHidden?: string;
  /** When `number` is given something else. */
  notANumber: string;
  /** When a number has a comma, or digits in groups. */
  unclearNumber: string;
  /** When a number has to be whole. */
  notWhole: string;
  /** When a number has more digits than can be kept. */
  tooLong: string;
  /** When a number is out of range. A missing limit is infinite. */
  outOfRange(min: number, max: number): string;
  /** Beside a choice that cannot be chosen. */
  disabled: string;
  /** The answer of a `multiSelect` with nothing selected. */
  none: string;
  /** When a filter or search finds nothing. */
  noMatch: string;
  /** While choices are on their way. */
  loading: string;
  /** When choices could not be loaded. */
  failed(reason: string): string;
  /** When a stream had more choices than are read. */
  cut?(count: number): string;
  /** When too few are selected. */
  atLeast(count: number): string;
  /** When too many are selected. */
  atMost(count: number): string;
  /** How many are selected, while some of them are out of view. */
  selected?(count: number): string;
  /** Help: the arrow keys. */
  move: string;
  /** Help: the filter. */
  filter: string;
  /** Help: Space. */
  toggle: string;
  /** Help: Tab, while Space would be a part of the query. */
  toggleWithTab?: string;
  /** Help: Ctrl-A. */
  all: string;
  /** Help: Enter in `select`. */
  choose: string;
  /** Help: Enter in `multiSelect`. */
  done: string;
  /** Help: Enter in text of several lines. */
  newLine?: string;
  /** Help: Ctrl-D at the end of such text. */
  endLines?: string;
  /** Help: while there is no such text yet, and Enter would take none. */
  noLines?: string;
  /** Help: Esc in a form. */
  back: string;
  /** Help: Esc while a menu has a query. */
  clear?: string;
  /** Help: Esc while slow code runs. */
  stop?: string;
  /** Asks for one entry of a numbered list. */
  number: string;
  /** Asks for several. */
  numbers: string;
  /** Asks what to search for, before a numbered list. */
  search: string;
  /** When what was typed is not in the list. */
  notListed(count: number, several: boolean): string;
  /** Under a numbered list that goes on. */
  more?(count: number): string;
  /** Under a numbered list whose choices are still arriving. */
  moreToCome?: string;
  /** Under a numbered list of which several may be chosen, once it is narrowed. */
  searchAgain?: string;
  /** When that entry cannot be chosen. */
  numberDisabled(number: number): string;
  /** The editor's prompt during Ctrl-R or Ctrl-S. */
  historySearch(query: string, reverse: boolean, failed: boolean): string;
  /** The editor's prompt while a count is typed. */
  argument(count: string): string;
  /** Under a list of completions that has several pages. */
  page(first: number, last: number, count: number): string;
  /** When the line could not be edited in `$EDITOR`. */
  editorFailed(reason: string): string;
}

/** A new word is optional in `Words`, so that a whole translation stays whole. */
export type AllWords = Required<Words>;

export const WORDS: AllWords = {
  yes: "yes",
  no: "no",
  yesOrNo: (yes, no) => `Type ${yes} or ${no}.`,
  invalid: "That is not valid.",
  again: "Again:",
  mismatch: "They do not match.",
  notHidden:
    "Warning: this is not a terminal, so what you type cannot be hidden.",
  notANumber: "Type a number.",
  unclearNumber: "That could mean two numbers. Use a point for decimals, " +
    "and no commas or spaces.",
  notWhole: "Type a whole number.",
  tooLong: "That number has too many digits to keep exactly.",
  outOfRange: (min, max) =>
    max === Infinity
      ? `Use ${min} or more.`
      : min === -Infinity
      ? `Use ${max} or less.`
      : `Use a number from ${min} to ${max}.`,
  disabled: "(disabled)",
  none: "none",
  noMatch: "No match",
  loading: "Loading",
  failed: (reason) => `Could not load: ${reason}`,
  cut: (count) => `stopped reading at ${count} choices`,
  atLeast: (count) => `Select at least ${count}.`,
  atMost: (count) => `Select at most ${count}.`,
  selected: (count) => `${count} selected`,
  move: "↑↓ move",
  filter: "type to filter",
  toggle: "space toggle",
  toggleWithTab: "tab toggle",
  all: "ctrl+a all",
  choose: "enter choose",
  done: "enter done",
  newLine: "enter new line",
  endLines: "ctrl+d done",
  noLines: "enter skip, or type and end with ctrl+d",
  back: "esc back",
  clear: "esc clear",
  stop: "esc stop",
  number: "Number",
  numbers: "Numbers",
  search: "Search",
  notListed: (count, several) =>
    `Type ${several ? "numbers" : "a number"} from 1 to ${count}.`,
  more: (count) => `${count} more. Type text to search, or + to go on.`,
  moreToCome: "More may come. Type + to look again.",
  searchAgain: "End with a comma to keep those and search again.",
  numberDisabled: (number) => `Number ${number} is disabled.`,
  historySearch: (query, reverse, failed) =>
    `(${failed ? "failed " : ""}${
      reverse ? "reverse-" : ""
    }i-search)\`${query}': `,
  argument: (count) => `(arg: ${count}) `,
  page: (first, last, count) => `${first}-${last} of ${count}`,
  editorFailed: (reason) => `Cannot edit the line: ${reason}`,
};
