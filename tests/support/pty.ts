// The master side of a real pseudo-terminal, on its own binding of libc.

import { platform } from "../../ffi/platform.ts";

const { constants: c, libcName } = platform();
const TIOCSWINSZ = Deno.build.os === "linux" ? 0x5414n : 0x80087467n;
const POLLIN = 1;
const POLLOUT = 4;

const POLL = { parameters: ["buffer", "usize", "i32"], result: "i32" } as const;
const TRANSFER = {
  parameters: ["i32", "buffer", "usize"],
  result: "i32",
} as const;
const ON_FD = { parameters: ["i32"], result: "i32" } as const;
const { symbols: libc } = Deno.dlopen(libcName, {
  posix_openpt: ON_FD,
  grantpt: ON_FD,
  unlockpt: ON_FD,
  close: ON_FD,
  ptsname_r: TRANSFER,
  read: TRANSFER,
  write: TRANSFER,
  open: { parameters: ["buffer", "i32"], result: "i32" },
  // Apple's arm64 takes a variadic argument from the stack, and others do not.
  ioctl: {
    parameters: [
      "i32",
      "usize",
      "buffer",
      "i32",
      "i32",
      "i32",
      "i32",
      "i32",
      "buffer",
    ],
    result: "i32",
  },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  poll: POLL,
  pollAsync: { ...POLL, name: "poll", nonblocking: true },
});

// After `&` in a script SIGQUIT is ignored, and the children would inherit that.
const [SIGQUIT, SIG_IGN] = [3, 1n];
const action = new BigUint64Array(32);
libc.sigaction(SIGQUIT, null, action);
if (action[0] === SIG_IGN) libc.sigaction(SIGQUIT, action.fill(0n), null);

function ioctl(fd: number, request: bigint, data: BufferSource): void {
  libc.ioctl(fd, request, data, 0, 0, 0, 0, 0, data);
}

export function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

export class Pty implements Disposable {
  readonly path: string;
  /** Kept open, so that the settings outlive each child. */
  readonly slave: number;
  #master: number;

  constructor(columns = 80, rows = 24) {
    const flags = c.O_RDWR | c.O_NOCTTY | c.O_CLOEXEC;
    this.#master = libc.posix_openpt(flags | c.O_NONBLOCK);
    const name = new Uint8Array(128);
    const failed = libc.grantpt(this.#master) || libc.unlockpt(this.#master) ||
      libc.ptsname_r(this.#master, name, 128n);
    if (failed) throw new Error("Cannot open a pseudo-terminal");
    this.path = new TextDecoder().decode(name.subarray(0, name.indexOf(0)));
    this.slave = libc.open(name, flags);
    this.resize(columns, rows);
  }

  resize(columns: number, rows: number): void {
    ioctl(this.slave, TIOCSWINSZ, Uint16Array.of(rows, columns, 0, 0));
  }

  /** A script that runs a command with this as its terminal, in a new session. */
  scriptFor(command: string): string {
    // A session leader gains the first terminal that it opens, on Linux and macOS.
    return `exec 0<>${this.path} 2>&0; ${command}`;
  }

  /** Runs it with no other program in between, as a benchmark needs. */
  spawn(command: string, options: Deno.CommandOptions = {}): Deno.ChildProcess {
    return new Deno.Command("sh", {
      args: ["-c", this.scriptFor(command)],
      detached: true,
      ...options,
    }).spawn();
  }

  /** Reads or writes what it can without blocking, and gives the count. */
  transfer(call: "read" | "write", bytes: Uint8Array<ArrayBuffer>): number {
    return Math.max(libc[call](this.#master, bytes, BigInt(bytes.length)), 0);
  }

  /** Waits for output or, if there is input to send, for room. */
  wait(wantsRoom: boolean, timeoutMs: number): Promise<number> {
    return libc.pollAsync(this.#pollfd(wantsRoom), 1n, timeoutMs);
  }

  waitSync(wantsRoom: boolean, timeoutMs: number): number {
    return libc.poll(this.#pollfd(wantsRoom), 1n, timeoutMs);
  }

  #pollfd(wantsRoom: boolean): Int32Array<ArrayBuffer> {
    return Int32Array.of(this.#master, wantsRoom ? POLLIN | POLLOUT : POLLIN);
  }

  get master(): number {
    return this.#master;
  }

  /** The line's speeds as the kernel has them, after setting both if asked. Linux only. */
  kernelSpeeds(baud?: number): number[] {
    const termios2 = new Uint32Array(11);
    ioctl(this.slave, 0x802c542an, termios2);
    if (baud) {
      termios2[2] = termios2[2] & ~0x100f100f | 0x1000;
      ioctl(this.slave, 0x402c542bn, termios2.fill(baud, 9));
    }
    return [...termios2.subarray(9)];
  }

  hangUp(): void {
    libc.close(this.#master);
    this.#master = -1;
  }

  [Symbol.dispose](): void {
    this.hangUp();
    libc.close(this.slave);
  }
}
