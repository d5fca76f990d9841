/** The names that a code editor can complete. Any other character is a name too. */
export type KnownKeyName =
  | "enter"
  | "tab"
  | "backspace"
  | "escape"
  | "space"
  | "up"
  | "down"
  | "left"
  | "right"
  | "home"
  | "end"
  | "pageup"
  | "pagedown"
  | "insert"
  | "delete"
  | "begin"
  | `f${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12}`
  | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`
  | "a"
  | "b"
  | "c"
  | "d"
  | "e"
  | "f"
  | "g"
  | "h"
  | "i"
  | "j"
  | "k"
  | "l"
  | "m"
  | "n"
  | "o"
  | "p"
  | "q"
  | "r"
  | "s"
  | "t"
  | "u"
  | "v"
  | "w"
  | "x"
  | "y"
  | "z";

/** A key's name: a character in lower case, or a word such as `"pageup"`. */
export type KeyName = KnownKeyName | string & Record<never, never>;

/** Modifiers in the order ctrl, alt, shift, super, then a key's name. */
export type Chord =
  | `${"" | "ctrl+"}${"" | "alt+"}${"" | "shift+"}${
    | ""
    | "super+"}${KnownKeyName}`
  | string & Record<never, never>;

/** A key. The optional fields are there only when the terminal reports them. */
export interface KeyEvent {
  /** Tells the kinds of event apart. */
  readonly type: "key";
  /** The key: `"a"`, `"é"`, `"up"`, `"f5"`, `"enter"`. */
  readonly name: KeyName;
  /** The key with its modifiers: `"ctrl+alt+up"`, `"shift+a"`. */
  readonly chord: Chord;
  /** What it types: `"A"` for shift+a. Never a control character. */
  readonly text: string;
  /** Whether Ctrl was held. */
  readonly ctrl: boolean;
  /** Whether Alt, Option or Meta was held. */
  readonly alt: boolean;
  /** Whether Shift was held. */
  readonly shift: boolean;
  /** Whether Super, Command or Hyper was held. */
  readonly super: boolean;
  /** Always `"press"`, unless `keyboard` is `"full"`. */
  readonly action: "press" | "repeat" | "release";
  /** What the terminal sent. */
  readonly sequence: string;
  /** The character that the key gives with Shift. */
  readonly shiftedKey?: string;
  /** The character in the same place on a US keyboard. */
  readonly baseKey?: string;
  /** The key is on the keypad. */
  readonly keypad?: true;
  /** Caps Lock is on. */
  readonly capsLock?: true;
  /** Num Lock is on. */
  readonly numLock?: true;
}

/** Text that was pasted. */
export interface PasteEvent {
  /** Tells the kinds of event apart. */
  readonly type: "paste";
  /** The text as it was sent. Most terminals send line breaks as CR. */
  readonly text: string;
  /** No end marker yet: the size limit was reached, or time ran out. */
  readonly incomplete?: true;
}

/** A mouse button, wheel or movement. */
export interface MouseEvent {
  /** Tells the kinds of event apart. */
  readonly type: "mouse";
  /** What happened. A wheel only presses. */
  readonly action: "press" | "release" | "move";
  /** The button, or `"none"` where there is none or the terminal cannot say. */
  readonly button:
    | "left"
    | "middle"
    | "right"
    | "none"
    | `wheel${"up" | "down" | "left" | "right"}`
    | "back"
    | "forward";
  /** The column, from 1. */
  readonly column: number;
  /** The row, from 1. */
  readonly row: number;
  /** Whether Ctrl was held. */
  readonly ctrl: boolean;
  /** Whether Alt was held. */
  readonly alt: boolean;
  /** Whether Shift was held. */
  readonly shift: boolean;
  /** What the terminal sent. */
  readonly sequence: string;
}

/** The window gained or lost the focus. */
export interface FocusEvent {
  /** Tells the kinds of event apart. */
  readonly type: "focus";
  /** Whether it has the focus now. */
  readonly focused: boolean;
  /** What the terminal sent. */
  readonly sequence: string;
}

/** Time to redraw: the window changed size, or the job came back after a stop. */
export interface ResizeEvent {
  /** Tells the kinds of event apart. */
  readonly type: "resize";
  /** The window's width, in cells. */
  readonly columns: number;
  /** The window's height, in cells. */
  readonly rows: number;
}

/** The terminal's answer to a query. */
export interface ReplyEvent {
  /** Tells the kinds of event apart. */
  readonly type: "reply";
  /** What was asked about. */
  readonly query:
    | "cursor"
    | "keyboard"
    | "device"
    | "mode"
    | "status"
    | "window";
  /** The numbers in the answer: row and column for `"cursor"`. */
  readonly values: readonly number[];
  /** What the terminal sent. */
  readonly sequence: string;
}

/** A sequence that means nothing to ttykit, or bytes that are not UTF-8. */
export interface UnknownEvent {
  /** Tells the kinds of event apart. */
  readonly type: "unknown";
  /** What the terminal sent, with U+FFFD for bytes that are not UTF-8. */
  readonly sequence: string;
  /** The sequence passed the size limit, and the rest was dropped. */
  readonly truncated?: true;
}

/** Anything that a terminal reports. */
export type TerminalEvent =
  | KeyEvent
  | PasteEvent
  | MouseEvent
  | FocusEvent
  | ResizeEvent
  | ReplyEvent
  | UnknownEvent;
