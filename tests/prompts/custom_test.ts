import { assert, assertEquals, assertRejects } from "@std/assert";
import { customPrompt, form, text, textWidth } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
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

/** A form whose first step is this prompt, and the answer to that step. */
const firstOf = async (promptFor) =>
  (await form()
    .step("first", (ask) => customPrompt(promptFor(ask), ask))
    .step("next", (ask) => text("Next", ask))
    .run())?.first;

const LIST = {
  initial: { items: [], at: 0 },
  update: ({ items, at }, { name }, done) =>
    name === "enter"
      ? done(items[at])
      : { items, at: Math.min(at + 1, items.length - 1) },
  view: ({ items, at }) => `At ${items[at]}`,
};
const loaded = () => ({ items: ["x", "y", "z"], at: 0 });

Deno.test("going back gives the keys again after what the effect loads", async () => {
  await checkAnswers(
    () => firstOf(() => ({ ...LIST, effect: (change) => change(loaded) })),
    [
      ["<down><cr><esc><cr><cr>", "y"],
      ["<down><cr><esc><down><cr><esc><cr><cr>", "z"],
    ],
  );
  using tty = new TestTerminal();
  const effect = (change) => void pause(5).then(() => change(loaded));
  // A key that came before the list would throw.
  const update = (
    state,
    ...rest
  ) => (state.items[0].length, LIST.update(state, ...rest));
  const answer = firstOf(() => ({ ...LIST, update, effect }));
  await tty.waitFor("At x");
  tty.press("down", "enter");
  await tty.waitFor("Next");
  tty.press("escape");
  await tty.waitFor(/^At y\s*$/);
  tty.press("enter", "enter");
  assertEquals(await answer, "y");
});

Deno.test("a key that changes nothing while the effect loads loses no earlier key", async () => {
  using tty = new TestTerminal();
  let load;
  const answer = firstOf(() => ({
    ...LIST,
    update: (state, ...rest) =>
      state.items.length ? LIST.update(state, ...rest) : state,
    effect: (change) => void (load = () => change(loaded)),
  }));
  await tty.screen();
  load();
  await checkScreen(tty, "<down>", ["At y"]);
  await checkScreen(tty, "<cr><esc>x<cr>", ["At undefined"]);
  load();
  await checkScreen(tty, "", ["At y"]);
  tty.press("enter", "enter");
  assertEquals(await answer, "y");
});

Deno.test("keys that came after a change show at once, and each change is made once", async () => {
  using tty = new TestTerminal();
  let change;
  firstOf(() => ({
    initial: ">",
    update: (all, { name, text }, done) =>
      name === "enter" ? done(all) : all + text,
    view: String,
    effect: (given) => void (change = given),
  }));
  let ticks = 0;
  const tick = () => change((all) => all + ++ticks);
  await checkScreen(tty, "a", [">a"]);
  tick();
  await checkScreen(tty, "b", [">a1b"]);
  tick();
  await checkScreen(tty, "c<cr><esc>", [">abc"]);
  tick();
  await checkScreen(tty, "d", [">a3bcd"]);
  tick();
  await checkScreen(tty, "", [">a3bcd4"]);
});

Deno.test("keys are not given again to a state made of the earlier answer", async () => {
  const dial = (level) => ({
    initial: { level },
    update: (state, { name }, done) =>
      name === "enter" ? done(state.level) : { level: state.level + 1 },
    view: () => "Dial",
  });
  const starts = [
    (ask) => ask.initial ?? 0,
    (ask) => (ask.initial, 0),
    () => 0,
  ];
  for (const start of starts) {
    await checkAnswers(() => firstOf((ask) => dial(start(ask))), [
      ["<up><up><cr><esc><cr><cr>", 2],
      ["<up><up><cr><esc><up><cr><esc><cr><esc><cr><cr>", 3],
    ]);
  }
});
