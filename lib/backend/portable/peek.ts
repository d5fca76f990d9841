// Learns whether input is waiting, without taking any.

import { builtin, IS_WINDOWS } from "../../runtime.ts";
import { opensTerminal } from "./node_tty.ts";
import { TtyStream } from "./tty_stream.ts";

interface Timers {
  setImmediate(action: () => void): unknown;
  clearImmediate(immediate: unknown): void;
}

/**
 * An event loop that never sleeps polls once in 61 passes. A timer would not do,
 * since a timer that is already due runs with no poll before it.
 */
const PASSES = 64;
/** On these systems another thread may poll, which takes time and not passes. */
const THREAD_MS = IS_WINDOWS || Deno.build.os === "darwin" ? 2 : 0;

const NO_ROOM = new Uint8Array(new ArrayBuffer(1), 0, 0);

/**
 * Acts once Deno has polled every stream that is reading, and returns a way to cancel.
 * Deno cannot be told to poll, but does so between passes of its event loop.
 */
export function afterPoll(action: () => void): () => void {
  const { setImmediate, clearImmediate } = builtin<Timers>("node:timers");
  const until = performance.now() + THREAD_MS;
  let left = PASSES;
  const pass = (): void => {
    if (performance.now() >= until) left--;
    if (left > 0) next = setImmediate(pass);
    else action();
  };
  let next = setImmediate(pass);
  return () => clearImmediate(next);
}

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
 * means input. `onLook` is called when the event loop begins to look.
 */
export function peek(
  fd: number,
  onLook: () => void,
): Promise<boolean | undefined> {
  builtin<Timers>("node:timers").setImmediate(onLook);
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
      onRead: () => false,
      onEnd: () => end(true),
    });
    stream.start();
    const cancelPoll = afterPoll(() => end(false));
  }).catch(() => undefined);
}
