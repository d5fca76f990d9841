// Hears `process.stdout` and `process.stderr`. Deno loads `process`, and then each
// stream, at its first use, so this waits for the program to use them.

import { whenProcessLoads } from "../../backend/deno_internals.ts";
import { watchProperty, wrapMethod } from "../../intercept.ts";
import { builtin } from "../../runtime.ts";

type Hear = (
  fd: 1 | 2,
  write: () => unknown,
  bytes: () => Uint8Array,
) => unknown;

interface Process {
  _getActiveHandles?(): unknown[];
}

/** As a `Writable` gives it to `_writev`. */
interface Chunk {
  readonly chunk: unknown;
  readonly encoding: unknown;
}

interface Buffers {
  from(chunk: unknown, encoding: unknown): Uint8Array;
  concat(parts: Uint8Array[]): Uint8Array;
}

function bytesOf(chunks: readonly Chunk[]): Uint8Array {
  const { Buffer } = builtin<{ Buffer: Buffers }>("node:buffer");
  return Buffer.concat(
    chunks.map(({ chunk, encoding }) => Buffer.from(chunk, encoding)),
  );
}

export class NodeStreams implements Disposable {
  readonly #hear: Hear;
  readonly #interceptions = new DisposableStack();
  readonly #intercepted = new Set<unknown>();

  constructor(hear: Hear) {
    this.#hear = hear;
    const onGet = (process: unknown): void => this.#interceptProcess(process);
    this.#interceptions.use(watchProperty(globalThis, "process", { onGet }));
    // An import of `node:process` does not go through the global.
    this.#interceptions.use(
      whenProcessLoads(() => onGet(Reflect.get(globalThis, "process"))),
    );
  }

  /** True the first time for each object, until disposal. */
  #claim(target: unknown): target is object {
    if (Object(target) !== target || this.#interceptions.disposed) return false;
    if (this.#intercepted.has(target)) return false;
    this.#intercepted.add(target);
    return true;
  }

  #interceptProcess(process: unknown): void {
    if (!this.#claim(process)) return;
    const onGet = (stream: unknown): void => this.#interceptStream(stream);
    this.#interceptions.use(watchProperty(process, "stdout", { onGet }));
    this.#interceptions.use(watchProperty(process, "stderr", { onGet }));
    // A logger has taken its stream already.
    (process as Process)._getActiveHandles?.().forEach(onGet);
  }

  /** Below `write`, so that a saved `write` is heard, and a corked one when it goes out. */
  #interceptStream(stream: unknown): void {
    const { fd, isTTY } = Object(stream);
    if (!isTTY || fd !== 1 && fd !== 2 || !this.#claim(stream)) return;
    const wrap = (
      name: string,
      chunksOf: (args: unknown[]) => Chunk[],
    ): void => {
      const interception = wrapMethod(stream, name, (original) => (...args) => {
        // Now, since `_writev` empties its list.
        const bytes = bytesOf(chunksOf(args));
        return this.#hear(fd, () => original.apply(stream, args), () => bytes);
      });
      this.#interceptions.use(interception);
    };
    wrap("_write", ([chunk, encoding]) => [{ chunk, encoding }]);
    wrap("_writev", ([chunks]) => chunks as Chunk[]);
  }

  [Symbol.dispose](): void {
    this.#interceptions.dispose();
  }
}
