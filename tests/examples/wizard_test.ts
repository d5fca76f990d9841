import { assertEquals } from "@std/assert";
import { project } from "../../examples/wizard.ts";
import { TestTerminal } from "../../testing.ts";

Deno.test("the wizard goes back a step", { permissions: "none" }, async () => {
  using tty = new TestTerminal();
  const settings = project.run({ answers: { zone: "UTC", checks: "test" } });
  tty.type("shop\n\n");
  await tty.waitFor("Port");
  tty.press("escape", "end", "enter", "y");
  const { name, kind, port } = await settings;
  assertEquals([name, kind, port], ["shop", "lib", undefined]);
  assertEquals((await tty.screen())[1], "✓ Kind of project Library");
});
