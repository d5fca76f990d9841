// Without FFI, ttykit draws through `Deno.stderr`, where it also listens for the
// program's output. This tells the two apart.

let isOwn = false;

export function isOwnOutput(): boolean {
  return isOwn;
}

/** Runs a write that must not be heard as the program's. */
export function asOwnOutput<T>(write: () => T): T {
  const before = isOwn;
  isOwn = true;
  try {
    return write();
  } finally {
    isOwn = before;
  }
}
