// Hears that `console` is about to write. The writing is left to `console`, so
// that colours, groups and tables come out as they always do.

/** Told whether stdout (1) or stderr (2) is about to be written to. */
type Listener = (fd: 1 | 2) => void;
type Method = (...data: unknown[]) => unknown;

const TO_STDOUT =
  "log info debug dir dirxml table count group groupCollapsed timeLog timeEnd clear";
const TO_STDERR = "warn error trace assert";

/** An entry for each watch, since a form and one within it give the same listener. */
const watches = new Set<{ listener: Listener }>();
let undo: (() => void)[] = [];

function wrap(name: string, fd: 1 | 2): () => void {
  const methods = console as unknown as Record<string, Method>;
  const original = methods[name];
  const wrapper: Method = function (this: unknown, ...data): unknown {
    const isSilent = name === "assert" && data[0] ||
      name.startsWith("group") && data.length === 0;
    if (!isSilent) watches.forEach(({ listener }) => listener(fd));
    return original.apply(this, data);
  };
  // Reflect, since a program may have frozen it.
  Reflect.set(methods, name, wrapper);
  return () => {
    // What the program has put there since is its own business.
    if (methods[name] === wrapper) methods[name] = original;
  };
}

export function watchConsole(listener: Listener): Disposable {
  if (watches.size === 0) {
    undo = [
      ...TO_STDOUT.split(" ").map((name) => wrap(name, 1)),
      ...TO_STDERR.split(" ").map((name) => wrap(name, 2)),
    ];
  }
  const watch = { listener };
  watches.add(watch);
  return {
    [Symbol.dispose](): void {
      watches.delete(watch);
      if (watches.size === 0) undo.forEach((restore) => restore());
    },
  };
}
