// Hears what the program writes to stdout and stderr. The writing is left to the
// original methods, so that it comes out as it always does.

import { asOwnOutput, isOwnOutput } from "../../backend/own_output.ts";
import { wrapMethod } from "../../intercept.ts";
import { LF } from "../../utf8.ts";
import { NodeStreams } from "./node_streams.ts";

/** Hears what was written. */
export type AfterWrite = (bytes: Uint8Array) => void;
/** Hears that stdout (1) or stderr (2) is about to be written to. */
type BeforeWrite = (fd: 1 | 2, by: "console" | "stream") => AfterWrite | void;

const CONSOLE_METHODS = {
  1: "log info debug dir dirxml table count group groupCollapsed timeLog timeEnd clear",
  2: "warn error trace assert",
};
/** All that we know of what `console` writes. */
const LINE_END = Uint8Array.of(LF);

/** Boxed, since a form and an inner form pass the same function. */
const watches = new Set<{ beforeWrite: BeforeWrite }>();
let interceptions: DisposableStack | undefined;

function announce(fd: 1 | 2, by: "console" | "stream"): AfterWrite[] {
  if (isOwnOutput()) return [];
  return [...watches].flatMap(({ beforeWrite }) => beforeWrite(fd, by) || []);
}

function wrapConsole(name: string, fd: 1 | 2): Disposable {
  return wrapMethod(console, name, (original) =>
    function (...data): unknown {
      const isSilent = name === "assert" && data[0] ||
        name.startsWith("group") && data.length === 0;
      const hearers = isSilent ? [] : announce(fd, "console");
      const result = original.apply(this, data);
      hearers.forEach((hear) => hear(LINE_END));
      return result;
    });
}

/** Runs a write to a stream, whose result `bytesOf` turns into what it wrote. */
function heard<T>(
  fd: 1 | 2,
  write: () => T,
  bytesOf: (result: T) => Uint8Array,
): T {
  const hearers = announce(fd, "stream");
  // A write that passes through two of our wrappers is heard once.
  const result = asOwnOutput(write);
  hearers.forEach((hear) => hear(bytesOf(result)));
  return result;
}

function wrapWriteSync(stream: object, fd: 1 | 2): Disposable {
  return wrapMethod(
    stream,
    "writeSync",
    (original) =>
      function (data): unknown {
        return heard(
          fd,
          () => original.call(this, data),
          (count) => (data as Uint8Array).subarray(0, count as number),
        );
      },
  );
}

function wrapWrite(stream: typeof Deno.stdout, fd: 1 | 2): Disposable {
  return wrapMethod(stream, "write", (original) =>
    function (data): unknown {
      if (announce(fd, "stream").length === 0) return original.call(this, data);
      // At once, since a write on another thread could land in the middle of a frame.
      return Promise.try(() => stream.writeSync(data as Uint8Array));
    });
}

function interceptAll(): DisposableStack {
  const stack = new DisposableStack();
  for (const [fd, stream] of [[1, Deno.stdout], [2, Deno.stderr]] as const) {
    for (const name of CONSOLE_METHODS[fd].split(" ")) {
      stack.use(wrapConsole(name, fd));
    }
    stack.use(wrapWriteSync(stream, fd));
    stack.use(wrapWrite(stream, fd));
  }
  stack.use(new NodeStreams(heard));
  return stack;
}

export function watchOutput(beforeWrite: BeforeWrite): Disposable {
  interceptions ??= interceptAll();
  const watch = { beforeWrite };
  watches.add(watch);
  return {
    [Symbol.dispose](): void {
      watches.delete(watch);
      if (watches.size > 0) return;
      interceptions?.dispose();
      interceptions = undefined;
    },
  };
}
