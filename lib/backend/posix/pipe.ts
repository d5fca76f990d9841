import { retainLibc } from "../../../ffi/libc.ts";
import type { PipeReader } from "../backend.ts";
import { Descriptor } from "./descriptor.ts";
import { PollWaiter } from "./poll_waiter.ts";

export const readPipe: PipeReader = async (sink, signal) => {
  using _ = retainLibc();
  const stdin = new Descriptor(0, "stdin");
  using waiter = new PollWaiter(stdin);
  const byte = new Uint8Array(new ArrayBuffer(1));
  try {
    for (let known = 0; true; known--) {
      if (known <= 0) known = stdin.bytesWaiting();
      if (known <= 0) await waiter.ready(signal);
      if (stdin.read(byte) === 0 || sink(byte[0])) return;
    }
  } finally {
    byte.fill(0);
  }
};
