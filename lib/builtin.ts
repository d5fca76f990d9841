/**
 * One of Node's modules. Not an import, since the first takes 30 ms to load, and
 * most programs need none.
 */
export function builtin<Module>(name: `node:${string}`): Module {
  const { process } = globalThis as unknown as {
    process: { getBuiltinModule(name: string): Module };
  };
  return process.getBuiltinModule(name);
}

/** One of the native parts beneath Node's modules. Any member may be missing. */
export function binding<Members>(name: string): Partial<Members> {
  const { process } = globalThis as unknown as {
    process: { binding?(name: string): Members };
  };
  return process.binding?.(name) ?? {};
}
