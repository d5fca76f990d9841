import { assert, assertEquals, assertRejects } from "@std/assert";
import { customPrompt, form, text, textWidth } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { pause, Tty } from "../support/tty.ts";

Deno.test("an effect redraws and ends a prompt, and hears when it has ended", async () => {
  using tty = new TestTerminal();
  const effects = [];
  const answer = customPrompt({
    initial: 2,
    update: (left) => left + 10,
    view: (left) => `${left} left`,
    effect: (change, signal) => void effects.push({ change, signal }),
  });
  await tty.waitFor("2 left");
  const [{ change, signal }] = effects;
  change((left) => left - 1);
  await checkScreen(tty, "x", ["11 left"]);
  assert(!signal.aborted);
  change((left, done) => done(`at ${left}`));
  assertEquals([await answer, signal.aborted, effects.length], [
    "at 11",
    true,
    1,
  ]);
});

Deno.test("an effect that fails rejects the call, unless that has ended", async () => {
  using tty = new TestTerminal();
  const prompt = {
    initial: 0,
    update: (_, __, done) => done(1),
    view: () => "",
  };
  const fail = () => JSON.parse("{");
  for (
    const effect of [fail, () => pause(1).then(fail), (change) => change(fail)]
  ) {
    await assertRejects(() => customPrompt({ ...prompt, effect }), SyntaxError);
  }
  tty.type("x");
  const effect = (_, signal) =>
    new Promise((_, reject) => signal.onabort = () => reject(signal.reason));
  assertEquals(await customPrompt({ ...prompt, effect }), 1);
});

Deno.test("a view has the theme, and may place and show the cursor", async () => {
  await using tty = new Tty();
  customPrompt({
    initial: "",
    update: (typed, { text }) => typed + text,
    view(typed, { theme, cursor }) {
      const line = theme.accent(`${typed}${typed && cursor}.com`);
      return `${theme.pointer} ${textWidth(line)}\n${line}`;
    },
  }, { terminal: tty.terminal, theme: { pointer: "->" } });
  await tty.shows(["-> 4", ".com"]);
  assert(tty.modes.includes("25"));
  tty.type("日a");
  await tty.shows(["-> 7", "日a.com"], [1, 3]);
  assert(!tty.modes.includes("25") && !tty.output.includes("133"));
});

Deno.test("Esc passes over a prompt that its effect answered with no key", async () => {
  using tty = new TestTerminal();
  const effect = (change) => change((_, done) => done(1));
  form()
    .step("a", (ask) => text("A", ask))
    .step(
      "b",
      (ask) => customPrompt({ update: String, view: () => "B", effect }, ask),
    )
    .step("c", (ask) => text("C", ask))
    .run();
  tty.type("a\n");
  await tty.waitFor("? C");
  await checkScreen(tty, "<esc>", ["? A a"]);
});

Deno.test("queued changes are made in order, and none after the end", async () => {
  using _ = new TestTerminal();
  const effect = (change) => {
    change((
      all,
    ) => (change((all, done) => done(all)), change(JSON.parse), `${all}a`));
    change((all) => `${all}b`);
  };
  assertEquals(
    await customPrompt({ initial: "", update: String, view: String, effect }),
    "ab",
  );
});
