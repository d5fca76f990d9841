import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  customPrompt,
  form,
  multiSelect,
  number,
  password,
  readLine,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { commandOf, onBothBackends, pause, Tty } from "../support/tty.ts";

const seenInitials = [];
const SETUP = form()
  .step("name", (ask) => text("Name", { ...ask, initial: "a" }))
  .step(
    "kind",
    (ask, { name }) => select("Kind", [`${name}1`, `${name}2`], ask),
  )
  .step(
    "port",
    (ask, { kind }) => kind.endsWith("2") ? number("Port", ask) : undefined,
  )
  .step(
    "key",
    (
      ask,
    ) => (seenInitials.push(ask.initial),
      password("Key", { ...ask, mask: "*" })),
  )
  .step("tags", (ask) => multiSelect("Tags", ["x", "y"], ask))
  .step("sure", (ask) => confirm("Sure?", ask));

Deno.test("steps depend on earlier ones, and Esc goes back with answers kept", async () => {
  const all = { name: "a", kind: "a1", key: "k", tags: [], sure: true };
  await checkAnswers(() => SETUP.run(), [
    ["<cr><cr>k<cr><cr>y", all],
    ["<cr>j<cr>8<cr><esc><cr>k<cr><cr>y", { ...all, kind: "a2", port: 8 }],
    ["<cr>j<cr><esc>k<cr>k<cr><cr>y", all],
    ["b<cr>j<cr><esc><esc>c<cr><cr>k<cr><cr>y", {
      ...all,
      name: "abc",
      kind: "abc1",
    }],
    ["<cr><cr>old<cr> <cr><esc><esc>k<cr><cr>y", { ...all, tags: ["x"] }],
    ["<cr><esc><esc>", null],
    ["<cr><cr><C-d>", null],
  ]);
  assert(seenInitials.every((initial) => initial === undefined));
});

Deno.test("going back passes over known answers", () =>
  checkAnswers(
    () =>
      SETUP.run({
        answers: { kind: "A1", tags: ["y"], sure: false, port: undefined },
      }),
    [
      ["<cr><esc><cr>k<cr>", {
        name: "a",
        kind: "a1",
        key: "k",
        tags: ["y"],
        sure: false,
      }],
    ],
  ));

Deno.test("going back removes the abandoned rows, and no others", async () => {
  using tty = new TestTerminal({ columns: 16 });
  tty.terminal.write("above\n");
  SETUP.run();
  const name = ["above", "✓ Name a-long-na", "me"];
  await checkScreen(tty, "-long-name<cr><cr>k", [
    ...name,
    "✓ Kind a-long-n…",
    "? Key *",
    "  esc back",
  ]);
  await checkScreen(tty, "<esc><esc>", ["above", "? Name a-long-na", "me"]);
  await checkScreen(tty, "<esc>", ["above", "✗ Name a-long-na", "me"]);
});

onBothBackends("what a step has printed is never erased", async () => {
  const command = commandOf(({ form, text }) =>
    form()
      .step("a", (ask) => text("One", ask))
      .step("b", (ask) => (console.log("note"), text("Two", ask)))
      .run()
  );
  await using tty = new Tty().shell(`exec ${command} >&0`);
  await tty.sees("One");
  tty.type("a\r");
  await tty.sees("Two");
  tty.type("\x1b");
  await tty.shows(["✓ One a", "note", "? One a"]);
});

Deno.test("nor is what it prints after a form within the form has ended", async () => {
  using tty = new TestTerminal({ console: true });
  form()
    .step("inner", (ask) => form().step("a", (ask) => text("A", ask)).run(ask))
    .step("b", (ask) => text("B", ask))
    .step("c", (ask) => (console.log("note"), text("C", ask)))
    .run();
  await checkScreen(tty, "a<cr>b<cr><esc>", [
    "✓ A a",
    "✓ B b",
    "note",
    "? B b",
    "  esc back",
  ]);
});

Deno.test("a step that makes something of null still ends the form", () =>
  checkAnswers(
    () =>
      form().step("a", async (ask) => (await text("A", ask))?.trim()).step(
        "b",
        () => 1,
      ).run(),
    [[" x<cr>", { a: "x", b: 1 }], ["<C-d>", null], ["<esc>", null]],
  ));

Deno.test("what was typed is kept, and what was accepted follows its default", () =>
  checkAnswers(
    async () =>
      Object.values(
        await form()
          .step("dir", (ask) => text("Dir", ask))
          .step("pkg", (ask, { dir }) => text("Pkg", { ...ask, default: dir }))
          .step("own", (ask, { dir }) => text("Own", { initial: dir, ...ask }))
          .step("go", (ask, { dir }) =>
            confirm("Go", { ...ask, default: dir === "old", submit: "enter" }))
          .step("end", (ask) =>
            text("End", ask))
          .run(),
      ).join(),
    [
      [
        "old<cr><cr><cr><cr><esc><esc><esc><esc><C-u>new<cr><cr><cr><cr><cr>",
        "new,new,new,false,",
      ],
      [
        "old<cr>p<cr>2<cr>y<cr>e<esc><esc><esc><esc><C-u>new<cr><cr><cr><cr><cr>",
        "new,p,old2,true,e",
      ],
      [
        "old<cr><cr><C-u><cr><esc><esc><esc>er<cr><cr><cr><cr><cr>",
        "older,older,,false,",
      ],
    ],
  ));

Deno.test("a custom prompt comes back in a state that fits today's answers", () => {
  const slider = (ports, ask) =>
    customPrompt({
      initial: 0,
      update: (at, { name }, done) =>
        name === "enter" ? done(ports[at]) : Math.min(at + 1, ports.length - 1),
      view: (at) => `Port ${ports[at]}`,
    }, ask);
  const steps = form()
    .step("all", (ask) => confirm("All?", { ...ask, default: true }))
    .step("port", (ask, { all }) => slider(all ? [80, 443, 8080] : [1, 2], ask))
    .step("end", (ask) => text("End", ask));
  return checkAnswers(async () => (await steps.run()).port, [
    ["<cr><down><down><cr><esc><cr><cr>", 8080],
    ["<cr><down><down><cr><esc><esc>n<cr><cr><cr>", 2],
  ]);
});

Deno.test("readLine takes part, but in vi mode Esc is vi's", async () => {
  const steps = (mode) =>
    form()
      .step("a", (ask) => readLine("A ", ask))
      .step("b", (ask) => readLine("B ", { ...ask, mode }));
  await checkAnswers(() => steps().run(), [["a<cr>b<esc>x<cr><cr>", {
    a: "ax",
    b: "b",
  }]]);
  await checkAnswers(() => steps("vi").run({ answers: { a: 1 } }), [[
    "bc<esc>x<cr>",
    { a: "1", b: "b" },
  ]]);
});

Deno.test("a prompt without ask goes back, but takes no answer", () =>
  checkAnswers(
    () =>
      form()
        .step("a", (ask) => text("A", ask))
        .step("b", async () => {
          let name;
          while (!(name = await text("B")));
          return name;
        })
        .run({ answers: { b: "known" } }),
    [["a<cr>b<esc>x<cr><cr>", { a: "ax", b: "b" }]],
  ));

Deno.test("a question from validate is no step of the form", () =>
  checkAnswers(
    () =>
      form()
        .step("a", (ask) => text("A", ask))
        .step("b", (ask) =>
          text("B", {
            ...ask,
            validate: async () => await confirm("Sure?") === true,
          }))
        .run(),
    [["a<cr>b<cr><esc>c<cr>y", { a: "a", b: "bc" }]],
  ));

Deno.test("a form within a step takes that step's answer as its own answers", async () => {
  const inner = form().step("x", (ask) => text("X", ask)).step(
    "y",
    (ask) => text("Y", ask),
  );
  await checkAnswers(
    () =>
      form().step("in", (ask) => inner.run(ask)).run({
        answers: { in: { x: "1" } },
      }),
    [["2<cr>", { in: { x: "1", y: "2" } }], ["<C-d>", null]],
  );
});

Deno.test("a choice whose value is null cancels only a step that gives null", async () => {
  const pick = (ask) => select("Pick", [{ label: "None", value: null }], ask);
  await checkAnswers(
    () => form().step("a", async (ask) => ({ value: await pick(ask) })).run(),
    [["<cr>", { a: { value: null } }], ["<esc>", null]],
  );
  await checkAnswers(() => form().step("a", pick).run(), [["<cr>", null]]);
});

Deno.test("a step can still read its earlier answer", async () => {
  const seen = [];
  await checkAnswers(
    () =>
      form()
        .step("a", (ask) => (seen.push(ask.initial), text("A", ask)))
        .step("b", (ask) => text("B", ask))
        .run(),
    [["a<cr><esc><cr><cr>", { a: "a", b: "" }]],
  );
  assertEquals(seen, [undefined, "a"]);
});

onBothBackends("going back takes no second line of stdin", async () => {
  const command = commandOf(async ({ form, select, text, password }, report) =>
    report(
      await form()
        .step("a", (ask) => select("One", ["a"], ask))
        .step("b", (ask) => text("", ask))
        .step("c", (ask) => password("", { ...ask, piped: true }))
        .step("d", (ask) => select("Two", ["d"], ask))
        .run(),
    )
  );
  await using tty = new Tty().shell(`printf 'b\\nc\\nx\\nx\\n' | ${command}`);
  await tty.sees("One");
  tty.type("\r\x1b[27u\r\r");
  await tty.reports({ a: "a", b: "b", c: "c", d: "d" });
});

onBothBackends(
  "a piped secret is wiped when its form ends, in any way",
  async () => {
    const command = commandOf(
      async ({ form, passwordBytes, select }, report) => {
        for (const name of ["answered", "cancelled"]) {
          // After going back, `validate` is given the copy that the form has kept.
          const [buffers, sums] = [[], []];
          const sumOf = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0);
          const validate = (bytes) => {
            buffers.push(bytes);
            sums.push(sumOf(bytes));
            return true;
          };
          await form()
            .step("a", (ask) => select(name, ["a"], ask))
            .step(
              "b",
              (ask) => passwordBytes("", { ...ask, piped: true, validate }),
            )
            .step("c", (ask) => select("Last", ["c"], ask))
            .run();
          report({ during: sums, after: buffers.map(sumOf) });
        }
      },
    );
    await using tty = new Tty().shell(`printf 'd\\nd\\n' | ${command}`);
    for (const [name, ending] of [["answered", "\r"], ["cancelled", "\x04"]]) {
      await tty.sees(name);
      tty.type(`\r\x1b[27u\r${ending}`);
      await tty.reports({ during: [100, 100], after: [0, 0] });
    }
  },
);

Deno.test("a yes is kept only for the same question", () =>
  checkAnswers(
    async () =>
      (await form()
        .step("env", (ask) => select("Env", ["staging", "production"], ask))
        .step(
          "ok",
          (ask, { env }) => confirm(`Wipe ${env}?`, { ...ask, default: false }),
        )
        .step("end", (ask) => text("End", ask))
        .run()).ok,
    [["<cr>y<esc><esc><cr><cr><cr>", true], [
      "<cr>y<esc><esc>j<cr><cr><cr>",
      false,
    ]],
  ));

Deno.test("the rows of a question from validate go with its step", async () => {
  using tty = new TestTerminal();
  const validate = () => pause(200).then(() => confirm("Sure?"));
  form()
    .step("a", (ask) => text("A", { ...ask, validate }))
    .step("b", (ask) => text("B", ask))
    .run();
  tty.type("a\n");
  await tty.waitFor("Sure?");
  await checkScreen(tty, "y", [
    "? A a",
    "✓ Sure? yes",
    "✓ A a",
    "? B",
    "  esc back",
  ]);
  await checkScreen(tty, "<esc>", ["? A a"]);
});

Deno.test("a form whose signal has aborted runs no more steps, and rejects", async () => {
  for (const last of [0, 1, 2]) {
    const controller = new AbortController();
    let count = 0;
    const abortIfDue = () =>
      count === last && controller.abort(new RangeError("Enough"));
    const step = () => (count++, abortIfDue(), true);
    abortIfDue();
    await assertRejects(
      () =>
        form().step("a", step).step("b", step).run({
          signal: controller.signal,
        }),
      RangeError,
      "Enough",
    );
    assertEquals(count, last);
  }
});
