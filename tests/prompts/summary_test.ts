import { assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  customPrompt,
  form,
  multiSelect,
  number,
  password,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";

const OWN = { initial: 1, update: (at, _, done) => done(at), view: () => "Q" };
const PROMPTS = [
  [(options) => text("Q", options), "a<cr>", '✓ Q "a"'],
  [(options) => number("Q", options), "1<cr>", "✓ Q 1"],
  [(options) => confirm("Q", options), "n", "✓ Q false"],
  [
    (options) => confirm("Q", { ...options, submit: "enter" }),
    "n<cr>",
    "✓ Q false",
  ],
  [
    (options) => select("Q", [{ label: "a", value: 1 }], options),
    "<cr>",
    "✓ Q 1",
  ],
  [(options) => multiSelect("Q", ["a"], options), " <cr>", '✓ Q ["a"]'],
  [(options) => customPrompt(OWN, options), "<cr>", "1"],
];

Deno.test("summary says what the answered row shows, or removes it", async () => {
  for (const [ask, typed, row] of PROMPTS) {
    using tty = new TestTerminal();
    ask({ summary: () => "" });
    await checkScreen(tty, typed, []);
    ask({ summary: JSON.stringify });
    await checkScreen(tty, typed, [row]);
  }
});

Deno.test("it is a line of its own in plain, and never sees a password", async () => {
  using tty = new TestTerminal();
  const summary = (answer) => `<${answer}>`;
  text("Q", { plain: true, summary });
  password("Key", { summary });
  await checkScreen(tty, "a<cr>hunter2<cr>", ["? Q a", "<a>", "✓ Key"]);
});

Deno.test("going back to a step that left no row erases no other", async () => {
  using tty = new TestTerminal();
  const answers = form()
    .step("a", (ask) => text("A", ask))
    .step("b", (ask) => text("B", { ...ask, summary: () => "" }))
    .step("c", (ask) => text("C", ask))
    .run();
  await checkScreen(tty, "a<cr>b<cr><esc>", ["✓ A a", "? B b", "  esc back"]);
  await checkScreen(tty, "<cr>c<cr>", ["✓ A a", "✓ C c"]);
  assertEquals(await answers, { a: "a", b: "b", c: "c" });
});

Deno.test("a summary that throws, or gives no string, leaves a cancelled row", async () => {
  const rows = ["✗ Q a", "✗ Q 1", "✗ Q", "✗ Q n", "✗ Q", "✗ Q", "Q"];
  const faults = [[() => JSON.parse("{"), "JSON"], [() => 1, "summary"]];
  for (const [index, [ask, typed]] of PROMPTS.entries()) {
    for (const [summary, message] of faults) {
      using tty = new TestTerminal();
      const rejection = assertRejects(() => ask({ summary }), Error, message);
      await tty.waitFor("Q");
      await checkScreen(tty, typed, [rows[index]]);
      await rejection;
    }
  }
});
