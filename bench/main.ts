// ttykit beside its peers, on real ptys. Arguments pick sections by name.

import {
  besideRelease,
  bundled,
  cold,
  fromNpm,
  KEY_LOOPS,
  LINE_EDITORS,
  portable,
  scratch,
  script,
  serve,
  type Subject,
} from "./peers.ts";
import { FILES } from "./queries.ts";
import { heldOutSets, tuningSets } from "./query_sets.ts";
import { firstPlaces } from "./ranking.ts";
import { denoCommand, median, PATIENCE_MS, Run, TooSlow } from "./run.ts";

type Measure = (command: string) => Promise<number>;

const IDLE_MS = 3000;

function print(label: string, result: string): void {
  console.log(`  ${label.padEnd(40)}${result}`);
}

/** Takes the subjects in turn each round, so that drift hits them alike. */
async function compare(
  title: string,
  unit: string,
  rounds: number,
  subjects: readonly Subject[],
  measure: Measure,
): Promise<void> {
  console.log(`\n${title}`);
  const samples = subjects.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, command]] of subjects.entries()) {
      if (!command || samples[index].includes(Infinity)) continue;
      samples[index].push(
        await measure(command).catch((error) => {
          if (error instanceof TooSlow) return Infinity;
          throw error;
        }),
      );
    }
  }
  subjects.forEach(([name, command], index) => {
    if (!command) print(name, "not installed");
    else if (samples[index].includes(Infinity)) {
      print(name, `too slow: over ${PATIENCE_MS / 1000} s`);
    } else print(name, `${median(samples[index]).toFixed(1)} ${unit}`);
  });
}

async function keyLatency(command: string): Promise<number> {
  await using run = new Run(command).ready();
  const samples = Array.from({ length: 600 }, (_, index) => {
    // Ctrl-U keeps the line short.
    if (index % 50 === 49) run.time("\x15x", "");
    return run.rest(1).time("x", "x") * 1000;
  });
  // The first keys only warm the compiler up.
  return median(samples.slice(200));
}

function pasteTime(run: Run, size: number, isBracketed: boolean): number {
  const text =
    "lorem ipsum dolor sit amet, ".repeat(size / 20).slice(0, size - 1) + ".";
  const input = isBracketed ? `\x1b[200~${text}\x1b[201~\r` : `${text}\r`;
  return run.time(input, `got ${size}.`, PATIENCE_MS * size / 100_000);
}

function pasting(isBracketed: boolean): Measure {
  return async (command) => {
    await using run = new Run(command).ready();
    return pasteTime(run, 100_000, isBracketed);
  };
}

const warmed = new Set<string>();

/** Deno saves compiled code only if a program lives on for a moment. */
async function warm(command: string): Promise<void> {
  if (warmed.has(command)) return;
  warmed.add(command);
  await using _ = new Run(command).ready().rest(500);
}

async function startTime(command: string): Promise<number> {
  await warm(command);
  await using run = new Run(command);
  run.time("", "ready");
  return performance.now() - run.startedAt;
}

async function echoGap(command: string): Promise<number> {
  await warm(command);
  for (let tries = 0; tries < 30; tries++) {
    await using run = new Run(command);
    run.time("", "ready");
    if (command.includes("'text'")) run.rest(30).time("ann", "n");
    const gap = run.rest(50).echoGap("\r");
    if (gap !== undefined) return gap * 1000;
  }
  throw new Error(`Never saw echo come on and go off in ${command}`);
}

async function echoGaps(): Promise<void> {
  for (const first of ["text", "select", "confirm", "password"]) {
    await compare(`Echo is on between ${first} and password`, "µs", 25, [
      ["ttykit, posix", script("pair", first)],
      ["ttykit, portable", portable("pair", first)],
      ["ttykit in a form, posix", script("pair", first, "form")],
      ["ttykit in a form, portable", portable("pair", first, "form")],
      ["clack", fromNpm("clack_pair", first)],
    ], echoGap);
  }
}

function listFile(count: number): string {
  const path = `${scratch}/${count}.txt`;
  const lines = Array.from(
    { length: count },
    (_, i) => `deploy service-${i} to région ${i % 97}`,
  );
  Deno.writeTextFileSync(path, lines.join("\n"));
  return path;
}

/** 150,000 paths of about 55 characters, made from the words in ours. */
function pathsFile(): string {
  const words = [...new Set(Object.values(FILES).join("/").split(/[^a-z]+/))]
    .filter(Boolean);
  let seed = 1;
  const word = (): string =>
    words[(seed = seed * 48271 % 0x7fffffff) % words.length];
  const paths = Array.from({ length: 150_000 }, (_, index) => {
    const folders = Array.from({ length: 3 + index % 6 }, word);
    return `${folders.join("/")}/${word()}_${word()}.ts`;
  });
  Deno.writeTextFileSync(`${scratch}/paths.txt`, paths.join("\n"));
  return `${scratch}/paths.txt`;
}

/** The slowest echo of some keys that each scan the whole list, the first included. */
async function slowestKey(command: string): Promise<number> {
  await using run = new Run(command).ready();
  if (command.includes("history")) run.time("\x12", "search");
  return Math.max(
    ...[..."e-1 z\x7f\x7f\x7f\x7f\x7f"].map((key) =>
      run.rest(60).time(key, "")
    ),
  );
}

/** The slowest echo of keys that come while the one before is being ranked. */
function slowestHurriedKey(run: Run): number {
  const query = "scanner view";
  const keys = [...query].map((key, end) => [key, query.slice(0, end + 1)]);
  const erased = keys.slice(0, -1).reverse().map(([, left]) => ["\x7f", left]);
  return Math.max(
    ...[...keys, ...erased].map(([key, shown]) =>
      run.rest(2).time(key, `${shown}\x1b[K`)
    ),
  );
}

async function menuOfPaths(): Promise<void> {
  console.log("\nA menu of 150,000 paths: the slowest echo, and peak memory");
  const path = pathsFile();
  const [, empty] = await cost(EMPTY[1]!, (run) => run.time("", "ready"));
  for (const filter of ["true", "fuzzy"]) {
    for (const start of [script, portable]) {
      const flags = filter === "fuzzy" ? [filter] : [];
      const [ms, megabytes] = await cost(
        start("ttykit", "menu", path, ...flags),
        (run) => slowestHurriedKey(run.ready()),
      );
      print(
        `filter: ${filter}, ${start === script ? "posix" : "portable"}`,
        `${ms.toFixed(1)} ms, ${
          (megabytes - empty).toFixed(0)
        } MB above an empty script`,
      );
    }
  }
}

async function firstStart(): Promise<void> {
  await using server = await serve();
  const byUrl = (name: string, ...args: string[]): string =>
    denoCommand(`${server.url}/bench/subjects/${name}.js`, ...args);
  await compare("Start to first prompt, the first time", "ms", 7, [
    ["empty Deno script, cold", cold(script("empty"))],
    ["./password, cold", cold(script("password"))],
    ["mod.ts, cold", cold(script("ttykit", "password"))],
    ["./password by URL, cold", cold(byUrl("password"))],
    ["mod.ts by URL, cold", cold(byUrl("ttykit", "password"))],
    ["./password by URL, cached", byUrl("password")],
    ["mod.ts by URL, cached", byUrl("ttykit", "password")],
  ], startTime);
}

/** The median time and peak memory of some work at one size. */
async function cost(
  command: string,
  work: (run: Run) => number,
): Promise<[number, number]> {
  const [times, memories]: number[][] = [[], []];
  for (let round = 0; round < 5; round++) {
    await using run = new Run(command);
    times.push(work(run));
    memories.push(run.peakMegabytes);
  }
  return [median(times), median(memories)];
}

async function scaling(): Promise<void> {
  console.log("\nTen times the size: time and peak memory");
  const opening = (keys: string, shown: string) => (run: Run): number =>
    run.time("", "ready") + run.time(keys, shown);
  const works: Record<string, (scale: number) => Promise<[number, number]>> = {
    "bracketed paste, 100 kB to 1 MB": (scale) =>
      cost(
        script("ttykit", "line"),
        (run) => pasteTime(run.ready(), 100_000 * scale, true),
      ),
    "unmarked paste, 100 kB to 1 MB": (scale) =>
      cost(
        script("ttykit", "line"),
        (run) => pasteTime(run.ready(), 100_000 * scale, false),
      ),
    "history, 100,000 to 1,000,000": (scale) =>
      cost(
        script("ttykit", "history", listFile(100_000 * scale)),
        opening("\x12z", "failed"),
      ),
    "choices, 100,000 to 1,000,000": (scale) =>
      cost(
        script("ttykit", "menu", listFile(100_000 * scale)),
        opening("z", "No match"),
      ),
  };
  for (const [name, work] of Object.entries(works)) {
    const [small, large] = [await work(1), await work(10)];
    const figures = ["ms", "MB"].map((unit, i) =>
      `${small[i].toFixed(0)} to ${large[i].toFixed(0)} ${unit} (${
        (large[i] / small[i]).toFixed(1)
      }x)`
    );
    print(name, figures.join(", "));
  }
}

async function printedFigure(command: string): Promise<number> {
  const { stdout } = await new Deno.Command("sh", {
    args: ["-c", command],
    stderr: "inherit",
  }).output();
  return parseFloat(new TextDecoder().decode(stdout));
}

async function idleWakeUps(command: string): Promise<number> {
  await using run = new Run(command).ready().rest(1000);
  const before = run.wakeUps;
  return run.rest(IDLE_MS).wakeUps - before;
}

const EMPTY: Subject = ["empty Deno script", script("empty")];

const SECTIONS: Record<string, () => void | Promise<void>> = {
  keys: () => compare("Key to reaction", "µs", 9, KEY_LOOPS, keyLatency),
  echo: () =>
    compare("Key to echo in a line editor", "µs", 3, LINE_EDITORS, keyLatency),
  decode: () =>
    compare("Decoding mixed text and sequences", "MB/s", 3, [
      ["ttykit KeyDecoder", script("decode", "ttykit")],
      ["node:readline", script("decode", "node")],
    ], printedFigure),
  paste: () =>
    compare(
      "A 100 kB bracketed paste, to the returned line",
      "ms",
      9,
      LINE_EDITORS,
      pasting(true),
    ),
  burst: () =>
    compare("The same without markers", "ms", 3, LINE_EDITORS, pasting(false)),
  gap: echoGaps,
  scale: scaling,
  start: () =>
    compare("Start to first prompt", "ms", 31, [
      EMPTY,
      ...besideRelease("./keys", "keys"),
      ["./keys listen(), posix", script("listen")],
      ["./keys listen(), portable", portable("listen")],
      ...besideRelease("./password", "password"),
      ["./password, bundled", bundled("password")],
      ...besideRelease("mod.ts password()", "ttykit", "password"),
      ...LINE_EDITORS,
    ], startTime),
  first: firstStart,
  menu: menuOfPaths,
  history() {
    const path = listFile(100_000);
    return compare("The slowest echo over 100,000 entries", "ms", 5, [
      ["ttykit Ctrl-R", script("ttykit", "history", path)],
      ["ttykit suggest", script("ttykit", "suggest", path)],
    ], slowestKey);
  },
  match() {
    const path = pathsFile();
    const subjects = ["words", "fuzzy", "uFuzzy", "fuzzysort"]
      .map((name): Subject => [name, fromNpm("match", name, path)]);
    return compare(
      "Ranking 150,000 paths, a key",
      "ms",
      3,
      subjects,
      printedFigure,
    );
  },
  rank() {
    for (
      const [title, sets] of [
        ["held-out queries", heldOutSets()],
        ["queries that the weights were tuned on", tuningSets()],
      ] as const
    ) {
      const { length } = sets.flatMap(({ queries }) => Object.keys(queries));
      console.log(`\nOf ${length} ${title}, how many put their item first`);
      for (const [name, score] of firstPlaces(sets, scratch)) {
        print(name, score);
      }
    }
  },
  idle: () =>
    compare(`Waiting for ${IDLE_MS / 1000} s`, "wake-ups", 1, [
      EMPTY,
      ...KEY_LOOPS,
      ...LINE_EDITORS.slice(0, 4),
    ], idleWakeUps),
};

console.log(
  `Deno ${Deno.version.deno}, ${Deno.build.target}, ${navigator.hardwareConcurrency} cores. Medians.`,
);
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(SECTIONS)) {
  if (!Object.hasOwn(SECTIONS, name)) {
    console.error(
      `No section "${name}": try ${Object.keys(SECTIONS).join(", ")}`,
    );
    Deno.exit(2);
  }
  await SECTIONS[name]();
}
