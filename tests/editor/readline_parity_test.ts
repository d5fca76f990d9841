import fc from "npm:fast-check@4.11.0";
import { assertEquals } from "@std/assert";
import { keys, lineFrom } from "../support/editing.ts";
import { quote } from "../support/pty.ts";
import { Tty } from "../support/tty.ts";

const HISTORY = ["cp a.txt 'b c'", "echo hello world", "ls -l /tmp"];

const plain = (names) => fc.constantFrom(...names.split(" "));
const MOVES = "<C-a> <C-e> <C-b> <C-f> <M-b> <M-f> <left> <home> <end>";
const COUNTED =
  "<C-b> <C-f> <M-b> <M-f> <bs> <C-k> <C-w> <M-d> <M-bs> <M-u> <M-l> <M-c> <C-t> x";
const OTHERS =
  "<C-u> <C-y> <C-y> <M-y> <M-t> <M-.> <C-_> <C-_> <up> <C-p> <C-n> <M-\\> <M-r>";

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

/** Whether a process is asleep, with nothing left for it to read. */
async function isIdle(tty) {
  const isAsleep = () =>
    /\) S /.test(Deno.readTextFileSync(`/proc/${tty.child.pid}/stat`));
  return !await tty.terminal.poll(0) && isAsleep();
}

async function readlineGives(presses) {
  const script = [
    ...HISTORY.map((line) => `history -s ${quote(line)}`),
    "IFS= read -erp '> ' line",
    'echo "$line"',
  ];
  await using tty = new Tty().shell(
    `exec bash --norc -c ${quote(script.join(";"))}`,
  );
  await tty.sees(">");
  // In a burst readline joins kills that it should not.
  for (const press of [...presses, "<cr>"]) {
    while (!await isIdle(tty));
    tty.type(keys(press));
  }
  return await tty.line();
}

Deno.test("Emacs keys give the same line as GNU readline", async () => {
  await using tty = new Tty();
  await fc.assert(
    fc.asyncProperty(
      start,
      fc.array(step, { maxLength: 25, size: "max" }),
      async (first, steps) => {
        // The last key shows where the cursor was.
        const presses = [..."one two", ...first, ...steps.flat(), "|"];
        assertEquals(
          await lineFrom(tty, presses.join(""), { history: HISTORY }),
          await readlineGives(presses),
        );
      },
    ),
    {
      seed: Number(Deno.env.get("SEED") ?? 4),
      numRuns: Number(Deno.env.get("RUNS") ?? 100),
    },
  );
});
