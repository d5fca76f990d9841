import fc from "npm:fast-check@4.11.0";
import { assertEquals } from "@std/assert";
import { completePaths } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { lineOf } from "../support/editing.ts";
import { scratch } from "../support/tty.ts";
import { fileWith, readlineGives, seeded } from "../support/witnesses.ts";

const HISTORY = ["cp a.txt 'b c'", "echo hello world", "ls -l /tmp"];

const plain = (names) => fc.constantFrom(...names.split(" "));
const MOVES = "<C-a> <C-e> <C-b> <C-f> <M-b> <M-f> <left> <home> <end>";
const COUNTED =
  "<C-b> <C-f> <M-b> <M-f> <bs> <C-k> <C-w> <M-d> <M-bs> <M-u> <M-l> <M-c> <C-t> x";
const OTHERS =
  "<C-u> <C-y> <C-y> <M-y> <M-t> <M-.> <C-_> <C-_> <up> <C-p> <C-n> <M-\\> <M-r> <M-C-y>";

const start = fc.constantFrom([], [], [], ["<C-r>", "l", "<C-r>", "<C-f>"], [
  "<C-r>",
  "c",
  "h",
  "<C-b>",
], ["<C-r>", "o", "<C-r>", "<C-r>", "<C-f>"]);

/** Each step is a list of key presses. */
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: plain("a Bc def é 12 - . /").map((word) => [...word]),
  },
  { weight: 2, arbitrary: fc.constant([" "]) },
  { weight: 3, arbitrary: plain(MOVES).map((key) => [key]) },
  { weight: 4, arbitrary: plain(COUNTED).map((key) => [key]) },
  { weight: 4, arbitrary: plain(OTHERS).map((key) => [key]) },
  {
    weight: 2,
    arbitrary: fc.tuple(plain("<M-2> <M-3> <M-->"), plain(COUNTED)),
  },
  // The letter keeps Ctrl-D from meeting an empty line.
  { weight: 1, arbitrary: fc.constant(["z", "<C-b>", "<C-b>", "<C-d>"]) },
);

async function assertAsReadline(presses, options) {
  using tty = new TestTerminal();
  assertEquals(
    [presses.join(""), await lineOf(tty, presses.join(""), options)],
    [presses.join(""), await readlineGives(presses, options)],
  );
}

/** The last key of each run shows where the cursor was. */
Deno.test("Emacs keys give the same line as GNU readline", () =>
  fc.assert(
    fc.asyncProperty(
      start,
      fc.array(step, { maxLength: 25, size: "max" }),
      (first, steps) =>
        assertAsReadline([..."one two", ...first, ...steps.flat(), "|"], {
          history: HISTORY,
        }),
    ),
    seeded(4, 100),
  ));

Deno.test("so do the mark, macros and overwriting", () => {
  const inputrc = fileWith('"\\C-xo": overwrite-mode\n"\\C-xw": kill-region');
  const more = fc.constantFrom(
    ["<C-@>"],
    ["<C-x>", "<C-x>"],
    ["<C-x>", "o"],
    ["<C-x>", "w"],
    ["<C-x>", "(", "q", "<M-b>", "<C-x>", ")", "<C-x>", "e"],
    ..."a b <bs> <C-b> <M-b> <C-e> <M-d> <C-y> <M-.>".split(" ").map((
      key,
    ) => [key]),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(more, { maxLength: 15, size: "max" }),
      (steps) =>
        assertAsReadline([..."one two three", ...steps.flat(), "|"], {
          history: HISTORY,
          inputrc,
        }),
    ),
    seeded(7, 40),
  );
});

Deno.test("a mark at the end goes back with Backspace, and stays there", () =>
  assertAsReadline([
    ..."one",
    "<C-@>",
    "<bs>",
    ..."ce",
    "<C-x>",
    "<C-x>",
    "|",
  ]));

Deno.test("and vi's keys for the history", () => {
  const inputrc = fileWith("set editing-mode vi\nset keyseq-timeout 1");
  const history = ["git add", "ls git", "git push -f", "echo ls", "make"];
  const search = fc.tuple(
    plain("/ ?"),
    plain("git ls ^git ^ls zz x<C-u>ls"),
    plain("l n N"),
  )
    .map((
      [way, query, again],
    ) => [way, ...query.match(/<.*?>|./g), "<cr>", again]);
  const command = fc.oneof(
    search,
    // Never past the newest entry: after a search, readline has lost the line there.
    plain("k k 2kj 2k G0 1G0 -+ -").map((keys) => [...keys]),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(command, { maxLength: 6, size: "max" }),
      (steps) =>
        assertAsReadline(
          ["<esc>", "/", "s", "<cr>", ...steps.flat(), "i", "|"],
          { history, inputrc },
        ),
    ),
    seeded(8, 40),
  );
});

const INPUTRC = String.raw`
# a comment
set nonsense on
Control-o: "[o]"
"\C-xq": "\eb\"\ef\""
"\e[24~": 'F\x41\102\\'
"\C-h": backward-kill-word
"\C-w": beginning-of-line
"jk": "\C-a!"
TAB: end-of-line and more words
"\C-xz": no-such-command
$if mode=emacs
  $if term=xterm
    "\C-xa": "term"
  $else
    "\C-xa": "other"
  $endif
$else
  "\C-xa": "vi"
$endif
$if version >= 7.0
  "\C-xb": "new"
$endif
$if Python
  "\C-xb": "python"
  set comment-begin no
$endif
set comment-begin "// "
set keymap emacs-meta
z: "meta"
set keymap emacs-ctlx
"c": "ctlx"
`;

Deno.test("an .inputrc does what it does in bash", async () => {
  const inputrc = fileWith(`$include /nowhere\n$include ${fileWith(INPUTRC)}`);
  const runs = [
    "a b <C-o> <C-x> q \x1b[24~",
    "a - b \b c <C-w> x",
    "j j k j x <C-a> <tab> y",
    "<C-x> a <C-x> b <M-z> <C-x> c <C-x> z .",
    "a <M-#>",
  ];
  for (const run of runs) await assertAsReadline(run.split(" "), { inputrc });
});

Deno.test("and so does Debian's", {
  ignore: ![...Deno.readDirSync("/etc")].some(({ name }) => name === "inputrc"),
}, () =>
  assertAsReadline(
    [
      ..."one two",
      "\x1b\x1b[D",
      "a",
      "\x1b[1~",
      "\x1b[3~",
      "\x1b[1;5C",
      "\x1b[2~",
      "<C-a>",
      "\x1b[4~",
      "z",
    ],
    { inputrc: "/etc/inputrc" },
  ));

/** Runs are presses with spaces between. A word in quotes is typed, with `_` for a space. */
async function assertRuns(file, runs, options = {}) {
  const inputrc = fileWith(file);
  for (const run of runs) {
    const presses = run.split(" ").flatMap((press) =>
      press.startsWith("'")
        ? [...press.slice(1, -1).replaceAll("_", " ")]
        : press
    );
    await assertAsReadline([...presses, "|"], {
      history: HISTORY,
      inputrc,
      ...options,
    });
  }
}

Deno.test("a capital with Alt or after Ctrl-X is its small letter, unless it is bound", async () => {
  await assertRuns("", [
    "'one_two' <M-B> <M-B> <M-U> <M-F>",
    "'a_b_c' <M-2> <M-B> <M-D>",
    "<C-x> ( z <C-x> ) <C-x> E",
  ]);
  await assertRuns(
    String.raw`"\eB": beginning-of-line
      "\ef": "small"
      "\eU":
      "\el":
      "\eC": do-lowercase-version
      "\eqx": "long"
      "\eDx": "prefix"`,
    [
      "'a_b' <M-B> x <C-e> <M-b> <M-F>",
      "'Ab_cd' <C-a> <M-U> <M-L> <M-C>",
      "'ab' <M-Q> x <C-a> <M-D> x",
    ],
  );
});

Deno.test("arrows, Home and End outlive a binding to no command", async () => {
  const sequences = "[A [D [C [H [F OA OD OH OF [1;5D [1;3D [3;5~".split(" ");
  const run = "'a_b_cd' \x1b[H 1 \x1b[F 2 \x1b[D \x1bOD \x1b[C 3 \x1bOH 4 " +
    "\x1bOF \x1b[1;5D 5 \x1b[1;3D \x1b[1;3D \x1b[3;5~";
  for (const mode of ["emacs", "vi"]) {
    for (const command of ["", "previous-histroy"]) {
      const lines = sequences.map((sequence) =>
        `"\\e${sequence}": "earlier"\n"\\e${sequence}": ${command}\n`
      );
      await assertRuns(`set editing-mode ${mode}\n${lines.join("")}`, [
        run,
        "\x1b[A \x1bOA",
      ]);
    }
  }
  await assertRuns('"\\e[A": ""\n"\\e[1~":', ["'ab' \x1b[A \x1b[1~"]);
});

Deno.test("a key whose command we lack does not keep its default", () =>
  assertRuns(
    String.raw`"\C-o8": glob-list-expansions
      "\C-t": no-such-command
      "\C-a" rlwrap-direct-keypress
      Space: magic-space`,
    ["'zz' <C-o> 8 'b'", "'a_b' <C-t> <C-a>"],
  ));

const folder = scratch();
for (const name of ["src/lib", "src.old"]) {
  Deno.mkdirSync(`${folder}/${name}`, { recursive: true });
}
for (
  const name
    of "alpha.txt alpine.txt Alps.md my-file my_data note src/.env src/main.ts"
      .split(" ")
) {
  Deno.writeTextFileSync(`${folder}/${name}`, "");
}
Deno.symlinkSync(`${folder}/src`, `${folder}/link`);

/** Paths, with the space that bash puts after a file at the end of the line. */
function complete(word, line) {
  const { start = 0, candidates = [] } = completePaths({ root: folder })(
    word,
    line,
  );
  const spaced = (value) =>
    line.cursor === line.text.length &&
      Deno.statSync(`${folder}/${value}`).isFile
      ? `${value} `
      : value;
  return { start, candidates: candidates.map(({ value }) => spaced(value)) };
}

const assertCompletes = (file, runs) =>
  assertRuns(file, runs, { folder, complete });
const MENU = 'TAB: menu-complete\n"\\e[Z": menu-complete-backward\n';

Deno.test("menu-complete goes round a real folder as in bash", async () => {
  await assertCompletes(MENU, [
    "a <btab>",
    "a <tab> <tab> <tab>",
    "a <tab> <tab> <tab> <tab>",
    "a <tab> <btab> <btab>",
    "a <M--> <tab>",
    "a <M-2> <tab>",
    "a <M-5> <btab>",
    "'src/m' <tab>",
  ]);
  await assertCompletes(`${MENU}set menu-complete-display-prefix on`, [
    "a <tab>",
    "a <tab> <tab>",
    "a <btab> <btab>",
    "n <tab>",
  ]);
  await assertCompletes(
    '"\\e[Z": menu-complete\nset show-all-if-ambiguous on',
    [
      "a <tab> <btab> <btab> <btab>",
      "'src/l' <btab> <tab>",
    ],
  );
  await assertCompletes(`set editing-mode vi\nset keyseq-timeout 1\n${MENU}`, [
    "a <tab> <esc> 0 i",
  ]);
});

Deno.test("completion-ignore-case keeps the case that was typed, if a name has it", () =>
  assertCompletes("set completion-ignore-case on", [
    "'al' <tab>",
    "'Al' <tab>",
    "'aL' <tab>",
    "'ALP' <tab>",
    "'ALPH' <tab>",
  ]));

Deno.test("the variables that say which paths match, and how they end", async () => {
  const map = "set completion-map-case on\n";
  await assertCompletes(map, ["'my-d' <tab>"]);
  await assertCompletes(`${map}set completion-ignore-case on`, [
    "'my-d' <tab>",
    "'MY_F' <tab>",
    "m <tab>",
  ]);
  for (const value of ["on", "off"]) {
    await assertCompletes(`${MENU}set match-hidden-files ${value}`, [
      "'src/' <tab>",
      "'src/.e' <tab>",
    ]);
    await assertCompletes(`set mark-directories ${value}`, ["'src/l' <tab>"]);
    await assertCompletes(`set mark-symlinked-directories ${value}`, [
      "l <tab>",
      "l <tab> <tab>",
    ]);
  }
  await assertCompletes(MENU, ["s <tab>", "s <tab> <tab>"]);
});

Deno.test("completing within a word, with skip-completed-text and without", async () => {
  for (const value of ["on", "off"]) {
    await assertCompletes(`set skip-completed-text ${value}`, [
      "'note_x' <M-4> <C-b> <tab>",
      "'alpha.md' <C-a> <M-4> <C-f> <tab>",
      "'alpine' <C-a> <C-f> <tab>",
      "'src/lib/x' <M-4> <C-b> <tab>",
      "'src/l/x' <C-b> <C-b> <tab>",
    ]);
  }
});

const ARROWS =
  '"\\e[A": history-search-backward\n"\\e[B": history-search-forward\n';

Deno.test("where the history leaves the cursor", async () => {
  await assertRuns(`${ARROWS}set history-preserve-point on`, [
    "'abcd' <C-b> <C-p>",
    "'abcd' <C-b> <C-p> <C-e> <C-p>",
    "'abcd' <C-b> <C-p> <C-n>",
    "'abcd' <C-p> <M-b> <C-p> <M-<>",
    "'abcd' <C-a> <up> <up>",
    "<C-p> <C-p>",
  ]);
  await assertRuns('"\\e[A": history-substring-search-backward', [
    "l <up>",
    "l <up> <up>",
  ]);
  await assertRuns(ARROWS, ["<M-2> <up>", "l <M-2> <up>"], {
    history: ["la", "lb", "lb", "x"],
  });
  await assertRuns(
    `set editing-mode vi\nset keymap vi\n"gg": beginning-of-history\nG: end-of-history\nK: history-search-backward`,
    [
      "\x1bl <up> i",
      "\x1bl <C-p> <C-p> <C-n> i",
      "\x1bl g g i",
      "'new' \x1bk j i",
      "'new' \x1bl g g G i",
      "\x1bK K i",
      "'ec' \x1bK i",
    ],
  );
});

// The line starts with a letter, since bash takes a "(" there for part of a word.
Deno.test("the shell's words", () => {
  const inputrc = fileWith('"\\C-t": shell-backward-kill-word');
  const words = fc.constantFrom(
    "a/b.c",
    "--x=1",
    "'d e'",
    'f"g;h"',
    "i\\ j",
    "|",
    "&&",
    "(é)",
    " ",
  );
  const commands = plain(
    "<M-C-f> <M-C-b> <M-C-b> <M-C-d> <M-C-t> <C-t> <C-a> <C-y>",
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(words, { minLength: 2, maxLength: 6 }),
      fc.array(commands, { minLength: 1, maxLength: 5 }),
      (line, keys) =>
        assertAsReadline([...`x ${line.join(" ")}`, ...keys, "^"], { inputrc }),
    ),
    seeded(5, 25),
  );
});

Deno.test("vi-movement-mode from the Emacs keymap", () =>
  assertRuns('"\\C-t": vi-movement-mode', [
    "'one_two' <C-t> 'bbdwi'",
    "'abc' <C-t> 'hi'",
  ]));

Deno.test("Ctrl-O does not accept the line in vi mode, and any key can insert itself", async () => {
  await assertRuns("set editing-mode vi", ["a <C-o> b", "'ab' \x1bh <C-o> i"]);
  await assertRuns("TAB: self-insert", ["a <tab> b"]);
});

Deno.test("numeric arguments: a second minus, and universal-argument", async () => {
  await assertRuns('"\\C-t": universal-argument', [
    "'abc' <M--> - <C-f>",
    "'abc' <M--> - 2 <C-f>",
    "'abc' <M--> <M--> <C-f>",
    "<M-3> -",
    "<M-3> <M-->",
    "<C-t> x <C-t> <C-t> y",
    "<C-t> 3 <C-t> 0",
    "'abc' <C-t> - <C-f>",
  ]);
  await assertCompletes(MENU, [
    "a <tab> <M-2> <tab>",
    "a <tab> <tab> <M--> <tab>",
  ]);
});

Deno.test("a binding holds for its own bytes, and not for another terminal's same key", () =>
  assertRuns(
    String.raw`"\eOD": backward-word
      "\e[1~": "home"
      "\e\e[D": "alt"
      "\e[5D": "ctrl"`,
    [
      "'one' <left>",
      "'one' \x1bOD",
      "a <home> \x1b[1~",
      "'one' \x1b[1;3D \x1b\x1b[D",
      "'one' \x1b[1;5D \x1b[5D",
    ],
  ));

Deno.test("vi's commands look at the key that calls them", () =>
  assertRuns(
    `set editing-mode vi\nset keymap vi\n${
      "P:vi-put D:vi-delete-to L:vi-next-word F:vi-char-search 2:vi-arg-digit"
        .replaceAll(" ", "\n")
    }`,
    [
      "'abc' \x1bx P i",
      "'abc' \x1bh D a",
      "'a.b_c' \x1b0 L i",
      "'abcd' \x1bF b i",
      "'abcd' \x1b2 h i",
    ],
  ));

Deno.test("vi's commands work outside normal mode", async () => {
  const keys =
    '"\\C-t": vi-prev-word\n"\\C-o": vi-first-print\n"\\C-g": vi-backward-bigword';
  for (const file of [keys, `set editing-mode vi\n${keys}`]) {
    await assertRuns(file, [
      "'a_b.c' <C-t> <C-t>",
      "'a_b.c' <C-g>",
      "'_ab' <C-o>",
    ]);
  }
});

Deno.test("words from the history", () =>
  assertRuns('"\\C-t": dabbrev-expand\n"\\C-o": dynamic-complete-history', [
    "h <C-t>",
    "h <C-t> <C-t>",
    "h <C-t> <C-t> <C-t>",
    "h <C-o>",
  ], { history: ["echo hello", "man help", "ls"] }));

Deno.test("deleting at the end of the line, and copying words", async () => {
  await assertRuns(
    '"\\C-t": forward-backward-delete-char\n"\\C-o": delete-char-or-list',
    [
      "'abcd' <C-t> <C-a> <C-t>",
      "'zzy' <C-o> <C-b> <C-o>",
    ],
  );
  await assertRuns('"\\C-t": copy-forward-word\n"\\C-o": copy-backward-word', [
    "'one_two' <C-b> <C-t> <C-y>",
    "'one_two_' <M-2> <C-o> <C-y>",
  ]);
});

Deno.test("Ctrl-X stays a prefix when it is bound", () =>
  assertRuns('"\\C-x": kill-whole-line', ["'ab' <C-x> q", "'ab' <C-x> <C-x>"]));

Deno.test("yank-last-arg appends in vi's normal mode", () =>
  assertRuns('set editing-mode vi\nset keymap vi\n".": insert-last-argument', [
    "'ab' \x1bh .",
  ]));

Deno.test("Enter ends a search that is not incremental, and not the line", () =>
  assertRuns('"\\C-t": non-incremental-reverse-search-history', [
    "<C-t> 'hello' <cr>",
    "<C-t> 'cp' <cr>",
  ]));

Deno.test("a macro with no closing quote is no binding", () =>
  assertRuns('"\\C-t": "abc', ["'ab' <C-t>"]));
