/** A state of the terminal emulator, and the codes that enter and leave it. */
export interface Mode {
  readonly on: string;
  readonly off: string;
}

function privateMode(number: number): Mode {
  return { on: `\x1b[?${number}h`, off: `\x1b[?${number}l` };
}

/** kitty's protocol and xterm's modifyOtherKeys; each ignores the other. */
function keyboard(kittyFlags: number): Mode {
  return { on: `\x1b[>4;2m\x1b[>${kittyFlags}u`, off: "\x1b[<u\x1b[>4;0m" };
}

export const HIDDEN_CURSOR: Mode = { on: "\x1b[?25l", off: "\x1b[?25h" };
export const BRACKETED_PASTE: Mode = privateMode(2004);
export const FOCUS: Mode = privateMode(1004);

const SGR_MOUSE = privateMode(1006);

export const MOUSE: Readonly<Record<string, readonly Mode[]>> = {
  false: [],
  true: [privateMode(1000), SGR_MOUSE],
  drag: [privateMode(1002), SGR_MOUSE],
  move: [privateMode(1003), SGR_MOUSE],
};

export const KEYBOARD: Readonly<Record<string, readonly Mode[]>> = {
  legacy: [],
  // Unambiguous codes (1) with alternate keys (4).
  enhanced: [keyboard(1 | 4)],
  // Also repeat and release (2) for every key (8), with its text (16).
  full: [keyboard(1 | 2 | 4 | 8 | 16)],
};
