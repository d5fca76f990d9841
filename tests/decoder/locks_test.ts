import { assertEquals, assertRejects } from "@std/assert";
import { InterruptError, KeyDecoder, password, select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkLines, lineOf } from "../support/editing.ts";

/** A letter with modifiers under Caps Lock, in xterm's two forms and kitty's. */
const UNDER_CAPS_LOCK = [
  (letter, bits) => `\x1b[27;${bits};${letter.toUpperCase().charCodeAt(0)}~`,
  (letter, bits) => `\x1b[${letter.toUpperCase().charCodeAt(0)};${bits}u`,
  (letter, bits) => `\x1b[${letter.charCodeAt(0)};${bits + 192}u`,
];
const [ALT, CTRL] = [3, 5];

Deno.test("Caps Lock is not Shift", () => {
  const cases = [
    ["\x1b[27;5;67~", { chord: "ctrl+c", capsLock: true }],
    ["\x1b[67;5u", { chord: "ctrl+c", capsLock: true }],
    ["\x1b[27;3;220~", { chord: "alt+ü", capsLock: true }],
    ["\x1b[27;6;67~", { chord: "ctrl+shift+c" }],
    ["\x1b[27;6;99~", { chord: "ctrl+shift+c" }],
    ["\x1b[27;2;98~", { chord: "shift+b", text: "b" }],
    ["\x1b[27;2;66~", { chord: "shift+b", text: "B" }],
    ["\x1b[98;2u", { chord: "shift+b", text: "B" }],
    ["\x1b[198::113;193u", { chord: "æ", text: "Æ" }],
    ["\x1b[42:181:92;2u", { text: "µ" }],
  ];
  for (const [bytes, fields] of cases) {
    const [event] = new KeyDecoder().push(new TextEncoder().encode(bytes));
    assertEquals(event, { ...event, ...fields });
  }
});

Deno.test("the editor's keys and the signal keys work under the locks", async () => {
  for (const key of UNDER_CAPS_LOCK) {
    await checkLines({}, [
      [`x${key("u", CTRL)}A B${key("b", ALT)}\x1b[27;2;98~`, "A bB"],
      [key("d", CTRL), null],
    ]);
    using tty = new TestTerminal();
    await assertRejects(
      () => lineOf(tty, key("c", CTRL), { onInterrupt: "throw" }),
      InterruptError,
    );
  }
});

Deno.test("so do a password's keys", async () => {
  for (const key of UNDER_CAPS_LOCK) {
    using tty = new TestTerminal();
    const secret = password("Password:");
    tty.type(`x${key("u", CTRL)}A\x1b[27;2;98~\x1b[9;129uC\x1b[13;129u`);
    assertEquals(await secret, "Ab\tC");
  }
});

Deno.test("and hot keys", async () => {
  const choices = ["z", "alt+d", "ctrl+t", "g", "G"].map((key) => ({
    label: `Row ${key}`,
    value: key,
    key,
  }));
  const cases = [
    ...UNDER_CAPS_LOCK.map((key) => [key("d", ALT), "alt+d"]),
    ...UNDER_CAPS_LOCK.map((key) => [key("t", CTRL), "ctrl+t"]),
    ["\x1bD", "alt+d"],
    ["\x1b[103;65;71u", "G"],
    ["\x1b[27;2;103~", "g"],
  ];
  for (const [bytes, expected] of cases) {
    using tty = new TestTerminal();
    const chosen = select("Pick", choices);
    tty.type(`${bytes}\r`);
    assertEquals([bytes, await chosen], [bytes, expected]);
  }
});
