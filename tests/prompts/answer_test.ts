import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  confirm,
  InvalidValueError,
  multiSelect,
  number,
  password,
  select,
  text,
} from "../../mod.ts";
import { commandOf, onBothBackends, runDetached, Tty } from "../support/tty.ts";

const CITIES = [
  { heading: "All" },
  { label: "New York", value: "ny" },
  { label: "São Paulo", value: 2 },
  { label: "Paris, Texas", value: { id: 3 } },
  { label: "Oslo", value: "no", disabled: true },
];
const short = (answer) => answer.length < 4 || "Too long.";
const ASK = {
  text: (answer) => text("Q?", { answer, default: "d", validate: short }),
  number: (answer) => number("Q?", { answer, max: 9 }),
  confirm: (answer) => confirm("Q?", { answer }),
  password: (answer) =>
    password("Q?", { answer, validate: short, confirm: true }),
  select: (answer) => select("Q?", CITIES, { answer }),
  several: (answer) => multiSelect("Q?", CITIES, { answer, max: 2 }),
  search: (answer) =>
    select("Q?", (query) => [query.toUpperCase()], { answer }),
};

Deno.test("a known answer is a string or the value itself", async () => {
  const cases = [
    ["text", "abc", "abc"],
    ["text", "", "d"],
    ["text", 12, "12"],
    ["number", " ８", 8],
    ["number", 0, 0],
    ["confirm", false, false],
    ["confirm", "TRUE", true],
    ["confirm", "n", false],
    ["password", "abc", "abc"],
    ["select", "NY", "ny"],
    ["select", "sao paulo", 2],
    ["select", "2", 2],
    ["select", { id: 3 }, { id: 3 }],
    ["several", "2, new york", ["ny", 2]],
    ["several", "ny 2", ["ny", 2]],
    ["several", "Paris, Texas", [{ id: 3 }]],
    ["several", [{ id: 3 }, "NY"], ["ny", { id: 3 }]],
    ["several", [], []],
    ["search", "ab", "AB"],
  ];
  for (const [name, answer, expected] of cases) {
    assertEquals([name, await ASK[name](answer)], [name, expected]);
  }
});

Deno.test("a bad one names the question and what would do, but never a secret", async () => {
  const cases = [
    ["text", "abcd", '"abcd": Too long.'],
    ["text", true, "expected text"],
    ["number", "1,5", "two numbers"],
    ["number", 10, "9 or less"],
    ["number", NaN, "a number"],
    ["confirm", "ok", "y, yes, n or no"],
    ["select", "all", 'one of "New York", "São Paulo", "Paris, Texas"'],
    ["select", "oslo", '"Oslo" is disabled'],
    ["several", "ny,nowhere", "any of"],
    ["several", ["ny", 2, { id: 3 }], "at most 2"],
    ["password", "hunter2", "Too long."],
    ["password", ["hunter2"], "a string"],
  ];
  for (const [name, answer, reason] of cases) {
    const { message } = await assertRejects(
      () => ASK[name](answer),
      InvalidValueError,
      reason,
    );
    assert(message.includes('"Q?"') && !message.includes("hunter2"), message);
  }
});

const PIPED_FORM = async (ttykit, report) =>
  report(
    await ttykit.form()
      .step("name", (ask) => ttykit.text("Name", ask))
      .step("port", (ask) => ttykit.number("Port", { ...ask, default: 80 }))
      .step("kind", (ask) =>
        ttykit.select("Kind", ["Web", "API"], { ...ask, initial: "API" }))
      .step("tags", (ask) =>
        ttykit.multiSelect("Tags", ["a", "b c"], ask))
      .step("key", (ask) =>
        ttykit.password("Key", ask))
      .run({ piped: true }).catch(String),
  );

onBothBackends("with piped, lines of stdin answer a whole form", async () => {
  const all = { name: "Zoë", port: 80, kind: "API", tags: [], key: " k" };
  const cases = [
    ["Zoë\n\n\n\n k\n", all],
    ["\ufeffZoë\r\n 81 \r\nweb \r\nB C,a\r\n k", {
      ...all,
      port: 81,
      kind: "Web",
      tags: ["a", "b c"],
    }],
    ["Zoë\n80\n", null],
  ];
  for (const [input, expected] of cases) {
    assertEquals(
      JSON.parse((await runDetached(PIPED_FORM, input)).stdout),
      expected,
    );
  }
});

Deno.test("each error about a piped answer names its question, and not the line", async () => {
  const cases = [
    ["a\nhunter2\n", "InvalidValueError", "Port"],
    ["a\n1\nhunter2\n", "InvalidValueError", "Kind"],
    [[0xe9, 10], "EncodingError", "Name"],
    [[10, 10, 10, 10, 0xe9, 10], "EncodingError", "Key"],
  ];
  for (const [input, type, question] of cases) {
    const message = JSON.parse((await runDetached(PIPED_FORM, input)).stdout);
    assert(message.startsWith(type) && !message.includes("hunter2"), message);
    assertStringIncludes(message, `"${question}"`);
  }
});

onBothBackends("piped takes stdin even where there is a terminal", async () => {
  await using tty = new Tty().shell(
    `printf 'n\\n\\n\\n\\nk\\n' | ${commandOf(PIPED_FORM)}`,
  );
  assertEquals(JSON.parse(await tty.line()).key, "k");
  assertEquals(tty.lines, []);
});

Deno.test("thousands of names, or of equal copies, each find their choice", async () => {
  const values = Array.from(
    { length: 5000 },
    (_, id) => ({ of: { id: [id] }, at: new Date(id) }),
  );
  const choices = values.map((value, id) => ({ label: `Item ${id}`, value }));
  const names = choices.map(({ label }) => label.toLowerCase());
  const copies = values.map(({ of, at }) => structuredClone({ at, of }));
  for (
    const options of [{ answer: names }, { answer: names.join() }, {
      initial: copies,
      answer: "",
    }]
  ) {
    const found = await multiSelect("", choices, options);
    assert(
      found.length === 5000 && found.every((value, id) => value === values[id]),
    );
  }
});
