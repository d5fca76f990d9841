/**
 * A terminal in memory, for testing programs that prompt.
 *
 * @example
 * ```ts
 * import { confirm } from "@ttykit/ttykit";
 * import { TestTerminal } from "@ttykit/ttykit/testing";
 *
 * using tty = new TestTerminal();
 * tty.press("y");
 * console.log(await confirm("Sure?")); // true
 * ```
 *
 * @module
 */

export {
  TestTerminal,
  type TestTerminalOptions,
} from "./lib/testing/test_terminal.ts";
