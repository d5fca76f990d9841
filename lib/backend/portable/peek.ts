// Learning whether input waits without taking any. Deno reports a read into no
// room as an error, and tries one on a new stream only if there is input.

import { afterLook } from "./after_look.ts";
import { opensTerminal } from "./node_tty.ts";
import { TtyStream } from "./tty_stream.ts";

const NO_ROOM = new Uint8Array(new ArrayBuffer(1), 0, 0);

/** Whether `open` makes a stream beside which we can peek. */
export function allowsPeeking(open: () => void): boolean {
  // On a shared descriptor Linux refuses a second stream, which is harmless.
  // Elsewhere that would take the first one's place.
  if (Deno.build.os !== "linux" && Deno.build.os !== "windows") {
    return opensTerminal(open);
  }
  open();
  return Deno.build.os === "linux";
}

/** Whether something waits to be read, unless that cannot be told. */
export function peek(fd: number): Promise<boolean | undefined> {
  return new Promise<boolean>((resolve) => {
    const end = (hasInput: boolean): void => {
      stopLooking();
      stream.pause();
      // Not from within Deno's own call of the stream.
      Promise.resolve().then(() => stream.close());
      resolve(hasInput);
    };
    const stream = new TtyStream(fd, {
      buffer: () => NO_ROOM,
      onRead: () => false,
      onEnd: () => end(true),
    });
    stream.start();
    const stopLooking = afterLook(() => end(false));
  }).catch(() => undefined);
}
