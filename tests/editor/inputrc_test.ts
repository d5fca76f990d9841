import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals } from "@std/assert";
import { loadInputrc } from "../../lib/editor/inputrc/inputrc.ts";
import { LineEditor, readLine, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { output } from "../support/command.ts";
import { checkLines, lineOf } from "../support/editing.ts";
import { scratch, Tty } from "../support/tty.ts";
import { fileWith, seeded } from "../support/witnesses.ts";

const VI = `set editing-mode vi
set keyseq-timeout 30
"jk": vi-movement-mode
set keymap vi-command
"H": beginning-of-line
"n": vi-next-word
"Q": "A!"
`;

Deno.test("keymaps and bindings of several keys, however the file was saved", async () => {
  const utf16 = new Uint8Array(
    Uint16Array.from(`\ufeff${VI}`, (c) => c.charCodeAt(0)).buffer,
  );
  for (const content of [VI, `\ufeff${VI.replaceAll("\n", "\r\n")}`, utf16]) {
    await checkLines({ inputrc: fileWith(content) }, [
      ["ajax jjkx", "ajax "],
      ["one twojkHdn", "two"],
      ["one twojkdHQ", "o!"],
      ["abnjk0fnx", "ab"],
    ]);
  }
});

Deno.test("after keyseq-timeout, the first key stands for itself", async () => {
  using tty = new TestTerminal();
  readLine("> ", { inputrc: fileWith(VI) });
  tty.type("j");
  await tty.waitFor("> j");
  await checkScreen(tty, "k", ["> jk"]);
});

Deno.test("the program's bindings and mode come first", () =>
  checkLines({
    inputrc: fileWith('"\\C-t": "file"\n"\\C-o": "file"\nset editing-mode vi'),
    mode: "emacs",
    bindings: { "ctrl+t": (line) => line.insert("program") },
  }, [["<C-t><esc>-<C-o>", "program-file"]]));

Deno.test("the mode shows in the prompt", async () => {
  await using tty = new Tty();
  const inputrc = fileWith(String.raw`set editing-mode vi
    set show-mode-in-prompt on
    set vi-cmd-mode-string "\1\e[2 q\2: "`);
  const line = readLine("top\n> ", { terminal: tty.terminal, inputrc });
  await tty.shows(["top", "(ins)>"]);
  tty.type("\x1b");
  await tty.shows(["top", ": >"], [1, 4]);
  tty.type("\r");
  await tty.settle(line);
  assert(
    tty.output.lastIndexOf("\x1b[0 q") > tty.output.lastIndexOf("\x1b[2 q"),
  );
});

Deno.test("the variables of completion", async () => {
  using tty = new TestTerminal();
  readLine("> ", {
    inputrc: fileWith(
      "set completion-ignore-case On\nset show-all-if-ambiguous 1",
    ),
    complete: () => ["README.md", "Readme.txt"],
  });
  await checkScreen(tty, "r<tab>", ["> README.", "README.md   Readme.txt"]);
});

Deno.test("includes and macros that call themselves end", () => {
  const path = scratch();
  const chain = [..."bcdefghijklmno"].map((key, i) =>
    `"${key}": "${"cdefghijklmno~"[i].repeat(9)}"`
  );
  Deno.writeTextFileSync(
    path,
    [
      `$include ${path}\n`.repeat(50),
      '"a": "1aa"',
      ...chain,
      '"~": beginning-of-line',
    ].join("\n"),
  );
  return checkLines({ inputrc: path }, [["a.", `${"1".repeat(16)}.`], [
    "b.",
    ".",
  ]]);
});

Deno.test("a macro goes on in the next line", async () => {
  using tty = new TestTerminal();
  const editor = new LineEditor({
    inputrc: fileWith('"\\C-o": "one\\rtwo\\r"'),
  });
  tty.press("ctrl+o");
  assertEquals([await editor.readLine(), await editor.readLine()], [
    "one",
    "two",
  ]);
});

Deno.test("with true, the first of the usual files that may be read", async () => {
  const HOME = scratch();
  Deno.mkdirSync(HOME);
  Deno.writeTextFileSync(`${HOME}/.inputrc`, '"x": "home"');
  // Another home would mean an empty cache, and compiling the library again.
  const DENO_DIR =
    JSON.parse(output(Deno.execPath(), ["info", "--json"])).denoDir;
  const named = fileWith('"x": "named"');
  const cases = [
    ["--allow-env --allow-read", named, "named"],
    ["--allow-env --allow-read", "", "home"],
    [`--allow-env --allow-read=${HOME}`, named, "home"],
    ["--allow-read", named, "x"],
  ];
  for (const [flags, INPUTRC, expected] of cases) {
    await using tty = new Tty().run(
      async ({ readLine }, report) =>
        report(await readLine("> ", { inputrc: true })),
      { flags, env: { HOME, INPUTRC, DENO_DIR } },
    );
    await tty.sees(">");
    tty.type("x\r");
    await tty.reports(expected);
  }
});

const PIECES = String
  .raw`" ' \ \C- \M- \e \x \377 [ : $if $else $endif = < set keymap vi editing-mode mode a é Control- TAB yank __proto__ constructor`
  .split(" ").concat(" ", " ", "\n", "\r", "\0", "\ud800");

Deno.test("no text makes the parser throw, or spoils the lines after it", () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: "max" }),
      (pieces) => {
        const text = `${pieces.join("")}\n${
          "$endif\n".repeat(40)
        }set keymap emacs\nC-t: yank`;
        assertEquals(
          loadInputrc(fileWith(text), { term: "" }).keymaps.emacs.get("ctrl+t"),
          "yank",
        );
      },
    ),
    seeded(9, 2000),
  ));

Deno.test("a file that is missing or endless changes nothing", async () => {
  for (const inputrc of ["/nowhere", "/dev/zero", "/"]) {
    using tty = new TestTerminal();
    assertEquals(await lineOf(tty, "b<C-a>a", { inputrc }), "ab");
  }
});

Deno.test("with show-all-if-unmodified off, it takes one more Tab to list", async () => {
  for (
    const [value, first, second] of [["on", ["ab  ac"], "> ab"], [
      "off",
      [],
      "> a",
    ]]
  ) {
    using tty = new TestTerminal();
    const inputrc = fileWith(`set show-all-if-unmodified ${value}`);
    readLine("> ", { inputrc, complete: () => ["ab", "ac"] });
    await checkScreen(tty, "a<tab>", ["> a", ...first]);
    await checkScreen(tty, "<tab>", [second, "ab  ac"]);
  }
});

// bash 5.2 cannot witness this: the variable came with readline 8.3.
Deno.test("search-ignore-case holds for each kind of search", async () => {
  const history = ["İ Make all", "Git push", "ls"];
  const inputrc = fileWith("set search-ignore-case on");
  await checkLines({ history, inputrc }, [
    ["<C-r>mAKE<esc>|", "İ |Make all"],
    ["gi<pgup>|", "Gi|t push"],
  ]);
  await checkLines({ history, inputrc, mode: "vi" }, [[
    "<esc>/^git<cr>",
    "Git push",
  ]]);
  await checkLines({ history }, [["gi<pgup>", "gi"]]);
});

Deno.test("Ctrl-X Ctrl-R reads the file again in the middle of a line", async () => {
  using tty = new TestTerminal();
  const inputrc = fileWith('x: "old"');
  readLine("> ", { inputrc });
  await checkScreen(tty, "x", ["> old"]);
  Deno.writeTextFileSync(
    inputrc,
    'set editing-mode vi\nset show-mode-in-prompt on\nx: "new"',
  );
  await checkScreen(tty, "x<C-x><C-r>x", ["(ins)> oldoldnew"]);
});

Deno.test("redraw-current-line repairs the line, and leaves the rows above it", async () => {
  const inputrc = fileWith('"\\C-t": redraw-current-line');
  for (const [ask, row] of [[readLine, "Q ab"], [text, "? Q ab"]]) {
    await using tty = new Tty();
    tty.screen.write("earlier\r\n");
    const line = ask("Q ", { terminal: tty.terminal, inputrc });
    tty.type("ab");
    await tty.shows(["earlier", row]);
    tty.screen.write("\rnoise and more");
    await tty.sees("noise");
    tty.type("\x14");
    await tty.shows(["earlier", row], [1, row.length]);
    tty.type("\r");
    assertEquals(await tty.settle(line), "ab");
  }
});

Deno.test("Ctrl-J can be bound apart from Enter", async () => {
  await using tty = new Tty();
  const line = readLine("> ", {
    terminal: tty.terminal,
    inputrc: fileWith('"\\C-j": "J"'),
  });
  await tty.sees(">");
  tty.type("a\nb\r");
  assertEquals(await tty.settle(line), "aJb");
});
