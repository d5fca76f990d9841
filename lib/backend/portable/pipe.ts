import { abortable } from "../../timer.ts";
import type { PipeReader } from "../backend.ts";
import { setStdinKeepsAlive } from "../deno_internals.ts";

const byte = new Uint8Array(new ArrayBuffer(1));
/** A read cannot be withdrawn, so a cancelled call leaves its read to the next call. */
let pending: Promise<number | null> | undefined;

export const readPipe: PipeReader = async (sink, signal) => {
  setStdinKeepsAlive(true);
  try {
    while (true) {
      pending ??= Deno.stdin.read(byte);
      const count = await abortable(pending, signal);
      pending = undefined;
      const isDone = count === null || count > 0 && sink(byte[0]);
      byte[0] = 0;
      if (isDone) return;
    }
  } finally {
    if (pending) setStdinKeepsAlive(false);
  }
};
