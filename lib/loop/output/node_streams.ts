// Hears `process.stdout` and `process.stderr`. Deno loads `process`, and then each
// stream, at its first use, so this waits for the program to use them.

import { whenProcessLoads } from "../../backend/deno_internals.ts";
import { watchProperty, wrapMethod } from "../../patch.ts";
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
  readonly #patches = new DisposableStack();
  readonly #patched = new Set<unknown>();

  constructor(hear: Hear) {
    this.#hear = hear;
    const onGet = (process: unknown): void => this.#patchProcess(process);
    this.#patches.use(watchProperty(globalThis, "process", { onGet }));
    // An import of `node:process` does not go through the global.
    this.#patches.use(
      whenProcessLoads(() => onGet(Reflect.get(globalThis, "process"))),
    );
  }

  /** True the first time for each object, until disposal. */
  #claim(target: unknown): target is object {
    if (Object(target) !== target || this.#patches.disposed) return false;
    if (this.#patched.has(target)) return false;
    this.#patched.add(target);
    return true;
  }

  #patchProcess(process: unknown): void {
    if (!this.#claim(process)) return;
    const onGet = (stream: unknown): void => this.#patchStream(stream);
    this.#patches.use(watchProperty(process, "stdout", { onGet }));
    this.#patches.use(watchProperty(process, "stderr", { onGet }));
    // A logger has taken its stream already.
    (process as Process)._getActiveHandles?.().forEach(onGet);
  }

  /** Below `write`, so that a saved `write` is heard, and a corked one when it goes out. */
  #patchStream(stream: unknown): void {
    const { fd, isTTY } = Object(stream);
    if (!isTTY || fd !== 1 && fd !== 2 || !this.#claim(stream)) return;
    const wrap = (
      name: string,
      chunksOf: (args: unknown[]) => Chunk[],
    ): void => {
      const patch = wrapMethod(stream, name, (original) => (...args) => {
        // Now, since `_writev` empties its list.
        const bytes = bytesOf(chunksOf(args));
        return this.#hear(fd, () => original.apply(stream, args), () => bytes);
      });
      this.#patches.use(patch);
    };
    wrap("_write", ([chunk, encoding]) => [{ chunk, encoding }]);
    wrap("_writev", ([chunks]) => chunks as Chunk[]);
  }

  [Symbol.dispose](): void {
    this.#patches.dispose();
  }
}
