// Where the rows of tasks leave the cursor, and what a resize leaves of them.

import { assertEquals } from "@std/assert";
import { redrawn, shows, start, stilled } from "../support/tasks.ts";
import { commandOf, onBothBackends, Tty } from "../support/tty.ts";

onBothBackends("a cursor that shows is not on the spinner", async () => {
  await using tty = start(({ task }, step) => task("Work", step));
  await shows(tty, ["earlier", "* Work"]);
  await tty.until(() =>
    tty.modes.includes("25") || assertEquals(tty.cursor, [1, 1])
  );
});

onBothBackends("nor is a prompt's, on a wide spinner", async () => {
  await using tty = start(({ task, text }, step) =>
    text("Name", {
      validate: () => task("Work", step, { theme: { busy: ["🌑"] } }),
    })
  );
  await tty.sees("Name");
  tty.type("\r");
  await tty.sees("🌑");
  await tty.until(() => assertEquals(tty.cursor, [2, 2]));
});

function longRows({ task }, step) {
  const long = (text) => text.padEnd(70, ".");
  return Promise.all([
    task(long("One"), ({ log }) => (log(long("log")), step())),
    task(long("Two"), () => new Promise(() => {})),
  ]);
}

const rowsAt = (columns) =>
  ["* One", "│ log", "* Two"].map((row) => `${row.padEnd(columns - 2, ".")}…`);

onBothBackends("a narrower window keeps no stale row", async () => {
  for (const rows of [24, 6]) {
    await using tty = start(longRows, { rows });
    await tty.sees("Two");
    for (const columns of [60, 25, 50, 20]) {
      await redrawn(tty, "Two");
      tty.resize(columns, rows);
      await tty.until(() =>
        assertEquals(stilled(tty.history), ["earlier", ...rowsAt(columns)])
      );
    }
  }
});

onBothBackends(
  "nor does one that says its size late, as tmux does",
  async () => {
    for (const rows of [24, 6]) {
      await using tty = start(longRows, { rows });
      await tty.sees("Two");
      tty.screen.resize(30, rows);
      await redrawn(tty, "Two");
      tty.pty.resize(30, rows);
      await tty.until(() =>
        assertEquals(stilled(tty.history), ["earlier", ...rowsAt(30)])
      );
    }
  },
);

// Without FFI, only a frame that follows a look at the input knows of an echoed Enter.
Deno.test("a task's first frame is drawn once", async () => {
  const command = commandOf(
    ({ task }) => task("One", () => new Promise(() => setImmediate(Deno.exit))),
    { flags: "" },
  );
  await using tty = new Tty().shell(`exec ${command} >&0`);
  assertEquals(await tty.exit(), 0);
  assertEquals(tty.output.match(/[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/g).length, 1);
});
