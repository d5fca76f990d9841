// What Deno offers this process. Each entry point imports this file first, since
// other modules read `Deno` as they load.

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

/** Whether a permission is already granted. It does not make Deno ask. */
export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  const { state, partial } = Deno.permissions.querySync(permission);
  return state === "granted" && !partial;
}

/** An environment variable, or "" if it is not set or may not be read. */
export function grantedVariable(variable: string): string {
  return isGranted({ name: "env", variable }) && Deno.env.get(variable) || "";
}
