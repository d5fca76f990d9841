import { checkLines } from "../support/editing.ts";

const vi = { mode: "vi", history: ["make test", "ls", "make all"] };

/** Each case starts in normal mode, at the start of the text. */
const from = (initial, cases) =>
  checkLines(
    { ...vi, initial },
    cases.map(([keys, line]) => [`<esc>0${keys}`, line]),
  );

/** Where each motion leaves the cursor, marked by inserting a bar there. */
Deno.test("vi: motions", () =>
  from(
    "  one_1.two  3-4 ,end",
    [
      ["^", "  |one_1.two  3-4 ,end"],
      ["3l2h", " | one_1.two  3-4 ,end"],
      ["2w", "  one_1|.two  3-4 ,end"],
      ["2W", "  one_1.two  |3-4 ,end"],
      ["e", "  one_|1.two  3-4 ,end"],
      ["2E", "  one_1.two  3-|4 ,end"],
      ["$", "  one_1.two  3-4 ,en|d"],
      ["$2b", "  one_1.two  3-4 |,end"],
      ["$2B", "  one_1.two  |3-4 ,end"],
      ["99w", "  one_1.two  3-4 ,en|d"],
      ["fo;", "  one_1.tw|o  3-4 ,end"],
      ["fo;,", "  |one_1.two  3-4 ,end"],
      ["to;", "  one_1.t|wo  3-4 ,end"],
      ["$2Fe", "  on|e_1.two  3-4 ,end"],
      ["$T-", "  one_1.two  3-|4 ,end"],
      ["lfz", " | one_1.two  3-4 ,end"],
    ].map(([keys, line]) => [`${keys}i|`, line]),
  ));

Deno.test("vi: operators and changes", () =>
  from("one two three", [
    ["dw", "two three"],
    ["2d2l", "two three"],
    ["d2e", " three"],
    ["wwdw", "one two "],
    ["$db", "one two e"],
    ["dtt", "two three"],
    ["dft", "wo three"],
    ["wd0", "two three"],
    ["wD", "one "],
    ["dd", ""],
    ["cwx", "x two three"],
    ["llcwx", "onx two three"],
    ["2cwx", "x three"],
    ["wlciwx", "one x three"],
    ["wdaw", "one three"],
    ["wCx", "one x"],
    ["ccx", "x"],
    ["yw$p", "one two threeone "],
    ["ye2P", "oneoneone two three"],
    ["xp", "noe two three"],
    ["$3x2X", "one two te"],
    ["2r😀i|", "😀|😀e two three"],
    ["99rx", "one two three"],
    ["3~", "ONE two three"],
    ["ax<esc>A!<esc>I-", "-oxne two three!"],
    ["3ia<esc>", "aaaone two three"],
    ["d<esc>w", "one two three"],
    ["dz", "one two three"],
  ]));

Deno.test("vi: undo and repeat", () =>
  from("a b c d e", [
    ["dw.", "c d e"],
    ["dw2.", "d e"],
    ["cwxy<esc>w.", "xy xy c d e"],
    ["cwxy<esc>w.u", "xy b c d e"],
    ["cwxy<bs>z<esc>u", "a b c d e"],
    ["xxx2ui|", "| b c d e"],
    ["A!<esc>yl.", "a b c d e!!"],
    ["rxw.", "x x c d e"],
  ]));

Deno.test("vi: history", () =>
  from("", [
    ["kk", "ls"],
    ["3kj", "ls"],
    ["kx", "ake all"],
    ["/make<cr>", "make all"],
    ["/makx<bs>e<cr>n", "make test"],
    ["/make<cr>nN", "make all"],
    ["/ls<esc>", ""],
  ]));

Deno.test("vi: Esc followed at once by a key", () =>
  checkLines(vi, [
    ["one two\x1bbD", "one "],
    ["ab\x1b0x", "b"],
    ["ab\x1bxiy\x1bPx", "ya"],
    [" ab\x1b^x", " b"],
    ["abc\x1b\x1b[Dx", "ac"],
    ["done\x1b", "done"],
  ]));

Deno.test("vi: commands that fingers expect", async () => {
  await from("echo hello", [
    ["Rsudo", "sudo hello"],
    ["$Rabc<bs><bs><bs>", "echo hello"],
    ["wmaxx0`aiX", "echo Xllo"],
    ["xA!<esc>U", "echo hello"],
    ["#", "#echo hello"],
    ["$_!", "echo hello all!"],
    ["1_", "e makecho hello"],
    ["G", "make test"],
    ["2G", "ls"],
    ["G?make<cr>", "make all"],
    ["/^ls x<C-w><bs><cr>", "ls"],
  ]);
  await checkLines(vi, [
    ["cd /usr/local/bin<C-w>", "cd /usr/local/"],
    ["ab<esc>.", "aabb"],
    ["ls<C-d>", "ls"],
  ]);
});

Deno.test("vi: a command that we lack swallows its argument", () =>
  from(
    "one two",
    [
      "qx",
      "@x",
      "zx",
      "ZD",
      "gx",
      "[x",
      "gUw",
      ">>",
      "<w",
      "!$",
      '"x<esc>',
      ":dd<cr>",
      "d/x<cr>",
      "dix",
      "yap",
      "'x",
    ]
      .map((keys) => [`${keys}i|`, "|one two"]),
  ));

Deno.test("vi: several lines", () =>
  checkLines(
    { ...vi, initial: "a\nb\nc" },
    [
      ["ddp", "b\na\nc"],
      ["dj", "c"],
      ["2dd", "c"],
      ["2jx", "a\nb\n"],
      ["d2aw", "c"],
      ["3J", "a b c"],
      ["ox<esc>jOy", "a\nx\ny\nb\nc"],
    ].map(([keys, text]) => [`<esc>gg${keys}`, text]),
  ));

Deno.test("in insert mode a move starts a new change, and Backspace is a part of one", () =>
  from("one two", [
    ["ix<right>y<esc>$.", "xoyne twyo"],
    ["cwab<left><esc>w.", "ab ab"],
    ["Aab<left>c<esc>u", "one twoab"],
    ["ea<bs><bs>ff<esc>A<bs>in<esc>.", "off twiin"],
    ["Rabc<left><left><bs><esc>", "abc two"],
    ["i<del>X<esc>l.", "XXe two"],
    ["A<up>XY<esc>.", "make allXXYY"],
    ["A<C-r>test<right>X<esc>.", "make tXXest"],
    ["A<up><left>X<esc>u", "make all"],
  ]));

Deno.test("a column beyond the line is its last character", () =>
  from("one", [["d9|", "e"]]));

Deno.test("in normal mode, Delete is x", () =>
  from("abcdef", [["<del>.", "cdef"], ["x<del>p", "cbdef"]]));
