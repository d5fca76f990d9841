import { assertEquals } from "@std/assert";
import { commitMessage } from "../../examples/commit.ts";
import { project, wizard } from "../../examples/wizard.ts";
import { TestTerminal } from "../../testing.ts";

const OPTIONS = { permissions: "none" };

Deno.test("the wizard goes back a step", OPTIONS, async () => {
  using tty = new TestTerminal();
  const settings = project.run({ answers: { zone: "UTC", checks: "test" } });
  tty.type("shop\n\n");
  await tty.waitFor("Port");
  tty.press("escape", "end", "enter", "y");
  const { name, kind, port } = await settings;
  assertEquals([name, kind, port], ["shop", "lib", undefined]);
  assertEquals((await tty.screen())[1], "✓ Kind Library");
});

Deno.test(
  "with --yes it asks nothing, works, and says what is next",
  OPTIONS,
  async () => {
    using tty = new TestTerminal({ console: true });
    const done = wizard(["--yes", "--name=shop"]);
    await tty.waitFor("Setting up test");
    await done;
    assertEquals((await tty.screen()).slice(0, 4), [
      "✓ Created shop",
      "• Next steps",
      "│ cd shop",
      "│ deno task dev",
    ]);
  },
);

Deno.test(
  "the commit wizard counts down, and takes a body of several lines",
  OPTIONS,
  async () => {
    using tty = new TestTerminal();
    const message = commitMessage();
    tty.type("fix\nKeep keys");
    await tty.waitFor("Keep keys  36 left");
    tty.type("\nOne.\n\nTwo.\x04y");
    assertEquals(await message, "fix!: Keep keys\n\nOne.\n\nTwo.");
  },
);
