// Temporary changes to objects that are not ours. A frozen object is left as it is,
// and a change that the program has made since is not undone.

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Puts `wrap(original)` in the place of a method, until disposal. */
export function wrapMethod(
  target: object,
  name: string,
  wrap: (original: Method) => Method,
): Disposable {
  const original = Reflect.get(target, name);
  const isInherited = !Object.hasOwn(target, name);
  const wrapper = typeof original === "function" && wrap(original);
  if (wrapper) Reflect.set(target, name, wrapper);
  return {
    [Symbol.dispose](): void {
      if (!wrapper || Reflect.get(target, name) !== wrapper) return;
      if (isInherited) Reflect.deleteProperty(target, name);
      else Reflect.set(target, name, original);
    },
  };
}

const AS_ASSIGNED = { writable: true, enumerable: true, configurable: true };

interface PropertyWatcher {
  onGet?(value: unknown): void;
  onSet?(): void;
}

/** Hears a property being used, until disposal. It does not run a lazy getter itself. */
export function watchProperty(
  target: object,
  name: string,
  { onGet, onSet }: PropertyWatcher,
): Disposable {
  let original = Object.getOwnPropertyDescriptor(target, name);
  const get = (): unknown => {
    const value = original?.get ? original.get.call(target) : original?.value;
    onGet?.(value);
    return value;
  };
  const set = (value: unknown): void => {
    if (original?.set) original.set.call(target, value);
    else original = { ...AS_ASSIGNED, value };
    onSet?.();
  };
  Reflect.defineProperty(target, name, { get, set, configurable: true });
  return {
    [Symbol.dispose](): void {
      if (Object.getOwnPropertyDescriptor(target, name)?.get !== get) return;
      if (original) Reflect.defineProperty(target, name, original);
      else Reflect.deleteProperty(target, name);
    },
  };
}
