import {
  errno,
  fcntl,
  fromCString,
  ioctl,
  libc,
  stringAt,
} from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { Constant } from "../../../ffi/table.ts";
import { SettingsRefusedError, SystemCallError } from "../../errors.ts";
import { Attributes, type Patch } from "../../termios/attributes.ts";
import {
  CONTROLLING,
  failedWith,
  isHangUp,
  type Moment,
  type Size,
  unlessHungUp,
} from "../backend.ts";
import { pollSet } from "./poll.ts";

/** The driver sets and clears these by itself. */
const DRIVER_STATE = ["PENDIN", "FLUSHO"];
const MOMENTS = {
  now: "TCSANOW",
  drain: "TCSADRAIN",
  flush: "TCSAFLUSH",
} as const;
const ADVICE: Readonly<Record<string, string>> = {
  ENOENT: "Check the path",
  EACCES: "Check the device's owner and group",
  EBADF: "Check that the descriptor is open",
  EBUSY: "Close the program that is using it",
  EIO: "The terminal may have been closed or unplugged",
  EMFILE: "Close some files, or raise ulimit -n",
};

const count = new Int32Array(new ArrayBuffer(4));

/** Makes a libc call, retries it after EINTR, and throws if it returns -1. */
export function syscall(
  call: string,
  device: string,
  invoke: () => number,
): number {
  while (true) {
    const result = invoke();
    if (result !== -1) return result;
    const number = errno();
    const names = platform().errno;
    if (number === names.EINTR) continue;
    const code = Object.keys(names).find((name) => names[name] === number) ??
      `errno ${number}`;
    const meaning = stringAt(libc.strerror(number));
    const reason = ADVICE[code] ? `${meaning}. ${ADVICE[code]}` : meaning;
    throw new SystemCallError({ call, device, code, reason });
  }
}

/** The names of the settings that differ, apart from the driver's own state. */
export function differences(a: Attributes, b: Attributes): string[] {
  return Object.keys(a.diff(b)).filter((name) => !DRIVER_STATE.includes(name));
}

/** Turns off what would keep `read` waiting although input has arrived. */
function unblockingPatch(attributes: Attributes): Patch {
  const awaitsMin = !attributes.get("ICANON") && attributes.get("MIN") > 1;
  // `read` swallows a DSUSP, and then waits for another key.
  const hasDelayedSuspend = attributes.settings.has("DSUSP") &&
    attributes.char("DSUSP") !== null && attributes.get("IEXTEN") === 1;
  return {
    ...awaitsMin && { MIN: 0, TIME: 0 },
    ...hasDelayedSuspend && { DSUSP: attributes.disabled },
  };
}

/** A file descriptor, and the libc calls on it with their errors checked. */
export class Descriptor {
  #disabled?: number;

  constructor(readonly fd: number, readonly name: string) {}

  getAttributes(): Attributes {
    const { struct, constants, speedCodes } = platform();
    const bytes = new Uint8Array(struct.size);
    syscall("tcgetattr", this.name, () => libc.tcgetattr(this.fd, bytes));
    this.#disabled ??= libc.fpathconf(this.fd, constants._PC_VDISABLE);
    const disabled = this.#disabled === -1 ? undefined : this.#disabled;
    const attributes = new Attributes(platform(), bytes, disabled);
    // Before 2.42, glibc cannot pass on a speed that has no code, so ask the kernel.
    if (attributes.hasUncodedSpeed) {
      const { size, speeds, get } = speedCodes!.termios2;
      const kernel = new Uint8Array(size);
      this.#ioctl(get, kernel);
      bytes.set(kernel.subarray(speeds), struct.inputSpeed);
    }
    return attributes;
  }

  /** Sets all of `wanted`, or throws and leaves the settings as they were. */
  setAttributes(wanted: Attributes, when: Moment = "now"): void {
    const before = this.getAttributes();
    let failure: unknown;
    try {
      this.#set(wanted, when);
    } catch (error) {
      // Some versions of glibc report a partial change this way.
      if (!failedWith(error, "EINVAL")) throw error;
      failure = error;
    }
    const refused = differences(wanted, this.getAttributes());
    if (refused.length === 0 && !failure) return;
    this.#set(before, "now");
    throw refused.length > 0
      ? new SettingsRefusedError(this.name, refused)
      : failure;
  }

  #set({ bytes, hasUncodedSpeed }: Attributes, when: Moment): void {
    const { constants, speedCodes, struct } = platform();
    const action = constants[MOMENTS[when]];
    if (!hasUncodedSpeed) {
      const set = (): number => libc.tcsetattr(this.fd, action, bytes);
      return void syscall("tcsetattr", this.name, set);
    }
    const { size, speeds, set } = speedCodes!.termios2;
    const kernel = bytes.slice(0, size);
    kernel.set(bytes.subarray(struct.inputSpeed), speeds);
    this.#ioctl(set + action, kernel);
  }

  #ioctl(request: number, data: BufferSource): void {
    syscall("ioctl", this.name, () => ioctl(this.fd, request, data));
  }

  /**
   * Makes one `read`, which blocks as the driver's settings say. Gives 0 after
   * a hang-up.
   */
  read(buffer: Uint8Array, limit: number = buffer.length): number {
    try {
      return this.#transferOrBlock("read", buffer, limit);
    } catch (error) {
      if (isHangUp(error)) return 0;
      throw error;
    }
  }

  /** Reads what is known to have arrived, where `read` might still block. */
  readArrived(buffer: Uint8Array, limit?: number): number {
    return unlessHungUp(() => {
      const attributes = this.getAttributes();
      const patch = unblockingPatch(attributes);
      if (Object.keys(patch).length === 0) return this.read(buffer, limit);
      this.setAttributes(attributes.patched(patch));
      try {
        return this.read(buffer, limit);
      } finally {
        this.setAttributes(attributes);
      }
    }) ?? 0;
  }

  write(bytes: Uint8Array): void {
    while (bytes.length > 0) {
      const written = this.#transferOrBlock("write", bytes, bytes.length);
      bytes = bytes.subarray(written);
    }
  }

  /** Writes what the device takes at once, and gives the count. */
  writeNow(bytes: Uint8Array): number {
    const { F_GETFL, F_SETFL, O_NONBLOCK } = platform().constants;
    const flags = fcntl(this.fd, F_GETFL);
    fcntl(this.fd, F_SETFL, flags | O_NONBLOCK);
    try {
      return this.#transfer("write", bytes, bytes.length) ?? 0;
    } finally {
      fcntl(this.fd, F_SETFL, flags);
    }
  }

  #transferOrBlock(
    call: "read" | "write",
    data: Uint8Array,
    length: number,
  ): number {
    while (true) {
      const moved = this.#transfer(call, data, length);
      if (moved !== undefined) return moved;
      // Another process may make a descriptor that we share non-blocking.
      pollSet([[this.fd, call]]).block(Infinity);
    }
  }

  /** Gives the count of bytes moved, or undefined if the call would block. */
  #transfer(
    call: "read" | "write",
    data: Uint8Array,
    length: number,
  ): number | undefined {
    const invoke = (): number =>
      libc[call](this.fd, data as Uint8Array<ArrayBuffer>, BigInt(length));
    try {
      return syscall(call, this.name, invoke);
    } catch (error) {
      if (!failedWith(error, "EAGAIN")) throw error;
    }
  }

  /** Whether a read would return at once, with input or with the end of input. */
  isReadable(): boolean {
    const set = pollSet([[this.fd, "read"]]);
    return syscall(set.call, this.name, () => set.block(0)) > 0;
  }

  bytesWaiting(): number {
    const failed = ioctl(this.fd, platform().constants.FIONREAD, count) === -1;
    return failed ? 0 : count[0];
  }

  /** Whether a read would report a hang-up or, with `ICANON`, a typed EOF. */
  isAtEnd(): boolean {
    return this.isReadable() && this.bytesWaiting() === 0;
  }

  /** It has zeros where nobody has told the driver. */
  size(): Size {
    const [rows, columns] = this.#winsize();
    return { columns, rows };
  }

  /** What is not given stays, as does the size in pixels. */
  setSize({ rows, columns }: Partial<Size>): void {
    const winsize = this.#winsize();
    winsize.set([rows ?? winsize[0], columns ?? winsize[1]]);
    this.#ioctl(platform().constants.TIOCSWINSZ, winsize);
  }

  #winsize(): Uint16Array<ArrayBuffer> {
    const winsize = new Uint16Array(4);
    this.#ioctl(platform().constants.TIOCGWINSZ, winsize);
    return winsize;
  }

  /** Whether this is our controlling terminal, and another job has it. */
  isInBackground(): boolean {
    const group = libc.tcgetpgrp(this.fd);
    return group > 0 && group !== libc.getpgrp();
  }

  drain(): void {
    syscall("tcdrain", this.name, () => libc.tcdrain(this.fd));
  }

  control(call: "tcflush" | "tcflow", action: Constant): void {
    const number = platform().constants[action];
    syscall(call, this.name, () => libc[call](this.fd, number));
  }

  sendBreak(): void {
    syscall("tcsendbreak", this.name, () => libc.tcsendbreak(this.fd, 0));
  }

  /** A name by which the terminal can be opened again, if there is one. */
  path(): string | undefined {
    // Rule out the master side of a pseudo-terminal first: FreeBSD gives it the
    // slave's name, and every system the slave's foreground group.
    if (this.#isMaster()) return undefined;
    return libc.tcgetpgrp(this.fd) === -1 ? this.#ttyName() : CONTROLLING;
  }

  #isMaster(): boolean {
    // Older systems have no `ptsname_r`.
    if (libc.ptsname(this.fd) === 0n) return false;
    // In gVisor `ptsname` answers for the slave too, but its name tells it apart.
    const isLinux = Deno.build.os === "linux";
    return !(isLinux && /^\/dev\/pts\/\d+$/.test(this.#ttyName() ?? ""));
  }

  #ttyName(): string | undefined {
    const buffer = new Uint8Array(1024);
    const isNamed = libc.ttyname_r(this.fd, buffer, 1023n) === 0;
    return isNamed ? fromCString(buffer) : undefined;
  }

  close(): void {
    libc.close(this.fd);
  }
}
