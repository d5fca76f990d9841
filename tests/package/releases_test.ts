// What each release showed its users must still type-check against today's code,
// and the last release's own tests must still pass on it.

import { assert, assertEquals } from "@std/assert";
import { stripVTControlCharacters } from "node:util";
import { output } from "../support/command.ts";
import { ROOT, scratch } from "../support/tty.ts";

const RELEASES = ["e73f6b6", "e8f8872", "9e980d6", "5c7e8cf"];
const ENTRIES = ["mod", "password", "keys", "testing"];

/** The last release's tests whose behaviour was changed on purpose, and what holds now. */
const CHANGED = {
  "Space is text only while there is another word to type":
    "with nothing ticked, Enter takes the current choice",
  "select: the filter ignores case and accents":
    "a cleared query returns to initial",
  "a query that is typed and erased gives one answer at any speed":
    "that answer is initial",
  "useDefaults gives what Enter gives, from any source":
    "a menu gives its initial or throws, and a multiSelect reads its stream to the end",
  "with TERM=dumb a line is plain input": "a password's question has no mark",
  "a change in node:tty is an error that names the way out":
    "a stream's _readableState is no longer needed",
  "after Ctrl-Z and bg, the shell's own settings are not taken for the person's":
    "without FFI they may be, since the read that prevented it can block",
  "variadic calls are padded on Apple's arm64, and only there":
    "they are padded everywhere",
  "a form opens the terminal once, and closes it at its end":
    "each of a form's prompts opens and closes it",
  "the last lines of a log show beneath, and go with success":
    "a log drops the escape sequences that are not colours",
  "tasks may nest and overlap, and a prompt need not wait for one":
    "a task shows beneath the one that started it",
  "with grace, the process ends only once the work has":
    "the inner task's row is indented, or names its parent",
  "in a pipeline, a log or CI, it writes whole lines":
    "an error is a lighter red",
};

/**
 * Its tests of no behaviour, those that need more than the default suite does, and
 * the random forms, which fail if the machine stalls until a spinner shows.
 */
const NOT_RUN =
  /^tests\/(docs_test|layers_test|preload_test|jsr|package|platforms|windows|prompts\/laws)/;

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
  import { changeTests } from "${ROOT}/tests/support/change_tests.ts";
  const changed = ${JSON.stringify(Object.keys(CHANGED))};
  changeTests((test) => {
    const name = test.name.replace(/ \\((posix|portable)\\)$/, "");
    return changed.includes(name) ? { ...test, name, ignore: true } : test;
  });`;

/** Whether the tests pass, and what Deno says. */
function runTests(files, cwd) {
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: [
      ..."test -A --no-check --parallel --preload ./leave_out.ts".split(" "),
      ...["--import-map", "tests/import_map.json", ...files],
    ],
    cwd,
    env: { DENO_JOBS: "6", CI: "", npm_config_user_agent: "" },
  }).outputSync();
  const report = [stdout, stderr]
    .map((bytes) => stripVTControlCharacters(new TextDecoder().decode(bytes)))
    .join("");
  return { success, report };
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
  const { success, report } = runTests(files, cwd);
  assert(success, report.replace(/^.* \.\.\. ok .*\n/gm, ""));
  const ignored = [...report.matchAll(/=> (.*) \.\.\. ignored/g)].map((
    [, name],
  ) => name);
  assertEquals(
    Object.keys(CHANGED).filter((name) => !ignored.includes(name)),
    [],
  );
});
