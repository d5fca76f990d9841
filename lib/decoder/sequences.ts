import { ALT, type Key, keyEvent } from "./key_event.ts";
import { csiKey, linuxKey, ss3Key } from "./key_sequences.ts";
import type { MouseEvent, ReplyEvent, TerminalEvent } from "./types.ts";

const PARTS = /^([[O])([<=>?[]?)([\d;:]*)([ -/]*[ -~])$/;
const LONGEST_KNOWN = 4096;

/** Replies, by their private marker and last bytes. */
const QUERIES: Readonly<Record<string, ReplyEvent["query"]>> = {
  "R": "cursor",
  "?R": "cursor",
  "?u": "keyboard",
  ">m": "keyboard",
  "?c": "device",
  ">c": "device",
  "$y": "mode",
  "?$y": "mode",
  "n": "status",
  "?n": "status",
  "t": "window",
};

const BUTTONS: readonly MouseEvent["button"][] = [
  "left",
  "middle",
  "right",
  "none",
  "wheelup",
  "wheeldown",
  "wheelleft",
  "wheelright",
  "back",
  "forward",
];

function mouseEvent(
  [code, column, row]: number[],
  isRelease: boolean,
  sequence: string,
): MouseEvent {
  // Two low bits pick a button within the group that bits 6 and 7 pick.
  const button = BUTTONS[(code >> 6) * 4 + (code & 3)] ?? "none";
  const isMove = (code & 32) !== 0;
  // X10 has one code for the release of any button.
  const isUp = isRelease || (code & 0xc3) === 3;
  return {
    type: "mouse",
    action: isMove ? "move" : isUp ? "release" : "press",
    button,
    // A drag may leave the window.
    column: Math.max(column, 1),
    row: Math.max(row, 1),
    shift: (code & 4) !== 0,
    alt: (code & 8) !== 0,
    ctrl: (code & 16) !== 0,
    sequence,
  };
}

function split(body: string): [string, string, number[][], string] | undefined {
  const parts = body.length <= LONGEST_KNOWN ? PARTS.exec(body) : null;
  if (!parts) return undefined;
  const [, intro, marker, digits, final] = parts;
  const params = digits.split(";").map((param) => param.split(":").map(Number));
  return [intro, marker, params, final];
}

function keyOf(body: string): Key | undefined {
  const parts = split(body);
  if (!parts) return undefined;
  const [intro, marker, params, final] = parts;
  if (marker) return marker === "[" ? linuxKey(params, final) : undefined;
  return intro === "O" ? ss3Key(params, final) : csiKey(params, final);
}

/** The sequence as a reply, even if it could also be a key. */
export function decodeReply(sequence: string): ReplyEvent | undefined {
  const [intro, marker, params, final] = split(sequence.slice(1)) ?? [];
  const query = intro === "[" ? QUERIES[`${marker}${final}`] : undefined;
  if (!query || query === "cursor" && params!.length < 2) return undefined;
  return { type: "reply", query, values: params!.flat(), sequence };
}

function decodeReport(sequence: string): TerminalEvent | undefined {
  const body = sequence.slice(1);
  if (body === "[I" || body === "[O") {
    return { type: "focus", focused: body === "[I", sequence };
  }
  if (body.startsWith("[M") && body.length === 5) {
    // Each value has 32 added, and wraps at 256.
    const values = [2, 3, 4].map((index) => body.charCodeAt(index) - 32 & 0xff);
    return mouseEvent(values, false, sequence);
  }
  const [, marker, ...values] =
    /^\[(<?)(\d{1,3});(-?\d{1,9});(-?\d{1,9});?[Mm]$/.exec(body) ?? [];
  const [code, column, row] = values.map(Number);
  const isRelease = body.endsWith("m");
  if (marker) return mouseEvent([code, column, row], isRelease, sequence);
  // urxvt sends X10's code, in digits.
  return code >= 32 && !isRelease
    ? mouseEvent([code - 32, column, row], false, sequence)
    : decodeReply(sequence);
}

/** What a whole CSI or SS3 sequence means. A second ESC before it is Alt. */
export function decodeSequence(sequence: string): TerminalEvent {
  const hasAlt = sequence[1] === "\x1b";
  const key = keyOf(sequence.slice(hasAlt ? 2 : 1));
  if (!key) return decodeReport(sequence) ?? { type: "unknown", sequence };
  const modifiers = key.modifiers | (hasAlt ? ALT : 0);
  return keyEvent({ ...key, modifiers }, sequence);
}
