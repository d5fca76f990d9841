// What ttykit runs on. Each entry point imports this first, since other modules read
// `Deno` as they load.

if (typeof Deno === "undefined") {
  throw new Error("ttykit runs on Deno only, not on Node or Bun");
}

export const IS_WINDOWS: boolean = Deno.build.os === "windows";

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
