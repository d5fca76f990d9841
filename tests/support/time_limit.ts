// Preloaded by the test tasks, so that a test that hangs fails. Deno has a
// time-out for each test, but no setting for all of them.

/** Longer than a `Tty` is patient, since its failure shows the screen. */
const LIMIT_MS = 50_000;

// Whoever asks for more runs or more patience expects to wait.
const isLifted = Deno.env.has("RUNS") || Deno.env.has("PATIENCE_MS");

/** One definition, from any of the ways to call `Deno.test`. */
function definitionOf(parts) {
  const definition = {};
  for (const part of parts) {
    if (typeof part === "string") definition.name = part;
    else if (typeof part === "function") definition.fn = part;
    else Object.assign(definition, part);
  }
  return { name: definition.fn.name, ...definition };
}

// A proxy keeps the hooks, and the `length` by which ffi/libc.ts knows a test run.
Deno.test = new Proxy(Deno.test, {
  apply: (test, _, parts) =>
    test({ timeout: isLifted ? 0 : LIMIT_MS, ...definitionOf(parts) }),
});
