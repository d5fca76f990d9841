import type { Mode } from "./protocol.ts";

function privateMode(number: number): Mode {
  return { on: `\x1b[?${number}h`, off: `\x1b[?${number}l` };
}

/** kitty's protocol and xterm's modifyOtherKeys; each ignores the other. */
function keyboard(kittyFlags: number): Mode {
  // Without a value, xterm goes back to the person's own.
  return { on: `\x1b[>4;2m\x1b[>${kittyFlags}u`, off: "\x1b[<u\x1b[>4m" };
}

export const ALTERNATE_SCREEN: Mode = privateMode(1049);
export const HIDDEN_CURSOR: Mode = { on: "\x1b[?25l", off: "\x1b[?25h" };
/** For a prompt that changes the cursor's shape by itself. */
export const CURSOR_SHAPE: Mode = { on: "", off: "\x1b[0 q" };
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

export function isScreen({ on }: Mode): boolean {
  return /\[\?(1049|1047|47)h/.test(on);
}

export function includes(modes: readonly Mode[], { on, off }: Mode): boolean {
  return modes.some((mode) => mode.on === on && mode.off === off);
}

/** The modes without repeats, and with any change of screen first. */
export function inOrder(modes: readonly Mode[]): Mode[] {
  return modes.filter((mode, index) => !includes(modes.slice(0, index), mode))
    .sort((a, b) => Number(isScreen(b)) - Number(isScreen(a)));
}

/**
 * The modes of `current` that may stay on the way to `next`. All others are left
 * and entered again: kitty keeps keyboard flags for each screen, and leaving one
 * cursor shape also ends an older one.
 */
export function staying(
  current: readonly Mode[],
  next: readonly Mode[],
  guards: readonly Mode[],
): Mode[] {
  const kept = current.filter((mode) => includes(next, mode));
  const changesScreen = [...current, ...next]
    .some((mode) => isScreen(mode) && !includes(kept, mode));
  const dropsGuard = guards.some((mode) => !includes(next, mode));
  return changesScreen || dropsGuard ? kept.filter(isScreen) : kept;
}

/** What to send to get from some modes to others. */
export function transition(from: readonly Mode[], to: readonly Mode[]): string {
  const leaving = from.filter((mode) => !includes(to, mode)).reverse();
  const entering = to.filter((mode) => !includes(from, mode));
  return leaving.map(({ off }) => off).join("") +
    entering.map(({ on }) => on).join("");
}
