// What is done before a prompt gives the terminal back, and after it takes it.

import { assertEquals } from "@std/assert";
import { History, password, text } from "../../mod.ts";
import { onBothBackends, scratch, Tty } from "../support/tty.ts";

Deno.test("a prompt turns echo off before it looks at its theme", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const echoes = new Set();
  const theme = {
    get prefix() {
      echoes.add(terminal.getAttributes().flags.ECHO);
      return "?";
    },
  };
  const asked = password("Key:", { terminal, theme });
  tty.type("x\r");
  assertEquals([await tty.settle(asked), [...echoes]], ["x", [false]]);
  tty.assertRestored();
});

Deno.test("history is saved with echo off, but a locked file frees the terminal", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const unlocked = Promise.withResolvers();
  let echo;
  const history = new class extends History {
    async add(entry) {
      await super.add(entry);
      echo = terminal.getAttributes().flags.ECHO;
      await unlocked.promise;
    }
  }();
  const asked = text("Name", { terminal, history });
  await tty.sees("Name");
  tty.type("ann\r");
  await tty.until(() => echo !== undefined && tty.has("echo"));
  assertEquals(echo, false);
  unlocked.resolve();
  assertEquals(await tty.settle(asked), "ann");
});

onBothBackends("Deno can still ask for leave to write history", async () => {
  const path = scratch();
  await using tty = new Tty().run(async ({ History, text }, report, path) => {
    report(await text("Name", { history: await History.open(path) }));
  }, { flags: "--allow-ffi --allow-read", argument: path });
  await tty.sees("Name");
  tty.type("ann\r");
  await tty.allow("write access");
  await tty.reports("ann");
  assertEquals(Deno.readTextFileSync(path), "ann\n");
});
