// No resize may erase earlier output: on tmux, and on xterm.js.

import fc from "npm:fast-check@4.11.0";
import { assertEquals } from "@std/assert";
import * as ttykit from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { output } from "../support/command.ts";
import { keys } from "../support/editing.ts";
import { commandOf, pause, scratch } from "../support/tty.ts";
import { seeded } from "../support/witnesses.ts";

const size = fc.tuple(
  fc.constantFrom(8, 10, 12, 16, 20, 24, 40, 80),
  fc.constantFrom(3, 5, 8, 12, 22, 23, 24, 40),
);
const letters = fc.constantFrom(2, 6, 8, 10, 14, 18, 22, 38, 90)
  .map((length) => "x".repeat(length));
const among = (notation) => fc.constantFrom(...notation.split(" "));
const editing = fc.oneof(
  letters,
  fc.constant(" "),
  among("y 日 <bs> <C-b> <C-a> <C-e> <M-cr> <tab> <C-w> <up>"),
);
const moving = among("<down> <down> <down> <up> <tab> x y <bs>");

/** What is typed at each kind of prompt. */
const TYPING = {
  line: editing,
  header: editing,
  multiline: fc.oneof(editing, among("a<cr> <up> <up><up><up>")),
  select: moving,
  multiSelect: moving,
  validate: fc.oneof(editing, among("<cr>")),
  task: among("<cr> y"),
  form: fc.oneof(letters, among("<cr> <cr> <cr><cr> <esc> <esc> <down>")),
};

const scenario = fc.constantFrom(...Object.keys(TYPING)).chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    filter: fc.boolean(),
    hasDisplay: fc.boolean(),
    earlier: fc.constantFrom(1, 3, 15, 45, 45),
    start: size,
    steps: fc.array(
      fc.tuple(fc.array(TYPING[kind], { maxLength: 4 }), size),
      { minLength: 1, maxLength: 4 },
    ),
    last: fc.array(TYPING[kind], { maxLength: 2 }),
  })
);

const EXAMPLES = [
  { kind: "line", steps: [[["x".repeat(38)], [40, 24]]] },
  { kind: "multiSelect", steps: [[[], [40, 12]]] },
  {
    kind: "form",
    steps: [[["x<cr>", "<cr>", "<down>"], [20, 12]], [["<esc>"], [40, 8]]],
    last: ["<cr>", "<esc>", "<esc>"],
  },
].map((each) => [{ earlier: 30, start: [80, 24], last: [], ...each }]);

function ask(ttykit, _, { kind, filter, hasDisplay, signal, theme }) {
  const { form, multiSelect, readLine, select, task, text } = ttykit;
  const labels = ["x".repeat(70), "xxxxxxxxxxxxxxxx y", "xxxxxx"];
  const choices = labels.map((label) => ({
    label,
    value: label,
    display: hasDisplay ? `${label}\n${"z".repeat(30)}\nz` : undefined,
  }));
  const complete = () => ({ start: 0, candidates: labels });
  const slowly = () => new Promise(() => {});
  const message = "A question that is rather long";
  const prompts = {
    line: () => readLine("> ", { complete, signal }),
    header: () => readLine("a header of 20 cells\n> ", { complete, signal }),
    multiline: () => text(message, { multiline: true, signal }),
    select: () => select(message, choices, { filter, signal }),
    multiSelect: () => multiSelect(message, choices, { filter, signal }),
    validate: () => text(message, { validate: slowly, signal, theme }),
    task: () =>
      task(message, ({ update }) => (update(message, 0.5), slowly()), {
        signal,
      }),
    form: () =>
      form()
        .step("first", (ask) => text(message, ask))
        .step("second", (ask) => select(message, choices, { ...ask, filter }))
        .step("third", (ask) => multiSelect(message, choices, ask))
        .step("last", (ask) => text(message, { ...ask, validate: () => "No" }))
        .run({ signal }),
  };
  return prompts[kind]();
}

/** Some are long, so that they are wrapped anew too. */
const earlierLines = (count) =>
  Array.from(
    { length: count },
    (_, index) => `#${count - index}${"=".repeat(index % 4 === 1 ? 30 : 0)};`,
  );

function assertKept(history, lines) {
  const earlier = lines.join("");
  assertEquals(history.join("").slice(0, earlier.length), earlier);
}

async function onXtermJs({ start, steps, last, earlier, ...prompt }, isHeard) {
  using tty = new TestTerminal({ columns: start[0], rows: start[1] });
  const lines = earlierLines(earlier);
  tty.terminal.write(`${lines.join("\n")}\n`);
  const stop = new AbortController();
  const asked = ask(ttykit, null, { ...prompt, signal: stop.signal })
    .catch((error) => assertEquals(error, stop.signal.reason));
  const type = async (typed) => {
    for (const each of typed) {
      if (each === "<esc>") tty.press("escape");
      else tty.type(keys(each));
      await tty.screen();
    }
  };
  await tty.screen();
  for (const [typed, size] of steps) {
    await tty.screen();
    await type(typed);
    tty.resize(...size);
  }
  if (isHeard) {
    await tty.screen();
    await type(last);
  }
  stop.abort();
  await asked;
  // From the last row, a taller window brings the scrollback into view.
  tty.terminal.write("\x1b[999B\n");
  tty.resize(steps.at(-1)[1][0], 900);
  assertKept(await tty.screen(), lines);
}

Deno.test("on xterm.js", () =>
  fc.assert(fc.asyncProperty(scenario, fc.boolean(), onXtermJs), {
    ...seeded(21, 150),
    examples: EXAMPLES.map(([each]) => [each, true]),
  }));

async function onTmux({ start, steps, last, earlier, ...prompt }) {
  const socket = scratch();
  const tmux = (...args) =>
    output("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args]);
  const history = () => tmux("capture-pane", "-p", "-S", "-").split("\n");
  const lines = earlierLines(earlier);
  /** Waits until the program has been told the size, and gone quiet. */
  const settle = async ([columns, rows]) => {
    const tty = tmux("display", "-p", "#{pane_tty}").trim();
    const size = `rows ${rows}; columns ${columns};`;
    while (!output("stty", ["-F", tty, "-a"]).includes(size)) await pause(10);
    // A task's spinner never rests.
    const still = () => history().join().replace(/[^ -~]/g, "");
    for (let last; last !== (last = still());) await pause(90);
    assertKept(history(), lines);
  };
  const type = async (typed, size) => {
    for (const each of typed) {
      tmux("send-keys", "-l", keys(each));
      if (each === "<esc>") await settle(size);
    }
    await settle(size);
  };
  // tmux rewraps before it tells the program, which cannot know that a frame drawn
  // in between is misplaced. So a prompt's spinner stands still here.
  const theme = { busy: ["*"] };
  const command = `printf '${lines.join("\\n")}\\n'; ${
    commandOf(ask, { argument: { ...prompt, theme } })
  }; sleep 600`;
  const sizeFlags = ([columns, rows]) => ["-x", `${columns}`, "-y", `${rows}`];
  tmux("new-session", "-d", ...sizeFlags(start), command);
  try {
    while (history().join("").length <= lines.join("").length) await pause(10);
    let now = start;
    for (const [typed, size] of steps) {
      await type(typed, now);
      tmux("resize-window", ...sizeFlags(now = size));
      await settle(now);
    }
    await type(last, now);
  } finally {
    tmux("kill-server");
  }
}

Deno.test("on tmux", () =>
  fc.assert(fc.asyncProperty(scenario, onTmux), {
    ...seeded(22, 25),
    examples: EXAMPLES,
  }));
