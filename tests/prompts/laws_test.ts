// The first four laws of docs/architecture.md, over random forms, keys, delays and
// stalls. All but the one on real terminals run on a driven clock, so a seed repeats.

import { assert, assertEquals } from "@std/assert";
import { TestTerminal } from "../../testing.ts";
import { onDrivenClock } from "../support/clock.ts";
import {
  CTRL_D,
  ENTER,
  ESC,
  fillIn,
  randomFrom,
  randomPlan,
  runPlan,
} from "../support/random_form.ts";
import { onBothBackends, Tty } from "../support/tty.ts";
import { Typist } from "../support/typist.ts";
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

/** Plans stalls of the machine at random times, of which some outlast ttykit's limits. */
function planStalls(clock, random) {
  const spacingMs = [200, 1000, 5000][random(3)];
  for (let count = 0, from = 0; count < 20; count++) {
    from += random(spacingMs);
    const to = from + [10, 60, 200, 700][random(4)];
    clock.stall(from, to);
    from = to;
  }
}

/** Runs `check` on random cases, each with a terminal and a clock that stalls. */
function forDrivenCases(runs, isPlain, check, terminalOptions = {}) {
  return forCases(runs, isPlain, (story) =>
    onDrivenClock(async (clock) => {
      using tty = new TestTerminal(terminalOptions);
      planStalls(clock, story.random);
      const start = (options = {}) =>
        runPlan(story.plan, {
          terminal: tty.terminal,
          plain: isPlain,
          ...options,
        });
      /** Types keys, which the program may be slow to come to. */
      const type = (keys) => {
        tty.type(keys.join(""));
        if (story.random(4) === 0) clock.block(story.random(800));
      };
      await check({ ...story, tty, clock, start, type });
    }));
}

/** The keys of a visit, unless a busy program would give the first a meaning. */
function keysAhead(visit) {
  const isMeaningful = [ENTER, CTRL_D, ESC].includes(visit?.keys[0]);
  return visit && !isMeaningful ? visit.keys : [];
}

const unlessEnded = (answers, promise) =>
  Promise.race([
    promise,
    answers.then(() => assert(false, "The form ended early")),
  ]);

/**
 * Fills in a form whose checks last until the spinner shows. The person then
 * presses Enter in vain, and stops the check or types the next answer.
 */
async function fillInImpatiently({ tty, start, type, visits, random }, plain) {
  const QUICK = undefined;
  /** For each check to come: a verdict that is held back, or QUICK. */
  const held = [];
  const overrule = (signal) => {
    const check = held.shift();
    check?.started.resolve(signal);
    return check?.verdict.promise;
  };
  const answers = start({ overrule });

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
    const signal = await unlessEnded(answers, started.promise);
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

/** What a terminal sends that is no text: a focus report, a click and a key's release. */
const REPORTS = ["\x1b[I", "\x1b[<0;1;1M", "\x1b[97;1:3u"];

/**
 * Fills in a form whose tasks last until the person has pressed Enter in vain, and
 * has perhaps typed the next answer. The work may first look for a key.
 */
async function fillInDuringTasks({ tty, clock, start, type, visits, random }) {
  let started = Promise.withResolvers();
  const work = async (input) => {
    if (random(2)) {
      assertEquals(await input?.read({ timeout: 0 }) ?? null, null);
    }
    await new Promise((finish) => started.resolve(finish));
  };
  const answers = start({ work });
  for (const visit of visits) {
    if (!visit.followsTask) {
      type(visit.keys);
      continue;
    }
    const finish = await unlessEnded(answers, started.promise);
    started = Promise.withResolvers();
    const inVain = [ENTER, ENTER, CTRL_D, ...REPORTS];
    // A listener gets every key, so none is in vain there.
    for (let left = visit.isListener ? 0 : random(4); left > 0; left--) {
      type([inVain[random(inVain.length)]]);
      if (random(2)) await clock.pause(random(200));
    }
    const ahead = random(2) ? keysAhead(visit) : [];
    type(ahead);
    if (random(2)) await clock.pause(random(200));
    finish();
    if (ahead.length > 0) continue;
    // The question shows beneath the row of the last task.
    await tty.waitFor(new RegExp(`✓ Work\\n.*${visit.name}(?![^]*Work)`));
    type(visit.keys);
  }
  return await answers;
}

for (const plain of [false, true]) {
  const view = plain ? "plain" : "live";

  Deno.test(`going back leaves no trace (${view})`, () =>
    forDrivenCases(120, plain, async ({ start, type, keys, values }) => {
      type(keys);
      assertEquals(await start({ work: () => {} }), values);
    }));

  Deno.test(`speed changes nothing (${view})`, () =>
    forDrivenCases(120, plain, async ({ tty, clock, start, ...story }) => {
      const typist = new Typist(tty, clock, story.random);
      const answers = start(typist.program);
      typist.type(story.keys);
      assertEquals(await answers, story.values);
    }));

  Deno.test(`keys at a spinner answer only what they were meant for (${view})`, () =>
    forDrivenCases(60, plain, async (story) => {
      assertEquals(await fillInImpatiently(story, plain), story.values);
    }));

  Deno.test(`nor do keys during a task answer anything else (${view})`, () =>
    forDrivenCases(80, plain, async (story) => {
      assertEquals(await fillInDuringTasks(story), story.values);
    }));

  Deno.test(`what the program logs is never erased (${view})`, () =>
    forDrivenCases(plain ? 20 : 80, plain, async (story) => {
      const { tty, clock, start, type, keys, values, random } = story;
      const logged = [];
      // Seldom in some forms, since each line shields all the rows above it.
      const rarity = [2, 6, 12][random(3)];
      const log = () => {
        if (random(rarity) > 0) return;
        logged.push(`logged ${logged.length}`);
        console[random(2) ? "log" : "error"](logged.at(-1));
      };
      const takeTime = () => random(2) ? clock.pause(random(200)) : undefined;
      const work = async () => {
        await takeTime();
        log();
      };
      const answers = start({ takeTime, log, work });
      type(keys);
      assertEquals(await answers, values);
      const rows = await tty.screen();
      assertEquals(rows.filter((row) => row.includes("logged")), logged);
    }, { console: true, rows: 500 }));

  onBothBackends(
    `nor does the back end (${view})`,
    () =>
      forCases(3, plain, async ({ plan, keys, values }) => {
        const module = import.meta.resolve("../support/random_form.ts");
        await using tty = new Tty().run(
          `async (_, report, plan) => {
          const { runPlan } = await import("${module}");
          let calls = 0;
          const takeTime = () => {
            const ms = [0, 5, 170][calls++ % 3];
            if (ms > 0) return new Promise((resolve) => setTimeout(resolve, ms));
          };
          report(await runPlan(plan, { plain: ${plain}, takeTime, work: takeTime }));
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
  forDrivenCases(
    40,
    false,
    async ({ tty, start, type, visits, values, rows }) => {
      tty.terminal.write("earlier\n");
      const answers = start();
      for (const { name, keys, above } of visits) {
        await tty.waitFor(name);
        const screen = await tty.screen();
        assertEquals(screen.slice(0, above.length + 1), ["earlier", ...above]);
        assert(screen[above.length + 1].includes(name), screen.join("\n"));
        if (screen.at(-1).includes("esc back")) assert(above.length > 0);
        type(keys);
      }
      assertEquals(await answers, values);
      assertEquals(await tty.screen(), ["earlier", ...rows]);
    },
  ));
