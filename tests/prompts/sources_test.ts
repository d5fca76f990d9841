// Choices that are not an array.

import { assertEquals, assertRejects } from "@std/assert";
import {
  form,
  InvalidValueError,
  multiSelect,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers } from "../support/asking.ts";
import { onDrivenClock } from "../support/clock.ts";
import { keys } from "../support/editing.ts";
import { pause, Tty } from "../support/tty.ts";

const TEAMS = { red: ["ann", "bob", "zoe"], blue: ["bob", "cy", "zed"] };
const members = (team) => (query) =>
  Promise.resolve(
    TEAMS[team].filter((name) => query && name.startsWith(query))
      .map((name) => ({ label: name, value: { name } })),
  );
const namesOf = (people) => people.map(({ name }) => name).join();

Deno.test("a multiSelect keeps its ticks across searches", async () => {
  const ask = (options) => async () =>
    namesOf(await multiSelect("", members("red"), options));
  await checkAnswers(ask(), [
    ["z a <cr>", "zoe,ann"],
    ["z a zo <cr>", "ann"],
  ]);
  await checkAnswers(ask({ initial: [{ name: "bob" }] }), [
    ["<cr>", "bob"],
    ["a b <cr>", "ann"],
  ]);
  await checkAnswers(ask({ max: 1 }), [["z a <cr>", "zoe"]]);
  await checkAnswers(ask({ plain: true }), [[
    "z<cr>1,<cr>a<cr>1<cr>",
    "zoe,ann",
  ]]);
  for (const answer of ["zoe, ann", "zoe ann", ["zoe", "ann"]]) {
    assertEquals(await ask({ answer })(), "zoe,ann");
  }
  using tty = new TestTerminal();
  multiSelect("", members("red"));
  tty.type("z a");
  await tty.waitFor("1 selected");
});

Deno.test("after going back, a tick counts only if the function still finds it", () =>
  checkAnswers(
    async () =>
      namesOf(
        (await form()
          .step("team", (ask) => select("Team", ["red", "blue"], ask))
          .step(
            "who",
            (ask, { team }) => multiSelect("Who", members(team), ask),
          )
          .step("end", (ask) => text("End", ask))
          .run()).who,
      ),
    [
      ["<cr>z b a <cr><esc><cr><cr>", "zoe,bob,ann"],
      ["<cr>z b a <cr><esc><esc><esc>j<cr><cr><cr>", "bob"],
    ],
  ));

async function* slowly(choices, ms = 0, clock = { pause }) {
  for (const choice of choices) {
    if (ms) await clock.pause(ms);
    yield choice;
  }
}

/** A stream that the test feeds by hand. */
function feed() {
  const fed = { isClosed: false };
  fed.stream = new ReadableStream({
    start: (controller) => void (fed.controller = controller),
    cancel: () => void (fed.isClosed = true),
  });
  fed.push = (...choices) =>
    choices.forEach((each) => fed.controller.enqueue(each));
  return fed;
}

Deno.test("keys that are typed ahead wait for an iterable's choices", () =>
  onDrivenClock(async (clock) => {
    const names = ["domain", "main-old", "main"];
    for (const ms of [0, 1]) {
      const ask = (options, menu = select) => () =>
        menu("", slowly(names, ms, clock), options);
      await checkAnswers(ask({ filter: true }), [["main<cr>", "main"], [
        "<up><cr>",
        "main",
      ]]);
      await checkAnswers(ask(), [["main-<cr>", "main-old"]]);
      await checkAnswers(ask({ initial: "main" }), [["<cr>", "main"]]);
      await checkAnswers(ask({ plain: true }), [["3<cr>", "main"]]);
      await checkAnswers(ask({ initial: ["main", "gone"] }, multiSelect), [[
        " <cr>",
        ["domain", "main"],
      ]]);
      assertEquals(await ask({ answer: "MAIN" })(), "main");
    }
  }));

Deno.test("the current choice stays while more arrive, and the iterator is closed", async () => {
  using tty = new TestTerminal();
  const fed = feed();
  const answer = select("Q", fed.stream, { filter: true });
  await tty.waitFor("Loading");
  tty.type("main");
  fed.push("domain", "other");
  await tty.waitFor("❯ domain");
  fed.push("main");
  await tty.waitFor("  main\n❯ domain\n  2/2…");
  tty.press("enter");
  assertEquals([await answer, fed.isClosed], ["domain", true]);
});

Deno.test("Enter waits for a first match, even among endless choices", async () => {
  const closed = Promise.withResolvers();
  async function* endless() {
    try {
      for (let count = 0; true; count++) yield `n${count}x`;
    } finally {
      closed.resolve();
    }
  }
  await checkAnswers(() => select("", endless(), { filter: true }), [[
    "n2000x<cr>",
    "n2000x",
  ]]);
  await closed.promise;
});

Deno.test("an iterable that fails keeps its choices, and a bad choice is an error", async () => {
  using tty = new TestTerminal();
  const fed = feed();
  const answer = select("Q", fed.stream);
  fed.push("a");
  await tty.waitFor("❯ a");
  fed.controller.error(new Error("offline"));
  await tty.waitFor("Could not load: offline");
  tty.press("enter");
  assertEquals(await answer, "a");
  await assertRejects(
    () => select("", slowly([7])),
    InvalidValueError,
    "a choice",
  );
});

Deno.test("an iterator is closed after a bad choice, but not once it has ended or failed", async () => {
  const cases = [
    [() => ({ value: 7 }), "InvalidValueError", 1],
    [() => ({ done: true }), "a", 0],
    [() => Promise.reject(new Error("offline")), "a", 0],
  ];
  for (const [second, expected, expectedCloses] of cases) {
    await onDrivenClock(async (clock) => {
      using tty = new TestTerminal();
      const results = [() => ({ value: "a" }), second];
      let closes = 0;
      const choices = {
        [Symbol.asyncIterator]: () => choices,
        next: () => results.shift()(),
        return: () => closes++,
      };
      const outcome = select("Q", choices).catch(({ name }) => name);
      await clock.pause(10);
      tty.press("enter");
      assertEquals([await outcome, closes], [expected, expectedCloses]);
    });
  }
});

Deno.test("in plain, + lists the choices that have come since", async () => {
  using tty = new TestTerminal();
  const fed = feed();
  const answer = select("Q", fed.stream, { plain: true, pageSize: 1 });
  fed.push("a", "b");
  await tty.waitFor("More may come");
  fed.push("c");
  await tty.screen();
  tty.type("+\n3\n");
  assertEquals(await answer, "c");
});

Deno.test("the pointer waits for the choice to start on, and so does Enter", async () => {
  using tty = new TestTerminal();
  const fed = feed();
  const answer = select("Q", fed.stream, { initial: "b" });
  fed.push("a");
  tty.press("enter");
  await tty.waitFor("  a\n  esc stop");
  fed.push("b");
  assertEquals(await answer, "b");
  const endless = feed();
  endless.push("a");
  assertEquals(
    await select("", endless.stream, { initial: "a", useDefaults: true }),
    "a",
  );
});

Deno.test("going back keeps choices that are slow to come, or cannot come again", async () => {
  const once = slowly(["a", "b"]);
  let visits = 0;
  const steps = form()
    .step("one", (ask) => select("", once, ask))
    .step(
      "two",
      (ask) => multiSelect("", slowly(["a", "b"], visits++ && 100), ask),
    )
    .step("end", (ask) => text("", ask));
  await checkAnswers(() => steps.run(), [
    ["j<cr>j <cr><esc><esc><cr><cr><cr>", { one: "b", two: ["b"], end: "" }],
  ]);
});

Deno.test("with no query, what is ticked is listed, to be unticked", () =>
  checkAnswers(() => multiSelect("", () => ["a"], { initial: ["gone"] }), [[
    "<down> <cr>",
    [],
  ]]));

Deno.test("going back waits for late choices that the person had picked or unticked", async () => {
  const cases = [
    [multiSelect, { initial: ["b"] }, " j <cr>", ["a"]],
    [multiSelect, { plain: true, initial: ["b"] }, "1<cr>", ["a"]],
    [multiSelect, { plain: true }, "1 2<cr>", ["a", "b"]],
    [select, { plain: true, initial: "a" }, "2<cr>", "b"],
  ];
  // Longer than any time for which a menu waits of its own accord.
  async function* late() {
    yield "a";
    await pause(1200);
    yield "b";
  }
  await Promise.all(cases.map(async ([menu, options, notation, expected]) => {
    await using tty = new Tty();
    const lists = [["a", "b"], late()];
    const answers = form()
      .step("menu", (ask) => menu("", lists.shift(), { ...ask, ...options }))
      .step("end", (ask) => text("End", ask))
      .run({ terminal: tty.terminal, escapeTimeout: 10 });
    tty.type(keys(notation));
    await tty.sees("End");
    tty.type("\x1b");
    await tty.until(() => lists.length === 0);
    tty.type("\r\r");
    assertEquals([options, (await answers).menu], [options, expected]);
  }));
});

Deno.test("no answer is taken from choices that failed, even with no message", async () => {
  async function* failing() {
    yield "Main";
    throw new Error();
  }
  await assertRejects(
    () => select("", failing(), { answer: "main" }),
    InvalidValueError,
    "Could not load",
  );
});

Deno.test("in plain, a blank line waits for an initial that comes after the list", async () => {
  for (
    const [late, rows, expected] of [
      ["c", ["Number [c]:"], "c"],
      ["d", ["Number:", "Type a number from 1 to 1.", "Number: 1"], "a"],
    ]
  ) {
    using tty = new TestTerminal();
    const fed = feed();
    const answer = select("Q", fed.stream, { plain: true, initial: "c" });
    fed.push("a");
    await tty.waitFor("More may come");
    tty.press("enter");
    fed.push(late);
    fed.controller.close();
    if (late !== "c") {
      await tty.waitFor("Type a number");
      tty.type("1\n");
    }
    assertEquals([await answer, (await tty.screen()).slice(4)], [
      expected,
      rows,
    ]);
  }
});

Deno.test("Space waits for the label that was typed, as Enter does", async () => {
  using tty = new TestTerminal();
  const fed = feed();
  const answer = multiSelect("Q", fed.stream);
  fed.push("v1");
  await tty.waitFor("1/1…");
  await pause(200);
  tty.type("v3 \n");
  await tty.waitFor("Q v3");
  fed.push("v2", "v3");
  assertEquals(await answer, ["v3"]);
});

Deno.test("going back passes over a stream that was answered in advance", () => {
  const stream = ReadableStream.from(["x", "y", "z"]);
  return checkAnswers(() =>
    form()
      .step("a", (ask) => text("", ask))
      .step("b", (ask) => select("", stream, ask))
      .step("c", (ask) => text("", ask))
      .run({ answers: { b: "y" } }), [["a<cr><esc>b<cr>c<cr>", {
    a: "ab",
    b: "y",
    c: "c",
  }]]);
});

Deno.test("an endless iterable is closed at a million choices, and the menu says so", async () => {
  using tty = new TestTerminal();
  let count = 0;
  const endless = {
    [Symbol.asyncIterator]: () => endless,
    next: () => ({ value: (count++, "same") }),
    return: () => count = -count,
  };
  const answer = select("Q", endless);
  await tty.waitFor("1/1000000 · stopped reading at 1000000 choices", {
    timeout: 40_000,
  });
  tty.press("enter");
  assertEquals([await answer, count], ["same", -1_000_001]);
});
