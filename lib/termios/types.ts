/** The flags that every supported system has. */
export type CommonFlag =
  | "IGNBRK"
  | "BRKINT"
  | "IGNPAR"
  | "PARMRK"
  | "INPCK"
  | "ISTRIP"
  | "INLCR"
  | "IGNCR"
  | "ICRNL"
  | "IXON"
  | "IXOFF"
  | "IXANY"
  | "IMAXBEL"
  | "IUTF8"
  | "OPOST"
  | "OCRNL"
  | "ONLCR"
  | "ONOCR"
  | "ONLRET"
  | "PARENB"
  | "PARODD"
  | "HUPCL"
  | "CSTOPB"
  | "CREAD"
  | "CLOCAL"
  | "CRTSCTS"
  | "ISIG"
  | "ICANON"
  | "IEXTEN"
  | "ECHO"
  | "ECHOE"
  | "ECHOK"
  | "ECHONL"
  | "NOFLSH"
  | "TOSTOP"
  | "ECHOPRT"
  | "ECHOCTL"
  | "ECHOKE"
  | "FLUSHO"
  | "EXTPROC"
  | "PENDIN";

/** The flags that only some systems have. */
export type PlatformFlag =
  | "IUCLC"
  | "OLCUC"
  | "OFILL"
  | "OFDEL"
  | "OXTABS"
  | "ONOEOT"
  | "CMSPAR"
  | "CCTS_OFLOW"
  | "CRTS_IFLOW"
  | "CDTR_IFLOW"
  | "CDSR_OFLOW"
  | "CCAR_OFLOW"
  | "CIGNORE"
  | "CNO_RTSDTR"
  | "XCASE"
  | "ALTWERASE"
  | "NOKERNINFO";

/** The special characters that every supported system has. */
export type CommonChar =
  | "INTR"
  | "QUIT"
  | "ERASE"
  | "KILL"
  | "EOF"
  | "EOL"
  | "EOL2"
  | "START"
  | "STOP"
  | "SUSP"
  | "REPRINT"
  | "DISCARD"
  | "WERASE"
  | "LNEXT";

/** The special characters that only some systems have. */
export type PlatformChar = "DSUSP" | "STATUS" | "ERASE2" | "SWTC";

/** Input, output, control and local flags, by their C names. */
export type Flags = Readonly<
  Record<CommonFlag, boolean> & Partial<Record<PlatformFlag, boolean>>
>;

/** Special characters as bytes, or `null` where disabled. */
export type Chars = Readonly<
  & Record<CommonChar, number | null>
  & Partial<Record<PlatformChar, number | null>>
>;

/** Output delay styles: `TABDLY: 3` is C's `TAB3`. FreeBSD has none. */
export type Delays = Readonly<
  Partial<Record<`${"NL" | "CR" | "TAB" | "BS" | "VT" | "FF"}DLY`, number>>
>;

/** Settings to change. Whatever is left out stays as it is. */
export interface TermiosChanges {
  /** Flags to turn on or off. */
  flags?: Partial<Flags>;
  /**
   * Special characters: caret notation (`"^B"`), one ASCII character, a byte,
   * or `null` to disable.
   */
  chars?: Partial<Record<CommonChar | PlatformChar, string | number | null>>;
  /** Output delay styles. */
  delays?: Delays;
  /** Bits in a character, 5 to 8. */
  characterSize?: number;
  /** Without `ICANON`, the bytes that a read waits for, 0 to 255. */
  min?: number;
  /** Without `ICANON`, a read's timer in tenths of a second, 0 to 255. */
  time?: number;
  /** Both speeds, in baud. */
  speed?: number;
  /** The input speed, in baud. */
  inputSpeed?: number;
  /** The output speed, in baud. */
  outputSpeed?: number;
}
