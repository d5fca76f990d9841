// A copy of the last release and today's code, side by side in one process.

import { assertEquals } from "@std/assert";
import { output } from "../support/command.ts";
import { redrawn, start } from "../support/tasks.ts";
import { onBothBackends, ROOT, scratch } from "../support/tty.ts";

const OLDER = scratch();
Deno.mkdirSync(OLDER);
output("sh", ["-c", `git archive 5c7e8cf | tar x -C ${OLDER}`], { cwd: ROOT });

const COPIES = ["old", "now"];
/** What opens the terminal first, which copy runs the task, and which asks after it. */
const CASTS = COPIES.flatMap((first) =>
  COPIES.flatMap((worker) => COPIES.map((asker) => [first, worker, asker]))
).concat([["(old.listen(), now)", "now", "now"]]);

onBothBackends(
  "an Enter during a task answers neither copy's prompt",
  async () => {
    for (const [first, worker, asker] of CASTS) {
      await using tty = start(`async (now, step) => {
      const old = await import("${OLDER}/mod.ts");
      await ${first}.password("Key");
      await ${worker}.task("Work", step);
      await ${asker}.confirm("Sure?", { default: true });
      await ${worker}.text("Name", { default: "ann" });
    }`);
      await tty.sees("Key");
      tty.type("hunter2\r");
      await tty.sees("Work");
      tty.type("\r");
      await redrawn(tty, "Work");
      tty.child.kill("SIGUSR2");
      await tty.sees("Sure?");
      tty.type("n\r\r");
      assertEquals(await tty.exit(), 0);
      assertEquals([first, worker, asker, ...tty.lines.slice(-2)], [
        first,
        worker,
        asker,
        "✓ Sure? no",
        "✓ Name ann",
      ]);
      tty.assertRestored();
    }
  },
);
