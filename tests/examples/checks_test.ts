import { assertEquals } from "@std/assert";
import { checks } from "../../examples/checks.ts";
import { TestTerminal } from "../../testing.ts";

Deno.test("checks.ts runs three children, and keeps the output of the one that fails", async () => {
  using tty = new TestTerminal();
  const code = checks(10);
  await tty.waitFor(/. Format\n[^]*. Lint\n[^]*. Test/);
  assertEquals(await code, 1);
  const screen = await tty.screen();
  const failed = screen.splice(screen.indexOf("✗ Lint"), 5);
  // The child's two streams may be read in either order.
  assertEquals(failed.sort(), [
    "│ Linted cart",
    "│ Linted order",
    "│ Linted price",
    "│ error: tax is never used",
    "✗ Lint",
  ]);
  assertEquals(screen.pop(), "✗ Lint exited with 1");
  assertEquals(screen.sort(), ["✓ Format", "✓ Test"]);
});
