// Which cores a thread may run on. Linux only.

const MASK = { parameters: ["i32", "usize", "buffer"], result: "i32" } as const;
const THIS_THREAD = 0;

/**
 * Keeps this thread on one core and a process off it, until disposal. Linux
 * would otherwise wake the process on the core of the thread that wrote to it.
 */
export function keepApartFrom(pid: number): Disposable {
  const library = Deno.dlopen("libc.so.6", {
    sched_getaffinity: MASK,
    sched_setaffinity: MASK,
  });
  const allow = (thread: number, cores: bigint): number =>
    library.symbols.sched_setaffinity(thread, 8n, BigUint64Array.of(cores));
  const mask = new BigUint64Array(16);
  library.symbols.sched_getaffinity(THIS_THREAD, 128n, mask);
  const [all] = mask;
  const lowest = all & -all;
  for (const { name } of Deno.readDirSync(`/proc/${pid}/task`)) {
    allow(Number(name), all ^ lowest);
  }
  allow(THIS_THREAD, lowest);
  return {
    [Symbol.dispose](): void {
      allow(THIS_THREAD, all);
      library.close();
    },
  };
}
