// Runs three children at once, each as a task with its output. One of them fails.
// Needs --allow-run. Try it with `| cat` and `2>log` too.

import { note, task } from "../mod.ts";

/** Stands in for a real tool: it prints a line for each name, and then exits. */
const tool = (verb: string, names: string[], ms: number, failure = "") => `
  for (const name of ${JSON.stringify(names)}) {
    await new Promise((resolve) => setTimeout(resolve, ${ms}));
    console.log("${verb}", name);
  }
  const failure = ${JSON.stringify(failure)};
  if (failure) console.error("%cerror%c:", "color: red", "", failure);
  Deno.exit(failure ? 1 : 0);`;

const FILES = ["cart", "order", "price", "stock", "tax", "user", "view"];

function run(name: string, code: string): Promise<void> {
  return task(name, async ({ signal, log }) => {
    const child = new Deno.Command(Deno.execPath(), {
      args: ["eval", code],
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
      signal,
    }).spawn();
    const [status] = await Promise.all([
      child.status,
      log(child.stdout),
      log(child.stderr),
    ]);
    if (!status.success) throw new Error(`${name} exited with ${status.code}`);
  }, { grace: 3000 });
}

/** Gives the exit code. `ms` is how long a child takes for each line. */
export async function checks(ms = 300): Promise<number> {
  const results = await Promise.allSettled([
    run("Format", tool("Checked", FILES, ms)),
    run("Lint", tool("Linted", FILES.slice(0, 3), ms, "tax is never used")),
    run("Test", tool("Passed", FILES, 2 * ms)),
  ]);
  const failures = results.filter((result) => result.status === "rejected");
  for (const { reason } of failures) note(reason.message, { kind: "error" });
  return failures.length > 0 ? 1 : 0;
}

if (import.meta.main) Deno.exitCode = await checks();
