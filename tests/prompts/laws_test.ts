// The first four laws of docs/architecture.md, over random forms, keys and delays.

import { assert, assertEquals } from "@std/assert";
import { TestTerminal } from "../../testing.ts";
import {
  ENTER,
  ESC,
  fillIn,
  randomFrom,
  randomPlan,
  runPlan,
} from "../support/random_form.ts";
import { onBothBackends, pause, Tty, unlessStalled } from "../support/tty.ts";
import { seeded } from "../support/witnesses.ts";

/** Runs `check` on random cases, some at a time. A failure names its seed. */
async function forCases(runs, isPlain, check, atOnce = 1) {
  const { seed: first, numRuns } = seeded(1, runs);
  const checkOne = async (seed) => {
    const random = randomFrom(seed);
    const plan = randomPlan(random);
    const person = fillIn(plan, random, isPlain);
    const keys = person.visits.flatMap((visit) => visit.keys);
    try {
      await check({ plan, keys, random, ...person });
    } catch (cause) {
      const story = JSON.stringify({ plan, visits: person.visits });
      throw new Error(`With SEED=${seed} RUNS=1: ${story}`, { cause });
    }
  };
  const seeds = Array.from({ length: numRuns }, (_, run) => first + run);
  while (seeds.length > 0) {
    await Promise.all(seeds.splice(0, atOnce).map(checkOne));
  }
}

/** A form that is left waiting fails, and does not hang the test. */
const start = ({ terminal }, plan, options) =>
  runPlan(plan, { terminal, signal: AbortSignal.timeout(20_000), ...options });

/** The keys of a visit, unless the spinner would give the first a meaning. */
function keysAhead(visit) {
  return visit && ![ENTER, ESC].includes(visit.keys[0]) ? visit.keys : [];
}

/**
 * Fills in a form whose checks last until the spinner shows. The person then
 * presses Enter in vain, and stops the check or types the next answer.
 */
async function fillInImpatiently(tty, { plan, visits, random }, plain) {
  const QUICK = undefined;
  /** For each check to come: a verdict that is held back, or QUICK. */
  const held = [];
  const overrule = (signal) => {
    const check = held.shift();
    check?.started.resolve(signal);
    return check?.verdict.promise;
  };
  const answers = start(tty, plan, { plain, overrule });
  const type = (keys) => tty.type(keys.join(""));
  const unlessEnded = (promise) =>
    Promise.race([
      promise,
      answers.then(() => assert(false, "The form ended early")),
    ]);

  for (let at = 0; at < visits.length; at++) {
    const { keys, checked } = visits[at];
    if (!checked) {
      type(keys);
      continue;
    }
    const started = Promise.withResolvers();
    const verdict = Promise.withResolvers();
    held.push({ started, verdict });
    type(keys);
    const signal = await unlessEnded(started.promise);
    await tty.waitFor(plain ? /…$/ : "esc stop");
    type(Array(random(3)).fill(ENTER));

    const ending = ["accepted", "refused", "stopped"][random(3)];
    const ahead = ending === "stopped" ? [] : keysAhead(visits[at + 1]);
    type(ending === "stopped" ? [ESC] : ahead);
    await tty.screen();
    assertEquals(signal.aborted, ending === "stopped");
    if (ending !== "accepted") held.push(QUICK);
    if (ahead.length > 0 && visits[at + 1].checked) held.push(QUICK);
    verdict.resolve(ending === "accepted" || `Refusal ${at}.`);
    await tty.screen();

    let kept = ahead.length;
    if (ending === "refused") {
      await tty.waitFor(`Refusal ${at}.`);
      kept = checked.isSecret ? 0 : ahead.lastIndexOf(ENTER) + 1;
    }
    if (ending !== "accepted") {
      type(ending === "refused" ? checked.afterRefusal : checked.afterStop);
    }
    type(ahead.slice(kept));
    if (ahead.length > 0) at++;
  }
  return await answers;
}

for (const plain of [false, true]) {
  const view = plain ? "plain" : "live";

  Deno.test(`going back leaves no trace (${view})`, () =>
    forCases(120, plain, async ({ plan, keys, values }) => {
      using tty = new TestTerminal();
      tty.type(keys.join(""));
      assertEquals(await start(tty, plan, { plain, hasTasks: true }), values);
    }));

  // A stall of the machine would show the spinner to keys that come one by one.
  Deno.test(`speed changes nothing (${view})`, () =>
    unlessStalled(
      60,
      () =>
        forCases(24, plain, async ({ plan, keys, values, random }) => {
          using tty = new TestTerminal();
          // Only in a burst can the code be so slow that the spinner shows,
          // since Esc and Enter mean something else once it does.
          const isBurst = random(2) === 0;
          const delay = () => [0, 1, 5, isBurst ? 170 : 0][random(4)];
          const signal = AbortSignal.timeout(12_000);
          const answers = start(tty, plan, { plain, delay, signal });
          for (const key of isBurst ? [keys.join("")] : keys) {
            tty.type(key);
            await pause(random(4));
          }
          assertEquals(await answers, values);
        }, 24),
    ));

  Deno.test(`keys at a spinner answer only what they were meant for (${view})`, () =>
    forCases(48, plain, async (story) => {
      using tty = new TestTerminal();
      assertEquals(await fillInImpatiently(tty, story, plain), story.values);
    }, 24));

  // One at a time, since there is only one console.
  Deno.test(`what the program logs is never erased (${view})`, () =>
    forCases(plain ? 20 : 80, plain, async ({ plan, keys, values, random }) => {
      using tty = new TestTerminal({ console: true, rows: 500 });
      const logged = [];
      // Seldom in some forms, since each line shields all the rows above it.
      const rarity = [2, 6, 12][random(3)];
      const log = () => {
        if (random(rarity) > 0) return;
        logged.push(`logged ${logged.length}`);
        console[random(2) ? "log" : "error"](logged.at(-1));
      };
      const delay = () => random(2);
      const answers = start(tty, plan, { plain, delay, log, hasTasks: true });
      tty.type(keys.join(""));
      assertEquals(await answers, values);
      const rows = await tty.screen();
      assertEquals(rows.filter((row) => row.includes("logged")), logged);
    }));

  onBothBackends(
    `nor does the back end (${view})`,
    () =>
      forCases(3, plain, async ({ plan, keys, values }) => {
        const module = import.meta.resolve("../support/random_form.ts");
        await using tty = new Tty().run(
          `async (_, report, plan) => {
          const { runPlan } = await import("${module}");
          let calls = 0;
          const delay = () => [0, 5, 170][calls++ % 3];
          report(await runPlan(plan, { plain: ${plain}, delay, hasTasks: true }));
        }`,
          { argument: plan },
        );
        await tty.sees("Q0");
        tty.type(keys.join(""));
        await tty.reports(values);
        await tty.exit();
        tty.assertRestored();
      }, 3),
  );
}

Deno.test("the screen tells the truth", () =>
  forCases(40, false, async ({ plan, visits, values, rows }) => {
    using tty = new TestTerminal();
    tty.terminal.write("earlier\n");
    const answers = start(tty, plan);
    for (const { name, keys, above } of visits) {
      await tty.waitFor(name);
      const screen = await tty.screen();
      assertEquals(screen.slice(0, above.length + 1), ["earlier", ...above]);
      assert(screen[above.length + 1].includes(name), screen.join("\n"));
      if (screen.at(-1).includes("esc back")) assert(above.length > 0);
      tty.type(keys.join(""));
    }
    assertEquals(await answers, values);
    assertEquals(await tty.screen(), ["earlier", ...rows]);
  }));
