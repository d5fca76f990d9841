import { assertEquals } from "@std/assert";
import {
  confirm,
  customPrompt,
  multiSelect,
  number,
  password,
  readLine,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";

const OWN = { initial: 0, update: (state) => state, view: () => "Q own" };

/** The rows of a prompt, before Ctrl-L and after. */
async function aroundCtrlL(ask) {
  using tty = new TestTerminal();
  tty.terminal.write("earlier\n");
  ask();
  await tty.waitFor("Q");
  const before = await tty.screen();
  tty.press("ctrl+l");
  return [before, await tty.screen()];
}

Deno.test("Ctrl-L draws every live prompt again, on a clear screen", async () => {
  const prompts = [
    () => select("Q", ["a", "b"]),
    () => select("Q", ["a", "b"], { filter: true }),
    () => multiSelect("Q", ["a", "b"]),
    () => confirm("Q"),
    () => confirm("Q", { submit: "enter" }),
    () => password("Q", { mask: "*" }),
    () => text("Q"),
    () => number("Q"),
    () => readLine("Q"),
    () => customPrompt(OWN),
  ];
  for (const ask of prompts) {
    const [[, ...rows], after] = await aroundCtrlL(ask);
    assertEquals(after, rows);
  }
});

Deno.test("but not a plain one, or where the program has bound the key", async () => {
  const bindings = { "ctrl+l": null };
  const prompts = [
    () => confirm("Q", { plain: true }),
    () => select("Q", [{ label: "List", value: 1, key: "ctrl+l" }]),
    () => readLine("Q", { bindings }),
    () => text("Q", { bindings }),
  ];
  for (const ask of prompts) {
    const [, [first]] = await aroundCtrlL(ask);
    assertEquals(first, "earlier");
  }
});
