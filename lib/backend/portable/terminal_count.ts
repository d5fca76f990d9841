import { isTerminal } from "./node_tty.ts";

/** Deno itself uses about twenty, and each look costs start-up time. */
const DESCRIPTORS_SEEN = 64;

function countTerminals(): number {
  let count = 0;
  for (let fd = 3; fd < DESCRIPTORS_SEEN; fd++) if (isTerminal(fd)) count++;
  return count;
}

/**
 * Whether Deno is seen to open a descriptor for a terminal during `action`,
 * which it has no way to tell us. False if too many files are open.
 */
export function opensTerminal(action: () => void): boolean {
  const before = countTerminals();
  action();
  return countTerminals() > before;
}
