import { assert, assertEquals } from "@std/assert";
import { onBothBackends, pause, Tty } from "../support/tty.ts";

/** Answers a first prompt and then a second, with `gap` ms between keys. */
async function twoPrompts(first, second, typed, { gap = 0, work = 0 } = {}) {
  await using tty = new Tty().run(`async (ttykit, report) => {
    const first = await ttykit.${first};
    if (${work}) await new Promise((resolve) => setTimeout(resolve, ${work}));
    report([first, await ttykit.${second}]);
  }`);
  await tty.sees("One");
  for (const keys of gap ? typed : [[...typed].join("")]) {
    tty.type(keys);
    await pause(gap);
  }
  return JSON.parse(await tty.line());
}

const CONFIRM = 'confirm("One")';
const DELETE = 'confirm("Two", { default: true })';
const SECRET = 'password("Two")';
const HOT = `select("One", [
  { label: "Yes", value: 1, key: "y" },
  { label: "Quit", value: 2, key: "q" },
])`;

onBothBackends(
  "the rest of a one-key answer never reaches the next prompt",
  async () => {
    const cases = [
      [CONFIRM, DELETE, "y\rn", [true, false]],
      [CONFIRM, DELETE, "No\rn", [false, false]],
      [CONFIRM, SECRET, "yes\rpw\r", [true, "pw"]],
      [CONFIRM, SECRET, "ｙｅｓ\rpw\r", [true, "pw"]],
      [CONFIRM, 'readLine("Two")', "YES\r\r", [true, ""]],
      [CONFIRM, "readKey().then((key) => key.name)", "y\rk", [true, "k"]],
      [HOT, DELETE, "q\rn", [2, false]],
      [HOT, SECRET, "yes\rpw\r", [1, "pw"]],
    ];
    await Promise.all([0, 120].map(async (gap) => {
      for (const [first, second, typed, expected] of cases) {
        assertEquals(await twoPrompts(first, second, typed, { gap }), expected);
      }
    }));
  },
);

onBothBackends("nor when work comes between the two", async () => {
  const options = { gap: 120, work: 800 };
  assertEquals(await twoPrompts(CONFIRM, DELETE, "yes\rn", options), [
    true,
    false,
  ]);
});

onBothBackends("anything else reaches it whole", async () => {
  const cases = [
    ["yescape\r", "escape"],
    ["ye\r", "e"],
    ["nes\r", "es"],
    ["yo\r", "o"],
  ];
  await Promise.all(cases.map(async ([typed, secret]) => {
    assertEquals((await twoPrompts(CONFIRM, SECRET, typed))[1], secret);
  }));
});

onBothBackends("and so does what comes after a pause", async () => {
  const [gap, work] = [1200, 700];
  assertEquals(
    await Promise.all([
      twoPrompts(CONFIRM, DELETE, ["n", "\r"], { gap }),
      twoPrompts(CONFIRM, DELETE, ["n", "\r"], { gap, work }),
      twoPrompts(CONFIRM, SECRET, ["yes", "\r"], { gap }),
    ]),
    [[false, true], [false, true], [true, "es"]],
  );
});

onBothBackends("every prompt can discard what was typed ahead", async () => {
  await using tty = new Tty().run(async (ttykit, report) => {
    const options = { discardTypeahead: true };
    const prompts = [
      () => ttykit.select("Q0", ["a", "b"], options),
      () => ttykit.multiSelect("Q1", ["a", "b"], options),
      () => ttykit.confirm("Q2", { ...options, default: true }),
      () => ttykit.readLine("Q3", options),
      () => ttykit.text("Q4", options),
      () => ttykit.password("Q5", options),
    ];
    for (const prompt of prompts) {
      const { promise, resolve } = Promise.withResolvers();
      const alive = setInterval(() => {}, 1000);
      Deno.addSignalListener("SIGUSR2", resolve);
      report("working");
      await promise;
      clearInterval(alive);
      report(await prompt());
    }
  });
  const answers = [
    ["j\r", "b"],
    [" \r", ["a"]],
    ["n", false],
    ...["x", "y", "z"].map((text) => [`${text}\r`, text]),
  ];
  for (const [index, [typed, expected]] of answers.entries()) {
    await tty.reports("working");
    tty.type(`early\rhalf${index}`);
    await tty.sees(`half${index}`);
    tty.child.kill("SIGUSR2");
    await tty.sees(`Q${index}`);
    tty.type(typed);
    await tty.reports(expected);
  }
  assert(await tty.exit() === 0);
});
