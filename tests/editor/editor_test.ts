import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { confirm, InvalidValueError, LineEditor, readLine } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkLines, keys, lineFrom, paste } from "../support/editing.ts";
import { pause, Tty } from "../support/tty.ts";

const history = ["git add 'a b'", "ls -l", "git push origin", "one\ntwo"];

Deno.test("the cursor moves by grapheme, and Backspace as each script expects", () =>
  checkLines({}, [
    ["a👨‍👩‍👧b<left><left>x", "ax👨‍👩‍👧b"],
    ["🇫🇷🇩🇪<C-a><right>x", "🇫🇷x🇩🇪"],
    ["a👍🏽👨‍👩‍👧1️⃣e\u0301<bs><bs><bs><bs>", "a"],
    ["กิ่<bs>", "กิ"],
    ["कि<bs>", "क"],
    ["xกิ่<C-b><C-d>", "x"],
    ["e\u0301😀<C-t>", "😀e\u0301"],
    ["straße e\u0301te\u0301<M-b><M-c><C-a><M-u>", "STRASSE E\u0301te\u0301"],
  ]));

Deno.test("undo, redo and literal keys", () =>
  checkLines({}, [
    ["one two<C-w><C-_>", "one two"],
    ["one two<C-w><C-_><C-_><C-^><C-^>", "one "],
    ["ab<C-_>c<C-^>", "c"],
    ["a<C-w>b<C-x><C-u><C-x><C-u>", "a"],
    ["<C-v><C-c><C-v><cr><C-v><up>\x16\x1b[99;5u<tab>", "\x03\r\x1b[A\x03\t"],
    ["<M-1>2x", "x".repeat(12)],
    ["a b\x1b[98;3ux\x1b[97;5uy\x1b[45:95;6u\x1b[120;1:3u", "a xb"],
  ]));

Deno.test("a paste is text, and one step to undo", () =>
  checkLines({ bindings: { x: "accept-line" } }, [
    [paste("a\r\nx\r\t\x03\x15"), "a\nx\n\t\x03\x15"],
    [`a${paste("b")}c<C-_><C-_>`, "a"],
    [`ad<left>${paste("bc")}`, "abcd"],
  ]));

Deno.test("history by Up, prefix and search", () =>
  checkLines({ history }, [
    ["<up><up><up>", "git push origin"],
    ["<up><up>!", "one!\ntwo"],
    ["new<up><down>", "new"],
    ["git<pgup><pgup>", "git add 'a b'"],
    ["git<pgup><pgup><pgup><pgdn><pgdn>", "git"],
    ["<C-r>git<C-r>", "git add 'a b'"],
    ["<C-r>git<C-r><C-r><C-s>", "git push origin"],
    ["<C-r>lsx<bs><C-e>a", "ls -la"],
    ["<C-r>push<esc>x", "git xpush origin"],
    ["kept<C-r>ls<C-g>", "kept"],
    [`<C-r>${paste("add")}`, "git add 'a b'"],
    ["<M-.><M-.><M-.><M-.>", "'a b'"],
  ]));

Deno.test("an editor remembers lines, kills and searches", async () => {
  await using tty = new Tty();
  const editor = new LineEditor({ terminal: tty.terminal });
  const lines = [];
  for (
    const notation of [
      "one two<C-w>",
      "<C-y>",
      " ",
      "<up>",
      "<C-r>one",
      "<C-r><C-r>",
    ]
  ) {
    const line = editor.readLine("> ");
    tty.type(keys(`${notation}<cr>`));
    lines.push(await tty.settle(line));
  }
  assertEquals(lines, ["one ", "two", " ", "two", "one ", "one "]);
  assertEquals(editor.history.entries, ["one ", "two", "one "]);
});

Deno.test("the person's own special characters apply", async () => {
  await using tty = new Tty().configure(
    "erase",
    "#",
    "kill",
    "@",
    "werase",
    "^O",
    "eof",
    "^G",
  );
  assertEquals(await lineFrom(tty, "<C-d>no@ab#c two<C-o>"), "ac ");
  assertEquals(await lineFrom(tty, "<C-g>"), null);
});

Deno.test("several lines", () =>
  checkLines({ isComplete: (text) => !text.endsWith("\\"), initial: "a" }, [
    ["\\<cr>b", "a\\\nb"],
    ["<M-cr>b\x1b[13;2uc", "a\nb\nc"],
    ["bc<M-cr>d<M-cr>efg<up><up>!<down><C-a>^", "abc!\n^d\nefg"],
    ["<M-cr>b<C-u><C-u>", "a"],
  ]));

Deno.test("bindings map chords to commands and functions", async () => {
  await checkLines({
    bindings: {
      "Ctrl+O": "beginning-of-line",
      "ctrl+u": null,
      "ctrl+z": "undo",
      "ctrl+d": null,
      "ctrl+x r": (line) => line.replace([...line.text].reverse().join(""), 1),
      "shift+alt+d": async (line) =>
        line.insert(await Promise.resolve(`${line.cursor}:${line.count}`)),
      "(": (line) => (line.insert("()"), line.run("backward-char")),
      "right": "accept-hint",
    },
    hint: (text) => text === "he" ? "llo" : null,
  }, [
    ["b<C-o>a<C-u>", "ab"],
    ["abc<C-x>r-", "c-ba"],
    ["ab<M-3><M-D>.", "ab2:3."],
    ["f(x", "f(x)"],
    ["<C-d>a b<C-w><C-z>", "a b"],
    ["he<right>", "hello"],
  ]);
  assertThrows(
    () => new LineEditor({ bindings: { f1: "kill-it" } }),
    InvalidValueError,
    "kill-line",
  );
  assertThrows(
    () => new LineEditor({ bindings: { "C-a": "yank" } }),
    InvalidValueError,
    '"C-a"',
  );
});

Deno.test("a binding may show a prompt of its own", async () => {
  await using tty = new Tty();
  const ask = async (line) =>
    line.insert(String(await confirm("Sure?", { terminal: tty.terminal })));
  assertEquals(
    await lineFrom(tty, "a<C-o>y!", { bindings: { "ctrl+o": ask } }),
    "atrue!",
  );
  assertEquals(tty.lines, ["> a", "✓ Sure? yes", "> atrue!"]);
});

const WORDS = ["commit", "compare", "compute", "😀a", "😁b"];
const complete = (word) =>
  WORDS.filter((candidate) => candidate.startsWith(word));

Deno.test("Tab gives the common prefix, then a list to cycle", async () => {
  await checkLines({ complete }, [
    ["git c<tab>", "git com"],
    ["comm!<left><tab>", "commit!"],
    ["c<tab><tab><tab><tab>", "compare"],
    ["com<tab><btab>.", "compute."],
    ["com<tab><tab><esc>", "com"],
    ["x<tab>", "x"],
  ]);
  await checkLines(
    { complete: () => ({ start: 2, candidates: ["😀", "😁"] }) },
    [["a.<tab>", "a."], ["a.x<tab><tab>", "a.😀"]],
  );
});

Deno.test("a completion that comes after another key is dropped", async () => {
  await using tty = new Tty();
  const requests = [];
  const line = readLine("> ", {
    terminal: tty.terminal,
    complete: () => new Promise((resolve) => requests.push(resolve)),
  });
  tty.type("a\tb\t");
  await tty.until(() => requests.length === 2);
  requests[0](["a-stale"]);
  await pause(0);
  requests[1](["ab-fresh"]);
  await tty.shows(["> ab-fresh"]);
  tty.type("\r");
  assertEquals(await line, "ab-fresh");
});

Deno.test("a callback that throws rejects the call, with the terminal restored", async () => {
  const fail = () => JSON.parse("{");
  const cases = [
    [{ complete: fail }, "\t"],
    [{ complete: () => pause(0).then(fail) }, "\t"],
    [{ hint: fail }, ""],
    [{ highlight: fail }, ""],
    [{ isComplete: fail }, "\r"],
    [{ bindings: { a: () => pause(0).then(fail) } }, "a"],
  ];
  await using tty = new Tty();
  for (const [options, typed] of cases) {
    const line = readLine("> ", { terminal: tty.terminal, ...options });
    tty.type(typed);
    await assertRejects(() => tty.settle(line), SyntaxError);
    tty.assertRestored();
  }
});

Deno.test("Ctrl-O accepts a line and starts the next on the entry after it", async () => {
  using tty = new TestTerminal();
  const editor = new LineEditor({ history: ["a", "b", "c"] });
  tty.type(keys("<up><up><up><C-o><C-o>!<cr>x<cr>"));
  const lines = [];
  while (lines.length < 4) lines.push(await editor.readLine());
  assertEquals(lines, ["a", "b", "c!", "x"]);
});

Deno.test("comments, Insert, macros with a count, and iTerm2's Alt-Left", () =>
  checkLines({}, [
    ["a<M-cr>b<M-#>", "#a\n#b"],
    ["#a<M-1><M-#>", "a"],
    ["abc<C-a>\x1b[2~😀\x1b[2~x", "😀xbc"],
    ["<C-x>(ab<C-x>e<C-x>)<M-2><C-x>e", "ababab"],
    ["one two\x1b[1;9D!\x1b[1;5u?", "one !?two"],
  ]));
