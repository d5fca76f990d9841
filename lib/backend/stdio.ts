import { builtin } from "../runtime.ts";

interface Fs {
  fstatSync(fd: number): { isFIFO(): boolean; isSocket(): boolean };
}

/** Whether another program is at the other end of stdin (0) or stdout (1). */
export function isPipe(fd: 0 | 1): boolean {
  // Check this first, since `node:fs` takes 15 ms to load.
  if ([Deno.stdin, Deno.stdout][fd].isTerminal()) return false;
  try {
    const status = builtin<Fs>("node:fs").fstatSync(fd);
    return status.isFIFO() || status.isSocket();
  } catch {
    // In doubt, leave the terminal to whoever may be there.
    return true;
  }
}
