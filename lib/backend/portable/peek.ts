// Learns whether input is waiting, without taking any.

import { afterPoll, timers } from "./after_poll.ts";
import { opensTerminal } from "./node_tty.ts";
import { TtyStream } from "./tty_stream.ts";

const NO_ROOM = new Uint8Array(new ArrayBuffer(1), 0, 0);

/** Calls `open`, and tells whether a second stream may peek beside the one it made. */
export function allowsPeeking(open: () => void): boolean {
  // On a shared descriptor Linux refuses a second stream, which is harmless.
  // On other systems the second stream would replace the first.
  if (Deno.build.os !== "linux" && Deno.build.os !== "windows") {
    return opensTerminal(open);
  }
  open();
  return Deno.build.os === "linux";
}

/**
 * Whether input is waiting, or undefined if that cannot be told. Deno reads a new
 * stream only when there is input, and a read into an empty buffer fails. So a failure
 * means input. `onLook` is called when the event loop begins to look. Should a
 * later Deno read all the same, `onTaken` gets the bytes.
 */
export function peek(
  fd: number,
  onLook: () => void,
  onTaken: (bytes: Uint8Array) => void,
): Promise<boolean | undefined> {
  timers().setImmediate(onLook);
  return new Promise<boolean>((resolve) => {
    const end = (hasInput: boolean): void => {
      cancelPoll();
      stream.pause();
      // Later, since Deno may be in the middle of a read on this stream.
      Promise.resolve().then(() => stream.close());
      resolve(hasInput);
    };
    const stream = new TtyStream(fd, {
      buffer: () => NO_ROOM,
      onRead(bytes): void {
        onTaken(bytes);
        end(true);
      },
      onEnd: () => end(true),
    });
    stream.start();
    const cancelPoll = afterPoll(() => end(false));
  }).catch(() => undefined);
}
