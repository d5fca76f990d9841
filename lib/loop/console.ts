// Hears that `console` is about to write. The writing is left to `console`, so
// that colours, groups and tables come out as they always do.

/** Told whether stdout (1) or stderr (2) is about to be written to. */
type OnWrite = (fd: 1 | 2) => void;
type Method = (...data: unknown[]) => unknown;

const TO_STDOUT =
  "log info debug dir dirxml table count group groupCollapsed timeLog timeEnd clear";
const TO_STDERR = "warn error trace assert";

/** Boxed, since a form and an inner form pass the same function. */
const watches = new Set<{ onWrite: OnWrite }>();
let undo: (() => void)[] = [];

function wrap(name: string, fd: 1 | 2): () => void {
  const methods = console as unknown as Record<string, Method>;
  const original = methods[name];
  const wrapper: Method = function (this: unknown, ...data): unknown {
    const isSilent = name === "assert" && data[0] ||
      name.startsWith("group") && data.length === 0;
    if (!isSilent) watches.forEach(({ onWrite }) => onWrite(fd));
    return original.apply(this, data);
  };
  // `Reflect.set` does not throw if the program has frozen `console`.
  Reflect.set(methods, name, wrapper);
  return () => {
    // If the program has replaced the method since, its replacement stays.
    if (methods[name] === wrapper) methods[name] = original;
  };
}

export function watchConsole(onWrite: OnWrite): Disposable {
  if (watches.size === 0) {
    undo = [
      ...TO_STDOUT.split(" ").map((name) => wrap(name, 1)),
      ...TO_STDERR.split(" ").map((name) => wrap(name, 2)),
    ];
  }
  const watch = { onWrite };
  watches.add(watch);
  return {
    [Symbol.dispose](): void {
      watches.delete(watch);
      if (watches.size === 0) undo.forEach((restore) => restore());
    },
  };
}
