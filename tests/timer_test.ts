import { assertEquals } from "@std/assert";
import { delay } from "../lib/timer.ts";
import { onDrivenClock } from "./support/clock.ts";

Deno.test("a delay ends at its time or at an abort, even an earlier one", () =>
  onDrivenClock(async (clock) => {
    const controller = new AbortController();
    clock.setTimeout(() => controller.abort(), 150);
    const ends = [];
    for (let count = 0; count < 3; count++) {
      await delay(100, controller.signal);
      ends.push(clock.now());
    }
    assertEquals(ends, [100, 150, 150]);
  }));
