// What each release showed its users must still type-check against today's code,
// and the last release's own tests must still pass on it.

import { assert, assertEquals } from "@std/assert";
import { stripVTControlCharacters } from "node:util";
import { output } from "../support/command.ts";
import { ROOT, scratch } from "../support/tty.ts";

const RELEASES = ["e73f6b6", "e8f8872", "9e980d6"];
const ENTRIES = ["mod", "password", "keys", "testing"];

/** The last release's tests whose behaviour was changed on purpose, and what holds now. */
const CHANGED = {
  "a form opens the terminal once, and closes it at its end":
    "each of a form's prompts opens and closes it",
  "plain asks line by line, and sends no escape code":
    "it asks for marked pastes",
  "ACCESSIBLE=1 turns plain on": "plain asks for marked pastes",
  "with no terminal, or plain, it writes lines to stderr and reads nothing":
    "a task says its last message once",
  "a menu fits any window, and cuts labels by width":
    "a page is half the window",
  "after going back, a tick counts only if the function still finds it":
    "Esc first clears a query",
  "a menu comes back as it was left, within today's choices":
    "Esc first clears a query",
  "a question that blank does not satisfy is an error that names it":
    "useDefaults gives a select's first choice, as Enter does",
};

/**
 * Its tests of no behaviour, those that need more than the default suite does, and
 * the random forms, which fail if the machine stalls until a spinner shows.
 */
const NOT_RUN =
  /^tests\/(layers_test|jsr|package|platforms|windows|prompts\/laws)/;

const git = (...args) => output("git", args, { cwd: ROOT });

/** The code of a page or of doc comments, but for what is marked to be ignored. */
function blocksOf(text) {
  return [...text.replace(/^ *\* ?/gm, "").matchAll(/^```ts\n([^]*?)^```/gm)]
    .map(([, code]) => `${code}\nexport {};`);
}

for (const release of RELEASES) {
  Deno.test(`the examples and documented code of ${release}`, () => {
    const cwd = scratch();
    const files = [];
    const write = (path, text) => {
      Deno.mkdirSync(`${cwd}/${path}`.replace(/[^/]*$/, ""), {
        recursive: true,
      });
      Deno.writeTextFileSync(`${cwd}/${path}`, text);
      // JSR cannot be reached from everywhere.
      if (!/from "@(std|cliffy)\//.test(text)) files.push(path);
    };
    for (
      const path of git("ls-tree", "-r", "--name-only", release).split("\n")
    ) {
      if (!/\.(ts|md)$/.test(path) || /^(tests|bench)\//.test(path)) continue;
      const text = git("show", `${release}:${path}`);
      if (path.startsWith("examples/")) write(path, text);
      else {blocksOf(text).forEach((code, at) =>
          write(`code/${path}.${at}.ts`, code)
        );}
    }
    assert(files.length > 30);

    const imports = {};
    for (const entry of ENTRIES) {
      const name = entry === "mod" ? "" : `/${entry}`;
      imports[`./${entry}.ts`] =
        imports[`@ttykit/ttykit${name}`] =
          `${ROOT}/${entry}.ts`;
    }
    Deno.writeTextFileSync(
      `${cwd}/deno.json`,
      JSON.stringify({ imports, lock: false }),
    );
    output(Deno.execPath(), ["check", ...files], { cwd });
  });
}

/** The last release's tests and examples in a new folder, with today's library. */
function releaseOnTodaysCode() {
  const cwd = scratch();
  Deno.mkdirSync(cwd);
  git(
    "archive",
    `--output=${cwd}/release.tar`,
    RELEASES.at(-1),
    "tests",
    "examples",
  );
  output("tar", ["xf", "release.tar"], { cwd });
  const today = [
    "deno.json",
    "lib",
    "ffi",
    ...ENTRIES.map((entry) => `${entry}.ts`),
  ];
  output("cp", ["-R", ...today, cwd], { cwd: ROOT });
  return cwd;
}

/** A module to preload, which has Deno ignore the tests that have changed. */
const LEAVE_OUT = `
  import "${ROOT}/tests/support/time_limit.ts";
  const changed = ${JSON.stringify(Object.keys(CHANGED))};
  Deno.test = new Proxy(Deno.test, {
    apply(test, _, parts) {
      const name = (parts[0].name ?? parts[0]).replace(/ \\((posix|portable)\\)$/, "");
      return changed.includes(name) ? test({ name, ignore: true, fn() {} }) : test(...parts);
    },
  });`;

/** What Deno says, and the files that failed: all of them, if it names none. */
function runTests(files, cwd) {
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: [
      ..."test -A --no-check --parallel --preload ./leave_out.ts".split(" "),
      ...["--import-map", "tests/import_map.json", ...files],
    ],
    cwd,
    env: { DENO_JOBS: "6", CI: "" },
  }).outputSync();
  const report = [stdout, stderr]
    .map((bytes) => stripVTControlCharacters(new TextDecoder().decode(bytes)))
    .join("");
  const faults = report.split("\n").filter((line) => line.includes("FAILED"));
  const named = files.filter((path) =>
    faults.some((line) => line.includes(path))
  );
  return { report, failed: success ? [] : named.length > 0 ? named : files };
}

Deno.test(`the tests of ${RELEASES.at(-1)} that use only the public API`, () => {
  const cwd = releaseOnTodaysCode();
  const files = git("ls-tree", "-r", "--name-only", RELEASES.at(-1), "tests")
    .split("\n")
    .filter((path) =>
      path.endsWith("_test.ts") && !NOT_RUN.test(path) &&
      !/from "[./]+\/(lib|ffi)\//.test(Deno.readTextFileSync(`${cwd}/${path}`))
    );
  assert(files.length > 30);
  Deno.writeTextFileSync(`${cwd}/leave_out.ts`, LEAVE_OUT);
  const { report, failed } = runTests(files, cwd);
  // A released test cannot be mended if it is flaky under load. A regression fails twice.
  if (failed.length > 0) {
    const second = runTests(failed, cwd);
    assert(
      second.failed.length === 0,
      second.report.replace(/^.* \.\.\. ok .*\n/gm, ""),
    );
  }
  const ignored = [...report.matchAll(/=> (.*) \.\.\. ignored/g)].map((
    [, name],
  ) => name);
  assertEquals(
    Object.keys(CHANGED).filter((name) => !ignored.includes(name)),
    [],
  );
});
