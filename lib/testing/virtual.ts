import {
  type Backend,
  type Settings,
  type Size,
  type SpecialChars,
  USUAL_CHARS,
  type Waiter,
} from "../backend/backend.ts";
import { ByteBuffer } from "../byte_buffer.ts";
import { after, cancel, LONGEST_MS, type Timer } from "../timer.ts";

const VARIABLES: Readonly<Record<string, string>> = {
  TERM: "xterm-256color",
  LANG: "C.UTF-8",
};

/** A back end in memory: a queue of input, and a function that is given output. */
export class VirtualBackend implements Backend {
  readonly kind = "virtual";
  readonly name = "the TestTerminal";
  readonly identity = `virtual ${crypto.randomUUID()}`;
  readonly isPersons = false;
  readonly canPeek = true;
  onResize?: () => void;
  /** Whether anything is reading keys, or about to. */
  isHeld = false;
  /** Whether the output of `console` appears on this terminal. */
  hasConsole = false;
  readonly #show: (bytes: Uint8Array) => void;
  readonly #measure: () => Size;
  readonly #queue = new ByteBuffer();
  #start = 0;
  #hasEnded = false;
  /**
   * The waits in progress, by the function that ends each. A wait of 0 ms is
   * not asleep: it only checks for input between bits of work.
   */
  readonly #waits = new Map<
    () => void,
    { wantsInput: boolean; isAsleep: boolean }
  >();

  constructor(show: (bytes: Uint8Array) => void, measure: () => Size) {
    this.#show = show;
    this.#measure = measure;
  }

  /** Whether all input has been taken, and a reader is asleep until more comes. */
  get isIdle(): boolean {
    return this.bytesWaiting() === 0 &&
      [...this.#waits.values()].some((wait) =>
        wait.wantsInput && wait.isAsleep
      );
  }

  push(bytes: Uint8Array): void {
    this.#queue.append(bytes);
    for (const [finish, { wantsInput }] of this.#waits) {
      if (wantsInput) finish();
    }
  }

  hangUp(): void {
    this.#hasEnded = true;
    for (const finish of this.#waits.keys()) finish();
  }

  apply(settings: readonly Settings[]): void {
    this.isHeld = settings.some(({ keys, wholeLines }) =>
      keys !== undefined || wholeLines
    );
  }

  forget(): void {}

  isDisturbed(): boolean {
    return false;
  }

  isInBackground(): boolean {
    return false;
  }

  awaitForeground(): void {}

  specialChars(): SpecialChars {
    return USUAL_CHARS;
  }

  size(): Size {
    return this.#measure();
  }

  variable(name: string): string {
    return VARIABLES[name] ?? "";
  }

  receives(): boolean {
    return this.hasConsole;
  }

  write(bytes: Uint8Array): void {
    if (!this.#hasEnded) this.#show(bytes);
  }

  writeAsync(bytes: Uint8Array): Promise<void> {
    return Promise.resolve(this.write(bytes));
  }

  waiter(): Waiter {
    let finish = (): void => {};
    return {
      wake: () => finish(),
      [Symbol.dispose]: () => finish(),
      wait: (timeoutMs, wantsInput) =>
        new Promise((resolve) => {
          const isReady = (): boolean =>
            wantsInput && (this.#hasEnded || this.bytesWaiting() > 0);
          if (isReady()) return resolve(true);
          let timer: Timer | undefined;
          const end = (): void => {
            cancel(timer);
            this.#waits.delete(end);
            resolve(isReady());
          };
          finish = end;
          if (timeoutMs < LONGEST_MS) {
            timer = after(Math.max(Math.ceil(timeoutMs), 0), end);
          }
          this.#waits.set(end, { wantsInput, isAsleep: timeoutMs > 0 });
        }),
    };
  }

  bytesWaiting(): number {
    return this.#queue.length - this.#start;
  }

  hasLine(): boolean {
    return this.bytesWaiting() > 0;
  }

  read(buffer: Uint8Array, limit: number): number | null {
    const count = Math.min(limit, this.bytesWaiting());
    buffer.set(this.#queue.bytes.subarray(this.#start, this.#start + count));
    this.#start += count;
    if (this.bytesWaiting() === 0) this.discardInput();
    return count === 0 && this.#hasEnded ? null : count;
  }

  discardInput(): void {
    this.#queue.truncate(0);
    this.#start = 0;
  }

  close(): void {}
}
