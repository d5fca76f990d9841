import { libc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";

const POLLIN = 0x1;
const POLLOUT = 0x4;
const LONGEST_MS = 0x7fffffff;

/** One call of `poll` or `select` on a few descriptors. */
export interface WaitSet {
  readonly call: string;
  block(timeoutMs: number): number;
  /** The same on another thread, which leaves no errno. */
  wait(timeoutMs: number): Promise<number>;
  /** After a wait: can the descriptor at this index be used at once? */
  isReady(index: number): boolean;
}

type Direction = "read" | "write";

function wholeMs(timeoutMs: number): number {
  return Math.min(Math.max(Math.ceil(timeoutMs), 0), LONGEST_MS);
}

function pollSet(fds: readonly number[], direction: Direction): WaitSet {
  // struct pollfd { int fd; short events; short revents; }
  const entries = new Int32Array(new ArrayBuffer(fds.length * 8));
  fds.forEach((fd, index) => {
    entries[index * 2] = fd;
    entries[index * 2 + 1] = direction === "read" ? POLLIN : POLLOUT;
  });
  const count = BigInt(fds.length);
  const timeout = (ms: number): number => ms === Infinity ? -1 : wholeMs(ms);
  return {
    call: "poll",
    block: (ms) => libc.poll(entries, count, timeout(ms)),
    wait: (ms) => libc.pollAsync(entries, count, timeout(ms)),
    // Hang-ups and errors count, so that the next read reports them.
    isReady: (index) => entries[index * 2 + 1] >>> 16 !== 0,
  };
}

function selectSet(fds: readonly number[], direction: Direction): WaitSet {
  const limit = Math.max(...fds) + 1;
  const bits = new Uint8Array(new ArrayBuffer(Math.ceil(limit / 64) * 8));
  const timeval = new BigInt64Array(new ArrayBuffer(16));
  const prepare = (ms: number): Parameters<typeof libc.select> => {
    for (const fd of fds) bits[fd >> 3] |= 1 << (fd & 7);
    timeval[0] = BigInt(Math.floor(wholeMs(ms) / 1000));
    timeval[1] = BigInt(wholeMs(ms) % 1000 * 1000);
    const timeout = ms === Infinity ? null : timeval;
    return direction === "read"
      ? [limit, bits, null, null, timeout]
      : [limit, null, bits, null, timeout];
  };
  return {
    call: "select",
    block: (ms) => libc.select(...prepare(ms)),
    wait: (ms) => libc.selectAsync(...prepare(ms)),
    isReady: (index) => (bits[fds[index] >> 3] & 1 << (fds[index] & 7)) !== 0,
  };
}

export function waitSet(fds: readonly number[], direction: Direction): WaitSet {
  return (platform().waitWith === "poll" ? pollSet : selectSet)(fds, direction);
}
