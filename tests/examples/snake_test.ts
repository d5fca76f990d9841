import { assertEquals } from "@std/assert";
import { play } from "../../examples/snake.ts";
import { TestTerminal } from "../../testing.ts";

Deno.test("snake.ts waits for a key, eats, and ends at the wall", async () => {
  using tty = new TestTerminal();
  const score = play(1, () => 0);
  await tty.waitFor("Score 0 · steer to go");
  assertEquals((await tty.screen())[6].slice(0, 14), "██████ . . .()");
  tty.press("d");
  assertEquals([await score, await tty.screen()], [1, []]);
});

Deno.test("it takes quick turns one a step, pauses and quits", async () => {
  using tty = new TestTerminal();
  const missed = play(1, () => 0);
  tty.press("up", "right");
  assertEquals(await missed, 0);

  const quit = play(60_000);
  tty.press("up", "p");
  await tty.waitFor("steer to go");
  tty.press("q");
  assertEquals(await quit, 0);
});
