import { assertEquals } from "@std/assert";
import { confirm, password, task, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { onDrivenClock } from "../support/clock.ts";
import { onBothBackends, pause, Tty } from "../support/tty.ts";

const TIMER = import.meta.resolve("../../lib/timer.ts");

/** Code for a child, after which no pause is too long, however busy the machine. */
const STOP_TIME = `(await import("${TIMER}")).useClock({
  now: () => 0,
  setTimeout: setTimeout.bind(globalThis),
  clearTimeout: clearTimeout.bind(globalThis),
});`;

/** A child that asks two questions, with `work` ms between them. */
async function asking(first, second, { work = 0, rest = 0, setUp = "" }) {
  const tty = new Tty().run(`async (ttykit, report) => {
    ${setUp}
    const first = await ttykit.${first};
    if (${work}) await new Promise((resolve) => setTimeout(resolve, ${work}));
    const second = ttykit.${second};
    if (${rest}) setTimeout(() => report("rested"), ${rest});
    report([first, await second]);
  }`);
  await tty.sees("One");
  return tty;
}

/** Answers a first prompt and then a second, with `gap` ms between keys. */
async function twoPrompts(first, second, typed, expected, { gap = 0 } = {}) {
  await using tty = await asking(first, second, {
    setUp: gap ? STOP_TIME : "",
  });
  for (const keys of gap ? typed : [typed]) {
    tty.type(keys);
    await pause(gap);
  }
  await tty.reports(expected);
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
    for (const gap of [0, 120]) {
      await Promise.all(cases.map((each) => twoPrompts(...each, { gap })));
    }
  },
);

onBothBackends("nor when work comes between the two", async () => {
  await using tty = new Tty().run(async ({ confirm }, report) => {
    const { promise, resolve } = Promise.withResolvers();
    const alive = setInterval(() => {}, 1000);
    Deno.addSignalListener("SIGUSR2", resolve);
    report(await confirm("One"));
    await promise;
    clearInterval(alive);
    report(await confirm("Two", { default: true }));
  });
  await tty.sees("One");
  tty.type("y");
  await tty.reports(true);
  tty.type("es\rn");
  await tty.until(() => tty.lines.at(-1) === "n");
  await pause(600);
  tty.child.kill("SIGUSR2");
  await tty.reports(false);
});

Deno.test("nor when it was read ahead, long before the next prompt", async () => {
  for (const plain of [false, true]) {
    for (const isTask of [false, true]) {
      await onDrivenClock(async (clock) => {
        using tty = new TestTerminal();
        tty.type("a\rn\rb\r");
        // A slow check has every key read, in search of Ctrl-C.
        await text("One", { plain, validate: () => clock.pause(60) });
        await confirm("Two", { plain });
        const work = () => clock.pause(700);
        await (isTask ? task("Work", work, { plain }) : work());
        assertEquals(await text("Three", { plain }), "b");
      });
    }
  }
});

Deno.test("nor when the whole word takes longer than one pause may", async () => {
  for (const [gapMs, expected] of [[490, "pw"], [510, "es"]]) {
    await onDrivenClock(async (clock) => {
      using tty = new TestTerminal();
      const secret = confirm("One").then(() => password("Two"));
      for (const keys of [..."yes\r", "pw\r"]) {
        tty.type(keys);
        await clock.pause(gapMs);
      }
      assertEquals(await secret, expected);
    });
  }
});

onBothBackends(
  "after discardTypeahead, the first Enter is an answer",
  async () => {
    await using tty = await asking(
      CONFIRM,
      'text("Two", { discardTypeahead: true })',
      {},
    );
    tty.type("y");
    await tty.sees("Two");
    tty.type("\rlater\r");
    await tty.reports([true, ""]);
  },
);

onBothBackends("anything else reaches it whole", async () => {
  const cases = [
    ["yescape\r", [true, "escape"]],
    ["ye\r", [true, "e"]],
    ["nes\r", [false, "es"]],
    ["yo\r", [true, "o"]],
  ];
  await Promise.all(cases.map((each) => twoPrompts(CONFIRM, SECRET, ...each)));
});

onBothBackends("and so does what comes after a pause", async () => {
  const cases = [
    [DELETE, "n", 0, [false, true]],
    [DELETE, "n", 700, [false, true]],
    [SECRET, "yes", 0, [true, "es"]],
  ];
  await Promise.all(cases.map(async ([second, typed, work, expected]) => {
    // The child times the pause, so that it is as long for a slow one.
    await using tty = await asking(CONFIRM, second, {
      work,
      rest: 1100 - work,
    });
    tty.type(typed);
    await tty.reports("rested");
    tty.type("\r");
    await tty.reports(expected);
  }));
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
  assertEquals(await tty.exit(), 0);
});
