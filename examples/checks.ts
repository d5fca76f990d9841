// Checks three packages at once, with a task for each child. One fails, and one is skipped.
// Needs --allow-run. Try it with `| cat` and `2>log` too.

import { task } from "../mod.ts";

/** Stands in for a real tool: it prints a line for each name, and then exits. */
const tool = (verb: string, names: string[], ms: number, failure = "") => `
  for (const name of ${JSON.stringify(names)}) {
    await new Promise((resolve) => setTimeout(resolve, ${ms}));
    console.log("${verb}", name);
  }
  const failure = ${JSON.stringify(failure)};
  if (failure) console.error("%cerror%c:", "color: red", "", failure);
  Deno.exit(failure ? 1 : 0);`;

interface Package {
  name: string;
  files: string[];
  tests: string[];
  fault?: string;
}

const PACKAGES: Package[] = [
  { name: "shop", files: ["cart", "order", "view"], tests: ["cart", "order"] },
  { name: "mail", files: ["draft", "send"], tests: [] },
  { name: "tax", files: ["rate"], tests: ["rate"], fault: "vat is never used" },
];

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
  });
}

function check(
  { name, files, tests, fault }: Package,
  ms: number,
): Promise<void> {
  return task(name, async () => {
    await run("Lint", tool("Linted", files, ms, fault));
    await task("Test", async () => {
      for (const test of tests) await run(test, tool("Passed", [test], 2 * ms));
      return tests.length;
    }, {
      ending: (count) =>
        count ? `${count} passed` : { kind: "warning", text: "No tests" },
    });
  });
}

/** Gives the exit code. `ms` is how long a child takes for each line. */
export async function checks(ms = 400): Promise<number> {
  const failures = await task("Checking", async () => {
    const all = PACKAGES.map((each) => check(each, ms));
    const results = await Promise.allSettled(all);
    return results.filter(({ status }) => status === "rejected").length;
  }, {
    grace: 3000,
    ending: (count) =>
      count ? { kind: "error", text: `${count} failed` } : "All is well",
  });
  return failures > 0 ? 1 : 0;
}

if (import.meta.main) Deno.exitCode = await checks();
