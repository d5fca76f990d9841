import type { Patch } from "./attributes.ts";

function all(value: number, names: string): Patch {
  return Object.fromEntries(names.split(" ").map((name) => [name, value]));
}

function control(letter: string): number {
  return letter.charCodeAt(0) & 0x1f;
}

export const NO_ECHO: Patch = all(0, "ECHO ECHONL");

export const CBREAK: Patch = { ...NO_ECHO, ICANON: 0, MIN: 1, TIME: 0 };

/** Every byte arrives as it was sent, at once and without echo. */
export const VERBATIM_INPUT: Patch = {
  ...CBREAK,
  ...all(0, "ISIG IEXTEN IXON ISTRIP INLCR IGNCR ICRNL IUCLC PARMRK"),
};

/** What `cfmakeraw` sets. */
export const RAW: Patch = {
  ...VERBATIM_INPUT,
  ...all(0, "IGNBRK BRKINT OPOST PARENB"),
  CSIZE: 8,
};

/** What GNU `stty sane` sets. */
export function sane(disabled: number): Patch {
  return {
    ...all(1, "CREAD BRKINT ICRNL IMAXBEL OPOST ONLCR"),
    ...all(1, "ISIG ICANON IEXTEN ECHO ECHOE ECHOK ECHOCTL ECHOKE"),
    ...all(0, "IGNBRK INLCR IGNCR IXOFF IUCLC IXANY IUTF8"),
    ...all(0, "OLCUC OCRNL ONOCR ONLRET OFILL OFDEL OXTABS"),
    ...all(0, "NLDLY CRDLY TABDLY BSDLY VTDLY FFDLY"),
    ...all(0, "ECHONL NOFLSH XCASE TOSTOP ECHOPRT FLUSHO EXTPROC"),
    ...all(disabled, "EOL EOL2 SWTC"),
    INTR: control("C"),
    QUIT: control("\\"),
    ERASE: 0x7f,
    ERASE2: control("H"),
    KILL: control("U"),
    EOF: control("D"),
    START: control("Q"),
    STOP: control("S"),
    SUSP: control("Z"),
    DSUSP: control("Y"),
    REPRINT: control("R"),
    WERASE: control("W"),
    LNEXT: control("V"),
    DISCARD: control("O"),
    STATUS: control("T"),
    MIN: 1,
    TIME: 0,
  };
}
