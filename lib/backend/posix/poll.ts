import { libc } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import { LONGEST_MS } from "../../timer.ts";

const POLLIN = 0x1;
const POLLOUT = 0x4;

export type Direction = "read" | "write";
type Interests = readonly (readonly [fd: number, Direction])[];

/** One call of `poll` or `select` on a few descriptors. */
export interface PollSet {
  readonly call: string;
  block(timeoutMs: number): number;
  /** As `block`, but on another thread, so errno cannot be read afterwards. */
  wait(timeoutMs: number): Promise<number>;
  /** After a wait: can the descriptor at this index be used at once? */
  isReady(index: number): boolean;
}

function wholeMs(timeoutMs: number): number {
  return Math.min(Math.max(Math.ceil(timeoutMs), 0), LONGEST_MS);
}

function withPoll(interests: Interests): PollSet {
  // struct pollfd { int fd; short events; short revents; }
  const entries = new Int32Array(new ArrayBuffer(interests.length * 8));
  interests.forEach(([fd, direction], index) => {
    entries[index * 2] = fd;
    entries[index * 2 + 1] = direction === "read" ? POLLIN : POLLOUT;
  });
  const count = BigInt(interests.length);
  const timeout = (ms: number): number => ms === Infinity ? -1 : wholeMs(ms);
  return {
    call: "poll",
    block: (ms) => libc.poll(entries, count, timeout(ms)),
    wait: (ms) => libc.pollAsync(entries, count, timeout(ms)),
    // Hang-ups and errors count, so that the next read reports them.
    isReady: (index) => entries[index * 2 + 1] >>> 16 !== 0,
  };
}

function withSelect(interests: Interests): PollSet {
  const limit = Math.max(...interests.map(([fd]) => fd)) + 1;
  const fdSet = (): Uint8Array<ArrayBuffer> =>
    new Uint8Array(new ArrayBuffer(Math.ceil(limit / 64) * 8));
  const bits = { read: fdSet(), write: fdSet() };
  const timeval = new BigInt64Array(new ArrayBuffer(16));
  const prepare = (ms: number): Parameters<typeof libc.select> => {
    for (const [fd, way] of interests) bits[way][fd >> 3] |= 1 << (fd & 7);
    timeval[0] = BigInt(Math.floor(wholeMs(ms) / 1000));
    timeval[1] = BigInt(wholeMs(ms) % 1000 * 1000);
    const timeout = ms === Infinity ? null : timeval;
    return [limit, bits.read, bits.write, null, timeout];
  };
  return {
    call: "select",
    block: (ms) => libc.select(...prepare(ms)),
    wait: (ms) => libc.selectAsync(...prepare(ms)),
    isReady(index: number): boolean {
      const [fd, way] = interests[index];
      return (bits[way][fd >> 3] & 1 << (fd & 7)) !== 0;
    },
  };
}

export function pollSet(interests: Interests): PollSet {
  return (platform().waitWith === "poll" ? withPoll : withSelect)(interests);
}
