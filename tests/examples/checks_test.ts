import { assertEquals } from "@std/assert";
import { checks } from "../../examples/checks.ts";
import { TestTerminal } from "../../testing.ts";

Deno.test("checks.ts leaves a tree, with the output of the child that fails", async () => {
  using tty = new TestTerminal();
  const code = checks(10);
  await tty.waitFor(/. Checking\n {2}. shop\n {4}. Lint/);
  assertEquals(await code, 1);
  const screen = await tty.screen();
  // The child's two streams may be read in either order.
  assertEquals(screen.splice(-2).sort(), [
    "    │ Linted rate",
    "    │ error: vat is never used",
  ]);
  assertEquals(screen, [
    "✗ 1 failed",
    "  ✓ shop",
    "    ✓ Lint",
    "    ✓ 2 passed",
    "      ✓ cart",
    "      ✓ order",
    "  ✓ mail",
    "    ✓ Lint",
    "    ! No tests",
    "  ✗ tax",
    "    ✗ Lint",
  ]);
});
