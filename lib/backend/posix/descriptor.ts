import { ioctl, libc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import type { Constant } from "../../../ffi/table.ts";
import { SettingsRefusedError } from "../../errors.ts";
import { Attributes } from "../../termios/attributes.ts";
import { failedWith, isHangUp, syscall } from "./syscall.ts";
import { waitSet } from "./poll.ts";

/** The size of a terminal's window, in cells. */
export interface Size {
  /** The width. */
  columns: number;
  /** The height. */
  rows: number;
}

/** The driver sets and clears these by itself. */
const DRIVER_STATE = ["PENDIN", "FLUSHO"];

const encoder = new TextEncoder();
const count = new Int32Array(new ArrayBuffer(4));

/** The names of the settings in which two attributes really differ. */
export function differences(a: Attributes, b: Attributes): string[] {
  return Object.keys(a.diff(b)).filter((name) => !DRIVER_STATE.includes(name));
}

/** A file descriptor, and the libc calls on it with their errors checked. */
export class Descriptor {
  #disabled?: number;

  constructor(readonly fd: number, readonly name: string) {}

  getAttributes(): Attributes {
    const { struct, constants } = platform();
    const bytes = new Uint8Array(struct.size);
    syscall("tcgetattr", this.name, () => libc.tcgetattr(this.fd, bytes));
    this.#disabled ??= libc.fpathconf(this.fd, constants._PC_VDISABLE);
    const disabled = this.#disabled === -1 ? undefined : this.#disabled;
    return new Attributes(platform(), bytes, disabled);
  }

  /** Sets all of `wanted` or, with an error, none of it. */
  setAttributes(wanted: Attributes, when: Constant = "TCSANOW"): void {
    const before = this.getAttributes();
    let failure: unknown;
    try {
      this.#tcsetattr(wanted, when);
    } catch (error) {
      // Some versions of glibc report a partial change this way.
      if (!failedWith(error, "EINVAL")) throw error;
      failure = error;
    }
    const refused = differences(wanted, this.getAttributes());
    if (refused.length === 0 && !failure) return;
    this.#tcsetattr(before, "TCSANOW");
    throw refused.length > 0
      ? new SettingsRefusedError(this.name, refused)
      : failure;
  }

  #tcsetattr({ bytes }: Attributes, when: Constant): void {
    const action = platform().constants[when];
    syscall(
      "tcsetattr",
      this.name,
      () => libc.tcsetattr(this.fd, action, bytes),
    );
  }

  /** One `read`, which blocks as the driver sees fit. 0 after a hang-up. */
  read(buffer: Uint8Array, limit: number = buffer.length): number {
    try {
      return this.#transfer("read", buffer, limit);
    } catch (error) {
      if (isHangUp(error)) return 0;
      throw error;
    }
  }

  /** One `read` on another thread, which cannot be withdrawn. -1 on error. */
  readAsync(buffer: Uint8Array<ArrayBuffer>): Promise<number> {
    return libc.readAsync(this.fd, buffer, BigInt(buffer.length));
  }

  write(data: string | Uint8Array): void {
    let bytes = typeof data === "string" ? encoder.encode(data) : data;
    while (bytes.length > 0) {
      bytes = bytes.subarray(this.#transfer("write", bytes, bytes.length));
    }
  }

  #transfer(call: "read" | "write", data: Uint8Array, length: number): number {
    const invoke = (): number =>
      libc[call](this.fd, data as Uint8Array<ArrayBuffer>, BigInt(length));
    while (true) {
      try {
        return syscall(call, this.name, invoke);
      } catch (error) {
        // Another process may make a descriptor that we share non-blocking.
        if (!failedWith(error, "EAGAIN")) throw error;
        waitSet([this.fd], call).block(Infinity);
      }
    }
  }

  /** Whether a read would return at once, be it with input or the end. */
  isReadable(): boolean {
    const set = waitSet([this.fd], "read");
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

  size(): Size {
    const winsize = new Uint16Array(4);
    const { TIOCGWINSZ } = platform().constants;
    syscall("ioctl", this.name, () => ioctl(this.fd, TIOCGWINSZ, winsize));
    // A new pseudo-terminal and a serial line report 0 by 0.
    return { columns: winsize[1] || 80, rows: winsize[0] || 24 };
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

  /** The foreground process group, or -1 unless this terminal controls us. */
  foregroundGroup(): number {
    return libc.tcgetpgrp(this.fd);
  }

  isInBackground(): boolean {
    const group = this.foregroundGroup();
    return group > 0 && group !== libc.getpgrp();
  }

  close(): void {
    libc.close(this.fd);
  }
}
