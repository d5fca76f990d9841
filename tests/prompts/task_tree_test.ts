// Tasks within tasks.

import { assertEquals } from "@std/assert";
import { form, task, Terminal, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { begin, expectRows, finish, shows, start } from "../support/tasks.ts";
import { onBothBackends, pause, runDetached } from "../support/tty.ts";

Deno.test("a task shows beneath the one that started it, and stays there", async () => {
  using tty = new TestTerminal();
  const all = await begin("All");
  const a = await all.begin("a");
  const b = await all.begin("b");
  const other = await begin("Other");
  const second = await b.begin("build");
  const first = await a.begin("build");
  first.log("gone");
  second.log("why");
  const tree = (...marks) =>
    ["@ All", "  @ a", "    @ build", "  @ b", "    @ build", "    │ why"]
      .map((row, at) => row.replace("@", marks[at]));
  await expectRows(tty, [
    ...tree(..."*****").toSpliced(3, 0, "    │ gone"),
    "* Other",
  ]);
  await finish(first, a, other);
  first.log("too late");
  second.reject(new Error());
  await expectRows(tty, ["✓ Other", ...tree(..."*✓✓*✗")]);
  await finish(b, all);
  assertEquals(await tty.screen(), ["✓ Other", ...tree(..."✓✓✓✓✗")]);
});

Deno.test("finished rows give way first, and all are written at the end", async () => {
  using tty = new TestTerminal({ rows: 5 });
  const all = await begin("All");
  const a = await all.begin("a");
  await finish(await a.begin("1"), await a.begin("2"), a);
  const b = await all.begin("b");
  await expectRows(tty, ["* All", "  ✓ a", "    ✓ 1", "    ✓ 2", "  * b"]);
  b.log("x");
  await expectRows(tty, ["* All", "  ✓ a", "  * b", "  │ x", "… +2"]);
  b.log("y\nz");
  await expectRows(tty, ["* All", "  * b", "  │ y", "  │ z", "… +3"]);
  const more = [];
  for (const name of "cde") more.push(await all.begin(name));
  await expectRows(tty, ["* All", "  * b", "  * c", "  * d", "  * e"]);
  more.push(await all.begin("f"));
  await expectRows(tty, ["* All", "  * b", "  * c", "  * d", "… +5"]);
  await finish(b, ...more, all);
  tty.resize(80, 24);
  assertEquals(await tty.screen(), [
    ...["✓ All", "  ✓ a", "    ✓ 1", "    ✓ 2"],
    ...[..."bcdef"].map((name) => `  ✓ ${name}`),
  ]);
});

Deno.test("a task that outlasts its tree names its parent, and a later one has none", async () => {
  using tty = new TestTerminal();
  const all = await begin("All");
  const a = await all.begin("a");
  const slow = await a.begin("slow");
  await finish(a);
  await expectRows(tty, ["* All", "  ✓ a", "    * slow"]);
  await finish(await a.begin("after a"), all);
  const later = await all.begin("Later");
  const written = ["✓ All", "  ✓ a", "  ✓ after a"];
  await expectRows(tty, [...written, "* All: a: slow", "* Later"]);
  await finish(later, slow);
  assertEquals(await tty.screen(), [...written, "✓ Later", "✓ All: a: slow"]);
});

Deno.test("an abort or Ctrl-C leaves the tree whole", async () => {
  const never = () => new Promise(() => {});
  for (const how of ["abort", "ctrl+c"]) {
    using tty = new TestTerminal();
    const stop = new AbortController();
    const options = { signal: stop.signal, onInterrupt: "throw" };
    const within = (name, work) => ({ signal }) =>
      task(name, work, { ...options, signal });
    const ended = task("All", within("a", within("b", never)), options)
      .catch((error) => error.name);
    await expectRows(tty, ["* All", "  * a", "    * b"]);
    if (how === "abort") stop.abort();
    else tty.press(how);
    await ended;
    assertEquals(await tty.screen(), ["✗ All", "  ✗ a", "    ✗ b"]);
  }
});

onBothBackends("so does the signal", async () => {
  await using tty = start(({ task }, step) => {
    const child = (name) => task(name, step);
    return task("All", () => Promise.all([child("a"), child("b")]));
  });
  await shows(tty, ["earlier", "* All", "  * a", "  * b"]);
  tty.child.kill("SIGINT");
  assertEquals(await tty.exit(), "SIGINT");
  assertEquals(tty.lines, ["earlier", "✗ All", "  ✗ a", "  ✗ b"]);
});

Deno.test("going back in a form erases a tree", async () => {
  using tty = new TestTerminal();
  const answers = form()
    .step("a", (ask) => text("A", ask))
    .step("work", (ask) => task("All", () => task("one", () => {}), ask))
    .step("b", (ask) => text("B", ask))
    .run();
  tty.type("x\r");
  await tty.waitFor("? B");
  tty.press("escape");
  await checkScreen(tty, "", ["? A x"]);
  tty.type("\r");
  await tty.waitFor("? B");
  tty.type("y\r");
  await answers;
  assertEquals(await tty.screen(), ["✓ A x", "✓ All", "  ✓ one", "✓ B y"]);
});

Deno.test("as whole lines, each names its parent", async () => {
  const { stderr } = await runDetached(
    ({ task }) =>
      task("All", () =>
        task("a\nmore", ({ update }) => {
          update("a is done");
          return task("build", ({ log }) => log("output"));
        })),
    "",
  );
  assertEquals(stderr.split("\n"), [
    "All…",
    "All: a",
    "more…",
    "All: a: build…",
    "  All: a: build: output",
    "✓ All: a: build",
    "✓ All: a is done",
    "✓ All",
    "",
  ]);
});

Deno.test("closing the outer task's Terminal does not fail an inner one", async () => {
  using _ = new TestTerminal();
  const terminal = Terminal.open({ termios: "optional" });
  const all = await begin("All", { terminal });
  const inner = await all.begin("a");
  terminal.close();
  await pause(20);
  await finish(inner, all);
  assertEquals([await inner.name, await all.name], ["done", "done"]);
});
