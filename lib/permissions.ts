// Using what is already granted. None of this makes Deno ask.

export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  const { state, partial } = Deno.permissions.querySync(permission);
  return state === "granted" && !partial;
}

/** An environment variable, or "" if it is not set or may not be read. */
export function grantedVariable(variable: string): string {
  return isGranted({ name: "env", variable }) && Deno.env.get(variable) || "";
}

/** A path with the home directory for its "~", or none if that is not known. */
export function expandHome(path: string): string | undefined {
  if (!/^~($|[\\/])/.test(path)) return path;
  const home = grantedVariable("HOME") || grantedVariable("USERPROFILE");
  return home ? home + path.slice(1) : undefined;
}
