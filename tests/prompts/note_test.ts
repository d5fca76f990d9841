import { assertEquals } from "@std/assert";
import { form, note, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { commandOf, onBothBackends, runDetached, Tty } from "../support/tty.ts";

Deno.test("a note has its kind's mark, wraps, and stands above a prompt", async () => {
  using tty = new TestTerminal({ columns: 16 });
  text("Q");
  await checkScreen(tty, "a", ["? Q a"]);
  note("one two three four");
  for (const kind of ["success", "warning", "error"]) note(kind, { kind });
  note("\x1b[1mcd shop\r\n\n  deno task dev\x1b[2J\n", { title: "Next" });
  await checkScreen(tty, "b", [
    "• one two three",
    "  four",
    "✓ success",
    "! warning",
    "✗ error",
    "• Next",
    "│ cd shop",
    "│",
    "│   deno task",
    "│ dev^[[2J",
    "? Q ab",
  ]);
});

Deno.test("in a form it goes with its step, and is not repeated", async () => {
  using tty = new TestTerminal();
  const inner = form().step("x", (ask) => text("X", ask)).step(
    "y",
    (ask) => text("Y", ask),
  );
  note("before");
  form()
    .step("a", (ask) => text("A", ask))
    .step("b", (ask) => (note("within"), inner.run(ask)))
    .step("c", (ask) => text("C", ask))
    .run();
  await checkScreen(tty, "<cr><cr><cr><esc>", [
    "• before",
    "✓ A",
    "• within",
    "✓ X",
    "? Y",
    "  esc back",
  ]);
  await checkScreen(tty, "<esc><esc>", ["• before", "? A"]);
});

onBothBackends("with no terminal it is plain text on stderr", async () => {
  const program = ({ note }) => note("\x1b[1ma\x1b[0m\nb", { title: "100%s" });
  assertEquals(await runDetached(program, ""), {
    code: 0,
    stdout: "",
    stderr: "• 100%s\n  a\n  b\n",
  });
});

onBothBackends("a word that is longer than a row is left whole", async () => {
  const url = `https://example.com/login?token=${"0123456789".repeat(7)}`;
  // A width of 0 is one that the terminal does not tell.
  for (const columns of [20, 40, 0]) {
    const command = commandOf(({ note }, _, url) => {
      note(`Open ${url} and log in`, { title: "Log in" });
      note(`  \x1b[4m${url}\x1b[0m`);
    }, { argument: url });
    await using tty = new Tty({ columns }).shell(`${command} >&0`);
    await tty.exit();
    assertEquals(tty.unwrapped, [
      ...["• Log in", "│ Open", `│ ${url}`, "│ and log in"],
      `•   ${url}`,
    ]);
  }
});

Deno.test("in a wide window of unknown size, going back past it erases nothing else", async () => {
  await using tty = new Tty({ columns: 0, rows: 0 });
  tty.screen.resize(130, 24);
  const command = commandOf(({ form, note, text }) => {
    note("earlier");
    return form()
      .step("a", (ask) => text("A", ask))
      .step("b", (ask) => (note("x".repeat(100)), text("B", ask)))
      .run();
  });
  await tty.shell(`${command} >&0`).sees("? A");
  tty.type("\r");
  await tty.sees("? B");
  tty.type("\x1b");
  await tty.until(() => tty.lines.at(-1) === "? A");
  assertEquals(tty.lines[0], "• earlier");
});
