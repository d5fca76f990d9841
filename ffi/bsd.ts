import { UNIX_ERRNO } from "./errors.ts";
import type { Platform } from "./table.ts";

// What macOS and FreeBSD both keep from 4.4BSD.
const INPUT = {
  IGNBRK: 0x1,
  BRKINT: 0x2,
  IGNPAR: 0x4,
  PARMRK: 0x8,
  INPCK: 0x10,
  ISTRIP: 0x20,
  INLCR: 0x40,
  IGNCR: 0x80,
  ICRNL: 0x100,
  IXON: 0x200,
  IXOFF: 0x400,
  IXANY: 0x800,
  IMAXBEL: 0x2000,
  IUTF8: 0x4000,
};
const OUTPUT = {
  OPOST: 0x1,
  OCRNL: 0x10,
  ONLCR: 0x2,
  ONOCR: 0x20,
  ONLRET: 0x40,
  OXTABS: 0x4,
  ONOEOT: 0x8,
};
const CONTROL = {
  PARENB: 0x1000,
  PARODD: 0x2000,
  CSIZE: [0, 0x100, 0x200, 0x300],
  HUPCL: 0x4000,
  CSTOPB: 0x400,
  CREAD: 0x800,
  CLOCAL: 0x8000,
  CRTSCTS: 0x30000,
  CCTS_OFLOW: 0x10000,
  CRTS_IFLOW: 0x20000,
  CDTR_IFLOW: 0x40000,
  CDSR_OFLOW: 0x80000,
  CCAR_OFLOW: 0x100000,
  CIGNORE: 0x1,
};
const LOCAL = {
  ISIG: 0x80,
  ICANON: 0x100,
  IEXTEN: 0x400,
  ECHO: 0x8,
  ECHOE: 0x2,
  ECHOK: 0x4,
  ECHONL: 0x10,
  NOFLSH: 0x80000000,
  TOSTOP: 0x400000,
  ECHOPRT: 0x20,
  ECHOCTL: 0x40,
  ECHOKE: 0x1,
  FLUSHO: 0x800000,
  EXTPROC: 0x800,
  ALTWERASE: 0x200,
  NOKERNINFO: 0x2000000,
  PENDIN: 0x20000000,
};
const CHARS = {
  INTR: 8,
  QUIT: 9,
  ERASE: 3,
  KILL: 5,
  EOF: 0,
  EOL: 1,
  EOL2: 2,
  START: 12,
  STOP: 13,
  SUSP: 10,
  DSUSP: 11,
  REPRINT: 6,
  WERASE: 4,
  LNEXT: 14,
  DISCARD: 15,
  STATUS: 18,
  MIN: 16,
  TIME: 17,
};
const CONSTANTS = {
  SA_RESETHAND: 0x4,
  TCSANOW: 0,
  TCSADRAIN: 1,
  TCSAFLUSH: 2,
  TCIFLUSH: 1,
  TCOFLUSH: 2,
  TCIOFLUSH: 3,
  TCOOFF: 1,
  TCOON: 2,
  TCIOFF: 3,
  TCION: 4,
  O_RDWR: 0x2,
  O_ACCMODE: 0x3,
  O_NONBLOCK: 0x4,
  F_SETFD: 2,
  F_GETFL: 3,
  F_SETFL: 4,
  FD_CLOEXEC: 1,
  TIOCGWINSZ: 0x40087468,
  FIONREAD: 0x4004667f,
  _PC_VDISABLE: 9,
  _POSIX_VDISABLE: 0xff,
};
const SIGNALS = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGTERM: 15,
  SIGTSTP: 18,
  SIGCONT: 19,
  SIGTTIN: 21,
  SIGTTOU: 22,
  SIGWINCH: 28,
};
const ERRNO = { ...UNIX_ERRNO, EAGAIN: 35, ELOOP: 62, ENAMETOOLONG: 63 };

/** macOS, the same on x86-64 and arm64. */
export function darwin(): Platform {
  return {
    name: "macOS",
    libcName: "/usr/lib/libSystem.B.dylib",
    libcPaths: ["/usr/lib/libSystem.B.dylib"],
    // Plain select refuses descriptors from 1024 up.
    aliases: { errnoAddress: "__error", select: "select$DARWIN_EXTSN" },
    // poll and kqueue fail on /dev/tty.
    waitWith: "select",
    struct: {
      size: 72,
      flagSize: 8,
      chars: 32,
      charCount: 20,
      inputSpeed: 56,
      outputSpeed: 64,
    },
    flags: {
      input: INPUT,
      output: {
        ...OUTPUT,
        OFILL: 0x80,
        OFDEL: 0x20000,
        NLDLY: [0, 0x100, 0x200, 0x300],
        CRDLY: [0, 0x1000, 0x2000, 0x3000],
        TABDLY: [0, 0x400, 0x800, 0x4],
        BSDLY: [0, 0x8000],
        VTDLY: [0, 0x10000],
        FFDLY: [0, 0x4000],
      },
      control: CONTROL,
      local: LOCAL,
    },
    chars: CHARS,
    signalFlagsOffset: 12,
    constants: {
      ...CONSTANTS,
      O_NOCTTY: 0x20000,
      O_CLOEXEC: 0x1000000,
      F_DUPFD_CLOEXEC: 67,
    },
    signals: SIGNALS,
    errno: { ...ERRNO, EOPNOTSUPP: 102 },
  };
}

export function freebsd(): Platform {
  return {
    name: "FreeBSD",
    libcName: "libc.so.7",
    libcPaths: ["/lib/libc.so.7"],
    aliases: { errnoAddress: "__error" },
    waitWith: "poll",
    struct: {
      size: 44,
      flagSize: 4,
      chars: 16,
      charCount: 20,
      inputSpeed: 36,
      outputSpeed: 40,
    },
    flags: {
      input: INPUT,
      // TABDLY has only TAB0 and TAB3 here, which is the flag OXTABS.
      output: OUTPUT,
      control: { ...CONTROL, CNO_RTSDTR: 0x200000 },
      local: LOCAL,
    },
    chars: { ...CHARS, ERASE2: 7 },
    signalFlagsOffset: 8,
    constants: {
      ...CONSTANTS,
      O_NOCTTY: 0x8000,
      O_CLOEXEC: 0x100000,
      F_DUPFD_CLOEXEC: 17,
    },
    signals: SIGNALS,
    errno: { ...ERRNO, EOPNOTSUPP: 45 },
  };
}
