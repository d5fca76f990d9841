// Preloaded by the test tasks, so that a test that hangs fails. Deno has a
// time-out for each test, but no setting for all of them.

import { changeTests } from "./change_tests.ts";

/** Longer than a `Tty` is patient, since its failure shows the screen. */
const LIMIT_MS = 50_000;

// Whoever asks for more runs or more patience expects to wait.
const isLifted = Deno.env.has("RUNS") || Deno.env.has("PATIENCE_MS");

changeTests((test) => ({ timeout: isLifted ? 0 : LIMIT_MS, ...test }));
