import { libc } from "../ffi/libc.ts";
import { platform } from "../ffi/platform.ts";
import { Attributes } from "../lib/termios/attributes.ts";
import { Pty, quote } from "../tests/support/pty.ts";
import { keepApartFrom } from "./cores.ts";

export class TooSlow extends Error {}

export const PATIENCE_MS = 5000;

/** Polls that came faster would hold the driver's lock against the program. */
const POLL_MS = 0.02;
/** A change of settings is timed only if two polls this close enclose it. */
const SHARP_MS = 0.1;

const encoder = new TextEncoder();
const decoder = new TextDecoder("latin1");
const sleeper = new Int32Array(new SharedArrayBuffer(4));

export function sleep(ms: number): void {
  Atomics.wait(sleeper, 0, 0, ms);
}

export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

export function subjectPath(name: string): string {
  return `${import.meta.dirname}/subjects/${name}`;
}

export function denoCommand(
  path: string,
  ...args: (string | number)[]
): string {
  return [Deno.execPath(), "run", "-A", path, ...args.map(String)].map(quote)
    .join(" ");
}

/** A program on a real pty. All is synchronous, to keep our share of the time small. */
export class Run implements AsyncDisposable {
  readonly startedAt: number;
  readonly #pty = new Pty();
  readonly #child: Deno.ChildProcess;
  readonly #chunk = new Uint8Array(65536);

  constructor(command: string) {
    this.startedAt = performance.now();
    this.#child = this.#pty.spawn(`exec ${command} >&0`, {
      env: { TERM: "xterm-256color", INPUTRC: "/dev/null", LC_ALL: "C.UTF-8" },
    });
  }

  /** Milliseconds from sending `input` until the output has `expected` in it. */
  time(input: string, expected: string, patienceMs = PATIENCE_MS): number {
    let unsent = encoder.encode(input);
    let tail = "";
    const start = performance.now();
    while (performance.now() - start < patienceMs) {
      if (unsent.length > 0) {
        unsent = unsent.subarray(this.#pty.transfer("write", unsent));
      }
      this.#pty.waitSync(unsent.length > 0, 100);
      const count = this.#pty.transfer("read", this.#chunk);
      const end = performance.now();
      tail = tail.slice(-expected.length) +
        decoder.decode(this.#chunk.subarray(0, count));
      if (count > 0 && tail.includes(expected)) return end - start;
    }
    throw new TooSlow();
  }

  /**
   * Milliseconds for which ECHO is on after sending `input`, as seen from outside.
   * Undefined if the machine held us up as it came on or went off.
   */
  echoGap(input: string): number | undefined {
    using _ = keepApartFrom(this.#child.pid);
    const bytes = new Uint8Array(new ArrayBuffer(platform().struct.size));
    const attributes = new Attributes(platform(), bytes);
    const changes: number[] = [];
    const start = performance.now();
    let [earlier, last] = [start, start];
    this.#pty.transfer("write", encoder.encode(input));
    while (changes.length < 2 && last - start < 200) {
      while (performance.now() < last + POLL_MS);
      libc.tcgetattr(this.#pty.slave, bytes);
      const now = performance.now();
      if (attributes.get("ECHO") !== changes.length) {
        if (now - earlier > SHARP_MS) return undefined;
        changes.push(now);
      }
      [earlier, last] = [last, now];
    }
    return changes.length === 2 ? changes[1] - changes[0] : undefined;
  }

  /** Waits for the prompt, and for the program to go quiet after it. */
  ready(): this {
    this.time("", "ready");
    return this.rest(200);
  }

  rest(ms: number): this {
    sleep(ms);
    while (this.#pty.transfer("read", this.#chunk) > 0);
    return this;
  }

  /** A figure from /proc, summed over the threads or for the process. */
  #status(field: string, tasks: readonly string[]): number {
    const pattern = new RegExp(`^${field}:\\s*(\\d+)`, "m");
    return tasks
      .map((task) =>
        Deno.readTextFileSync(`/proc/${this.#child.pid}/${task}/status`)
      )
      .reduce((sum, text) => sum + Number(pattern.exec(text)![1]), 0);
  }

  get peakMegabytes(): number {
    return this.#status("VmHWM", ["."]) / 1024;
  }

  get wakeUps(): number {
    const tasks = [...Deno.readDirSync(`/proc/${this.#child.pid}/task`)];
    return this.#status(
      "voluntary_ctxt_switches",
      tasks.map(({ name }) => `task/${name}`),
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    Deno.kill(-this.#child.pid, "SIGKILL");
    await this.#child.status;
    this.#pty[Symbol.dispose]();
  }
}
