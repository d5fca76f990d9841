import { assert, assertEquals } from "@std/assert";
import { History, record } from "../../lib/editor/history/history.ts";
import { scratch } from "../support/tty.ts";

Deno.test("a prompt has to wait for its history only if there is a file", async () => {
  const inMemory = new History();
  assertEquals(record(inMemory, "ann"), undefined);
  assertEquals(inMemory.entries, ["ann"]);

  const path = scratch();
  const saved = record(await History.open(path), "bob");
  assert(saved);
  await saved;
  assertEquals(Deno.readTextFileSync(path), "bob\n");
});
