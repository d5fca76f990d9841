/**
 * A terminal in memory, for testing programs that prompt.
 *
 * @example
 * ```ts
 * import { select } from "@ttykit/ttykit";
 * import { TestTerminal } from "@ttykit/ttykit/testing";
 *
 * Deno.test("picks a region", async () => {
 *   using tty = new TestTerminal({ columns: 80, rows: 24 });
 *   const answer = select("Region", ["eu", "us"]);
 *   await tty.waitFor("Region");
 *   tty.press("down", "enter");
 *   await tty.waitFor("✓ Region us"); // Fails the test if that never shows.
 *   if (await answer !== "us") throw new Error("Wrong region");
 * });
 * ```
 *
 * @module
 */

import "./lib/runtime.ts";

export {
  TestTerminal,
  type TestTerminalOptions,
} from "./lib/testing/test_terminal.ts";
