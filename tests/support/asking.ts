import { assertEquals } from "@std/assert";
import { TestTerminal } from "../../testing.ts";
import { keys } from "./editing.ts";

const SCREEN_PATIENCE_MS = 250;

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
  // `screen` gives up on a busy program, as one may be that loads on a slow machine.
  for (let tries = 1; true; tries++) {
    const start = performance.now();
    const shown = await tty.screen();
    const gaveUp = performance.now() - start >= SCREEN_PATIENCE_MS;
    if (gaveUp && tries < 40 && shown.join("\n") !== rows.join("\n")) continue;
    return assertEquals(shown, rows);
  }
}
