import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  customPrompt,
  form,
  InvalidValueError,
  multiSelect,
  number,
  password,
  select,
  text,
} from "../../mod.ts";
import { checkAnswers } from "../support/asking.ts";
import { onBothBackends, pause, runDetached, Tty } from "../support/tty.ts";

const DIAL = {
  initial: 2,
  update: (at, { name }, done) => name === "enter" ? done(at * 10) : at,
  view: () => "Dial",
};

Deno.test("useDefaults answers all but a password as if blank", () =>
  checkAnswers(
    async () =>
      Object.values(
        await form()
          .step("a", (ask) => text("", { ...ask, default: "d" }))
          .step("b", (ask) => text("", ask))
          .step("c", (ask) => number("", { ...ask, default: 1 }))
          .step("d", (ask) => confirm("", { ...ask, default: false }))
          .step("e", (ask) => select("", ["x", "y"], { ...ask, initial: "y" }))
          .step("f", (ask) => multiSelect("", ["x"], ask))
          .step("g", (ask) => customPrompt(DIAL, ask))
          .step("h", (ask) => password("", ask))
          .step("i", (ask) => text("", { ...ask, default: "d" }))
          .run({ useDefaults: true, answers: { i: "known" } }),
      ),
    [["typed<cr>", ["d", "", 1, false, "y", [], 20, "typed", "known"]]],
  ));

Deno.test("a question that blank does not satisfy is an error that names it", async () => {
  const options = { useDefaults: true };
  const calls = [
    () => text("Dial", { ...options, validate: Boolean }),
    () => number("Dial", options),
    () => confirm("Dial", options),
    () => select("Dial", () => [], options),
    () => multiSelect("Dial", ["x"], { ...options, min: 1 }),
    () => customPrompt({ ...DIAL, update: (at) => at }, options),
  ];
  for (const call of calls) {
    await assertRejects(call, InvalidValueError, '"Dial" with a default');
  }
});

Deno.test("unattended asks a person who is there", () =>
  checkAnswers(() => text("", { default: "d", useDefaults: "unattended" }), [
    ["a<cr>", "a"],
    ["<C-d>", null],
  ]));

onBothBackends(
  "and takes defaults at a pipe's end, or with no terminal",
  async () => {
    const { stdout } = await runDetached(async (ttykit, report) => {
      const options = { useDefaults: "unattended" };
      report([
        await ttykit.text("", { ...options, default: "d" }),
        await ttykit.text("", { ...options, default: "d" }),
        await ttykit.select("", ["x", "y"], { ...options, initial: "y" }),
        await ttykit.password("", options),
      ]);
    }, "piped\n");
    assertEquals(JSON.parse(stdout), ["piped", "d", "y", null]);
  },
);

Deno.test("useDefaults gives what Enter would give", async () => {
  const cases = [
    [
      (options) => text("", { ...options, initial: "my-app", default: "d" }),
      "my-app",
    ],
    [(options) => text("", { ...options, initial: " ", default: "d" }), "d"],
    [(options) => text("", { ...options, initial: "a\nb" }), "a b"],
    [(options) => number("", { ...options, initial: 0, default: 1 }), 0],
    [(options) => confirm("", { ...options, default: true }), true],
    [(options) => customPrompt({ ...DIAL, parse: Number }, options), 20],
    [
      (options) =>
        customPrompt({ ...DIAL, effect: (change) => change(() => 3) }, options),
      30,
    ],
  ];
  for (const [ask, expected] of cases) {
    await checkAnswers(() => ask({}), [["<cr>", expected]]);
    assertEquals(await ask({ useDefaults: true }), expected);
  }
  await assertRejects(
    () => number("", { initial: 9, max: 5, default: 1, useDefaults: true }),
    InvalidValueError,
    "5",
  );
});

Deno.test("it waits for what an effect loads, unless parse has a default", async () => {
  const ask = (own) =>
    customPrompt({
      initial: [],
      update: (items, _, done) => done(items[0]),
      view: () => "List",
      ...own,
    }, { useDefaults: true });
  let signal;
  const effect = async (change, given) => {
    signal = given;
    await pause(1);
    change(() => ["x"]);
    await new Promise((_, reject) => signal.onabort = reject);
  };
  assertEquals(await ask({ effect }), "x");
  assert(signal.aborted);
  assertEquals(await ask({ effect, parse: () => "own" }), "own");
  await assertRejects(
    () => ask({ effect: () => JSON.parse("{") }),
    SyntaxError,
  );
  await assertRejects(
    () => ask({ effect() {}, update: (items) => items }),
    InvalidValueError,
    "Enter does not",
  );
});

onBothBackends(
  "unattended takes defaults under CI, even on a terminal",
  async () => {
    const main = async ({ text, select }, report) => {
      const options = { useDefaults: "unattended" };
      report([
        await text("Name", { ...options, initial: "d" }),
        await select("Pick", ["x", "y"], { ...options, initial: "y" }),
      ]);
    };
    for (const CI of ["true", "false"]) {
      await using tty = new Tty().run(main, {
        flags: "--allow-ffi --allow-env",
        env: { CI },
      });
      if (CI === "false") {
        await tty.sees("Name");
        tty.type("2\r\r");
      }
      await tty.reports([CI === "true" ? "d" : "d2", "y"]);
    }
  },
);

Deno.test("but never on a TestTerminal", async () => {
  const testing = import.meta.resolve("../../testing.ts");
  await using tty = new Tty().run(async ({ text }, report, testing) => {
    using tty = new (await import(testing)).TestTerminal();
    tty.type("typed\n");
    report(await text("", { useDefaults: "unattended" }));
  }, { flags: "-A", env: { CI: "true" }, argument: testing });
  await tty.reports("typed");
});
