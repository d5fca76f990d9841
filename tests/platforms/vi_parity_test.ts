import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals } from "@std/assert";
import { TestTerminal } from "../../testing.ts";
import { lineOf } from "../support/editing.ts";
import {
  fileWith,
  readlineGives,
  seeded,
  vimGives,
} from "../support/witnesses.ts";

const one = (names) => fc.constantFrom(...names.split(" "));
const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(""));
const count = fc.constantFrom("", "", "", "2", "3");
const typed = one("X<esc> é-<esc> Y_Z<esc>");

/**
 * Left out are vim's ways after a command that fails or does nothing: it moves
 * the cursor, empties the register, or counts a step for undo.
 */
function commands(motions) {
  const motion = fc.oneof(joined(count, one(motions)), one("0 ^ $ %"));
  const object = fc.oneof(
    one('iw aw iW aW i" a" i( a( ib i[ a{'),
    joined(one("2 3"), one("iw aw iW aW"), one("0")),
  );
  return [
    motion,
    motion,
    joined(one("d y"), motion),
    joined(one("d y"), object),
    joined(one("cw ce cW c$ ciw cl 2cw C s S"), typed),
    joined(count, one("i a I A R"), typed),
    // In insert mode a move starts a new change, and Backspace is a part of one.
    joined(
      one("i a A cw"),
      one("xy<left>z xy<left> xy<left><left><right>z x<home>z<end>q"),
      one("<esc> <esc>u <esc>0. <esc>$."),
    ),
    joined(one("Axy<esc>A<bs><bs>z Ax<esc>Ay<bs><bs>"), one("<esc>0w. <esc>u")),
    one("ixy<esc>hi<del><del>z<esc>u iwxyz<esc>hhhi<del>q<esc>l."),
    joined(count, one("x X ~ rq")),
    joined(
      one("axy<esc>x axy<esc>yb axy<esc>d0 axy<esc>yiw"),
      count,
      one("p P"),
    ),
    one("D . . <del> ax<esc>u ax<esc>dbu mawx`a ma$d`a"),
  ];
}

const IN_LINE = "h l w b e W B E fo Fo to To ; , |";

async function ours(text, notation) {
  using tty = new TestTerminal();
  return await lineOf(tty, `<esc>gg0${notation}`, {
    mode: "vi",
    initial: text,
  });
}

/** The first keys give ";", "." and "p" something to repeat. The last keys of each run show where the cursor was. */
function runs(texts, steps, options) {
  const run = fc.array(fc.oneof(...steps), { minLength: 1, maxLength: 6 })
    .map((all) => `$Fo0rwyl${all.join("")}i|`);
  return fc.sample(fc.tuple(fc.constantFrom(...texts), run), options);
}

async function differences(cases, expected) {
  const found = [];
  for (const [index, [text, notation]] of cases.entries()) {
    if (expected[index] === undefined) continue;
    const line = await ours(text, notation);
    if (line !== expected[index]) {
      found.push({ text, notation, line, expected: expected[index] });
    }
  }
  return found.sort((a, b) => a.notation.length - b.notation.length).slice(
    0,
    12,
  );
}

const LINES = [
  'echo "one two" (foo [o] x)  a_b.c-d',
  "  go to  /usr/local/bin {o, p} ",
];

Deno.test("on one line, vi keys give what vim gives", async () => {
  const cases = runs(LINES, commands(IN_LINE), seeded(11, 1000));
  assertEquals(await differences(cases, vimGives(cases)), []);
});

Deno.test("and on several", async () => {
  const texts = [
    "one two\n  foo(a,\n\n  o) x\nlast o\nend\nof\ntext o",
    'if {\n  a "o"\n  b o\n}\nq\nr s\nt\nu',
  ];
  const byLine = [
    joined(count, one("dd yy J Y")),
    joined(one("ax<esc>dd ax<esc>yy ggyj"), count, one("p P")),
    one("dj dk yj yk dG dgg gg 2G d_ maw'a"),
    // Only where they stay in the text: beyond it is the history.
    one("ggj ggjj gg2j 3Gk gg$j gg+"),
    joined(count, one("o O"), typed),
    joined(one("cc"), typed),
  ];
  const cases = runs(
    texts,
    [...commands(IN_LINE), ...byLine],
    seeded(12, 1000),
  );
  assertEquals(await differences(cases, vimGives(cases)), []);
});

Deno.test("where GNU readline and vim agree on a typed line, so do we", async () => {
  const inputrc = fileWith("set editing-mode vi\nset keyseq-timeout 1");
  const steps = [
    ...commands(IN_LINE),
    one("A<C-w><esc> a<bs><esc> A<C-u>n<esc> U"),
  ];
  const cases = runs(LINES, steps, seeded(13, 100))
    .map(([text, notation]) => `${text}<esc>b${notation}`);
  const fromVim = vimGives(cases.map((notation) => ["", `i${notation}`]));
  let agreed = 0;
  for (const [index, notation] of cases.entries()) {
    const line = await readlineGives(notation.match(/<[\w-]+>|./g), { inputrc })
      .catch(() => null);
    if (line !== fromVim[index]) continue;
    agreed++;
    using tty = new TestTerminal();
    assertEquals([notation, await lineOf(tty, notation, { mode: "vi" })], [
      notation,
      line,
    ]);
  }
  assert(agreed > cases.length / 3);
});
