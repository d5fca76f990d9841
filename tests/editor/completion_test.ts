import { assertRejects, assertThrows } from "@std/assert";
import {
  completePaths,
  InvalidValueError,
  LineEditor,
  readLine,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { checkLines } from "../support/editing.ts";
import { scratch, Tty } from "../support/tty.ts";

Deno.test("a common prefix never removes what was typed", async () => {
  await checkLines({ complete: () => ["src/login.ts", "src/blog.ts"] }, [[
    "log<tab>",
    "log",
  ]]);
  await checkLines({ complete: () => ["src/login.ts", "src/logout.ts"] }, [[
    "log<tab>",
    "src/log",
  ]]);
});

Deno.test("labels and descriptions stand in columns", async () => {
  using tty = new TestTerminal({ columns: 30 });
  const candidates = [
    { value: "x-add", label: "add", description: "stage" },
    { value: "x-日本語", description: "a long one that does not fit" },
    "x-y",
  ];
  readLine("> ", { complete: () => candidates });
  await checkScreen(tty, "x-<tab><tab>", [
    "> x-add",
    "add       stage",
    "x-日本語  a long one that doe…",
    "x-y",
  ]);
});

const root = scratch();
for (const path of ["src/a.ts", "src/b.md", "src/.env", "my docs/to do.txt"]) {
  Deno.mkdirSync(`${root}/${path.split("/")[0]}`, { recursive: true });
  Deno.writeTextFileSync(`${root}/${path}`, "");
}
Deno.symlinkSync(`${root}/src`, `${root}/link`);

Deno.test("completePaths", async () => {
  await checkLines({ complete: completePaths({ root }) }, [
    ["cat s<tab>a<tab>", "cat src/a.ts"],
    ["l<tab>", "link/"],
    ["src/.<tab>", "src/.env"],
    ["cp x m<tab><tab>", "cp x my docs/to do.txt"],
    ['cat "my d<tab>', 'cat "my docs/'],
    ["cat my\\ d<tab><tab>", "cat my\\ docs/to\\ do.txt"],
    [`${root}/sr<tab>`, `${root}/src/`],
    ["src/a.ts/<tab>", "src/a.ts/"],
    ["none/<tab>", "none/"],
  ]);
  const filter = (path) => path.endsWith(".md");
  await checkLines({ complete: completePaths({ root, filter }) }, [[
    "s<tab><tab>",
    "src/b.md",
  ]]);
});

Deno.test("it lists only the last part, and knows the home directory", async () => {
  // In a child, since all the test files share one environment.
  await using tty = new Tty().run(
    ({ completePaths, readLine }, _, home) => {
      Deno.env.set("HOME", home);
      return readLine("> ", { complete: completePaths() });
    },
    { flags: "-A", argument: root },
  );
  await tty.sees(">");
  tty.type("~\ts\t\t");
  await tty.shows(["> ~/src/", "a.ts  b.md"]);
});

Deno.test("a suggestion is taken whole, by word, or not at all", async () => {
  const options = {
    suggest: true,
    history: ["git add one", "git push origin", "ls"],
  };
  await checkLines(options, [
    ["g", "g"],
    ["g<right>", "git push origin"],
    ["git a<end>", "git add one"],
    ["g<M-f><M-f>", "git push"],
    ["gi<left><right>", "gi"],
    ["<right>", ""],
  ]);
  using tty = new TestTerminal();
  readLine("> ", options);
  await checkScreen(tty, "git a", ["> git add one"]);
  await checkScreen(tty, "<cr>", ["> git a"]);
});

Deno.test("the word starts after white space or one of wordBreaks", async () => {
  const complete = (word) => [`<${word}>`];
  await checkLines({ complete, wordBreaks: "(.]^\\😀" }, [
    ["count(user_n<tab>", "count(<user_n>"],
    ["users.user_n)<left><tab>", "users.<user_n>)"],
    ["a.b c,d<tab>", "a.b <c,d>"],
    ["a.<tab>", "a.<>"],
    ["a\\b<tab>", "a\\<b>"],
    ["a😀b😁c<tab>", "a😀<b😁c>"],
  ]);
  await checkLines({ complete }, [["a.b<tab>", "<a.b>"]]);
  await checkAnswers(() => text("", { complete, wordBreaks: "," }), [
    ["a,b<tab><cr>", "a,<b>"],
  ]);
});

Deno.test("wordBreaks must be a string", async () => {
  const options = { wordBreaks: ["("] };
  const message = 'Cannot use [ "(" ] as wordBreaks: expected a string';
  assertThrows(() => new LineEditor(options), InvalidValueError, message);
  await assertRejects(
    () => new LineEditor().readLine("", options),
    InvalidValueError,
    message,
  );
  await assertRejects(() => text("", options), InvalidValueError, message);
});

Deno.test("the rest of a path is never completed from another folder", async () => {
  const root = scratch();
  for (const folder of ["My Docs/sub", "Docs/other", "src/old stuff"]) {
    Deno.mkdirSync(`${root}/${folder}`, { recursive: true });
  }
  for (const file of ["My Docs/a b.txt", "src/a.ts"]) {
    Deno.writeTextFileSync(`${root}/${file}`, "");
  }
  const complete = completePaths({ root });
  const unchanged = (lines) => lines.map((line) => [`${line}<tab>`, line]);
  const finished = (lines) =>
    lines.map((line) => [`${line}s<tab>`, `${line}src/`]);
  const cases = [
    ...unchanged([
      "My Docs/new s",
      "My Docs/new ",
      "cat My Docs/new s",
      "cat My Docs/o",
      "My Docs/sub/one two s",
      "My Docs/missing/new s",
      "missing/new s",
      "cat src/old x s",
      "cat src/copy(s",
      'cat "src/new s',
      "src/a.s",
      "notes.s",
    ]),
    ...finished([
      "cp src/a.ts ",
      "cp My Docs/a b.txt ",
      "cp My\\ Docs/a\\ b.txt ",
      "cp My Docs/ ",
      "cp src/*.ts ",
      'cp "src/new one" ',
      "cc -o out/new ",
      "/load ",
      "run --from=",
    ]),
    ["My Docs/a <tab>", "My Docs/a b.txt"],
    ["cp src/a.ts My Docs/s<tab>", "cp src/a.ts My Docs/sub/"],
  ];
  await checkLines({ complete }, [...cases, ["a,s<tab>", "a,s"]]);
  await checkLines({ complete, wordBreaks: "(),./" }, [
    ...cases,
    ...unchanged(["My Docs/new,s"]),
    ...finished(["a,", "src/a.ts,"]),
    ["a,My D<tab>", "a,My Docs/"],
  ]);
});
