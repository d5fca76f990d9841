import { assertEquals } from "@std/assert";
import { TestTerminal } from "../../testing.ts";
import { keys } from "./editing.ts";

/** Cases of keys, and the answer that they give. */
export async function checkAnswers(ask, cases) {
  for (const [notation, expected] of cases) {
    using tty = new TestTerminal();
    tty.type(keys(notation));
    assertEquals([notation, await ask()], [notation, expected]);
  }
}

/** Types keys, and checks the rows that then show. */
export async function checkScreen(tty, notation, rows) {
  tty.type(keys(notation));
  assertEquals(await tty.screen(), rows);
}
