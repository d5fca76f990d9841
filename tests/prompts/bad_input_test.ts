import { assert, assertRejects } from "@std/assert";
import * as ttykit from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";

const { InvalidValueError } = ttykit;

Deno.test("a message that is not a string is an error that shows the right call", async () => {
  const names =
    "text number confirm password passwordBytes select multiSelect readLine task note";
  for (const name of names.split(" ")) {
    const { message } = await assertRejects(
      async () => await ttykit[name]({ message: "Name", answer: "hunter2" }),
      InvalidValueError,
      `${name}("Name"`,
    );
    assert(!message.includes("hunter2"));
  }
});

Deno.test("so is a bad value of an option, which the error names", async () => {
  const { text, select, multiSelect, task, note, customPrompt } = ttykit;
  const work = () => {};
  const cases = {
    useDefaults: () => text("", { useDefaults: "yes" }),
    summary: () => text("", { summary: "" }),
    multiline: () => text("", { multiline: 1 }),
    hint: () => text("", { hint: "h" }),
    highlight: () => text("", { highlight: true }),
    suggest: () => text("", { suggest: ["a"] }),
    mode: () => text("", { mode: "vim" }),
    inputrc: () => text("", { inputrc: 1 }),
    bindings: () => text("", { bindings: "vi" }),
    validate: () => select("", ["a"], { validate: /a/ }),
    wrap: () => select("", ["a"], { wrap: "no" }),
    query: () => select("", ["a"], { query: "a" }),
    debounce: () => select("", () => [], { debounce: -1 }),
    selectable: () => multiSelect("", [{ heading: "", selectable: 1 }, "a"]),
    effect: () => customPrompt({ update: work, view: work, effect: 1 }),
    kind: () => note("", { kind: "warn" }),
    title: () => note("", { title: 1 }),
    "the work": () => task("", Promise.resolve()),
    "the share": () => task("", ({ update }) => update("", 50)),
    console: () => new TestTerminal({ console: 1 }),
  };
  using _ = new TestTerminal();
  for (const [name, call] of Object.entries(cases)) {
    await assertRejects(
      async () => await call(),
      InvalidValueError,
      `as ${name}`,
    );
  }
});

Deno.test("escape codes that an error quotes stay text", async () => {
  const { text, select, password, History, Terminal } = ttykit;
  const codes = "\x1b[2J\x1b]0;title\x07\x9b\r\u202e";
  const failing = new ReadableStream({
    pull: (controller) => controller.error(new Error(codes)),
  });
  const calls = [
    () => text("", { answer: "a", validate: () => codes }),
    () => text("", { useDefaults: true, validate: () => new Error(codes) }),
    () => password("", { answer: "a", validate: () => codes }),
    () => select("", failing, { answer: "a" }),
    () => text("", { answer: new Error(codes) }),
    () => text(Symbol(codes)),
    () => Terminal.open({ path: `/missing/${codes}` }),
    () =>
      new Promise((_, onError) =>
        History.open(`/dev/null/${codes}`, { onError }).then((history) =>
          history.add("a")
        )
      ),
  ];
  for (const call of calls) {
    const { message } = await assertRejects(
      async () => await call(),
      ttykit.TerminalError,
      "^[[2J",
    );
    assert(/^[ -~…\n]*$/.test(message), JSON.stringify(message));
  }
});
