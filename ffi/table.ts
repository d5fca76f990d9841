/** The four flag words of `struct termios`. */
export type FlagWord = "input" | "output" | "control" | "local";

/**
 * A flag's bits, or the bits of each value of a multi-bit field.
 * Entries stand in the order that `stty -a` prints them.
 */
export type FlagTable = Readonly<Record<string, number | readonly number[]>>;

export type Constant =
  | `TCSA${"NOW" | "DRAIN" | "FLUSH"}`
  | `TC${"I" | "O" | "IO"}FLUSH`
  | `TC${"I" | "O"}${"ON" | "OFF"}`
  | "SA_RESETHAND"
  | `O_${"RDWR" | "ACCMODE" | "NOCTTY" | "NONBLOCK" | "CLOEXEC"}`
  | `F_${"SETFD" | "GETFL" | "SETFL" | "DUPFD_CLOEXEC"}`
  | "FD_CLOEXEC"
  | `TIOC${"G" | "S"}WINSZ`
  | "FIONREAD"
  | "_PC_VDISABLE"
  | "_POSIX_VDISABLE";

export type SignalName = `SIG${
  | "HUP"
  | "INT"
  | "QUIT"
  | "TERM"
  | "TSTP"
  | "CONT"
  | "TTIN"
  | "TTOU"
  | "WINCH"}`;

/** What differs between systems. All are 64-bit and little-endian. */
export interface Platform {
  readonly name: string;
  /** libc's name for the dynamic loader. */
  readonly libcName: string;
  readonly libcPaths: readonly string[];
  /** Symbols that go by another name here. */
  readonly aliases: Readonly<Record<string, string>>;
  readonly waitWith: "poll" | "select";
  /** How the terminal driver differs from Linux's. */
  readonly driver: {
    /** In canonical mode FIONREAD counts a typed EOF, which `read` then swallows. */
    readonly countsEof?: boolean;
    /** Special characters that it acts on, and that are ordinary keys on Linux. */
    readonly extraKeys?: readonly string[];
    /**
     * Present if unread input is typed again on the way back to canonical mode. The
     * writer of a pseudo-terminal has to wait once `fullQueue` bytes are unread.
     */
    readonly retyping?: { readonly fullQueue: number };
  };
  /** Sizes and byte offsets in `struct termios`. */
  readonly struct: {
    readonly size: number;
    readonly flagSize: number;
    readonly chars: number;
    readonly charCount: number;
    readonly inputSpeed: number;
    readonly outputSpeed: number;
  };
  readonly flags: Readonly<Record<FlagWord, FlagTable>>;
  /** Indexes into `c_cc`, without the leading V. */
  readonly chars: Readonly<Record<string, number>>;
  /** Present where speeds are codes in `c_cflag`, not baud numbers. */
  readonly speedCodes?: {
    readonly mask: number;
    readonly inputShift: number;
    readonly byBaud: Readonly<Record<number, number>>;
    /** The code for any other rate, which travels in `struct termios2`. */
    readonly other: number;
    readonly termios2: {
      readonly size: number;
      readonly speeds: number;
      readonly get: number;
      /** The request for TCSANOW. The next two are for TCSADRAIN and TCSAFLUSH. */
      readonly set: number;
    };
  };
  /** The byte offset of `sa_flags` in `struct sigaction`. */
  readonly signalFlagsOffset: number;
  readonly constants: Readonly<Record<Constant, number>>;
  readonly signals: Readonly<Record<SignalName, number>>;
  readonly errno: Readonly<Record<string, number>>;
}
