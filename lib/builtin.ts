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
