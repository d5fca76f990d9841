// No resize may erase earlier output: on tmux, and on xterm.js.

import fc from "npm:fast-check@4.11.0";
import { assertEquals } from "@std/assert";
import { readLine, select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { output } from "../support/command.ts";
import { keys } from "../support/editing.ts";
import { commandOf, pause, scratch } from "../support/tty.ts";
import { seeded } from "../support/witnesses.ts";

const EARLIER = ["#1", "#2", "#3"];
const columns = fc.constantFrom(8, 10, 12, 16, 20, 24, 40, 80);
const typing = fc.oneof(
  fc.constantFrom(2, 6, 8, 10, 14, 18, 22, 38).map((length) =>
    "x".repeat(length)
  ),
  fc.constantFrom(
    "y",
    " ",
    "日",
    "<bs>",
    "<C-b>",
    "<C-a>",
    "<C-e>",
    "<M-cr>",
    "<tab>",
    "<C-w>",
  ),
);
const step = fc.tuple(
  fc.array(typing, { maxLength: 4 }).map((all) => all.join("")),
  columns,
);
const scenario = fc.record({
  start: columns,
  prompt: fc.constantFrom("> ", "a header of 20 cells\n> ", "menu"),
  steps: fc.array(step, { minLength: 1, maxLength: 4 }),
});
const REPORTED = { start: 80, prompt: "> ", steps: [["x".repeat(38), 40]] };

function ask({ readLine, select }, _, prompt) {
  const choices = ["x".repeat(70), "xxxxxxxxxxxxxxxx y", "xxxxxx"];
  return prompt === "menu"
    ? select("Pick one of these", choices, { filter: true })
      .then(() => readLine("> "))
    : readLine(prompt, { complete: () => ({ start: 0, candidates: choices }) });
}

const earlierIn = (rows) => rows.filter((row) => row.includes("#"));

Deno.test("on xterm.js", () =>
  fc.assert(
    fc.asyncProperty(scenario, async ({ start, prompt, steps }) => {
      using tty = new TestTerminal({ columns: start, rows: 200 });
      tty.terminal.write(`${EARLIER.join("\n")}\n`);
      ask({ readLine, select }, null, prompt);
      for (const [typed, width] of steps) {
        tty.type(keys(typed));
        await tty.screen();
        tty.resize(width, 200);
        await tty.screen();
        assertEquals(earlierIn(await tty.screen()), EARLIER);
      }
    }),
    { ...seeded(21, 150), examples: [[REPORTED]] },
  ));

Deno.test("on tmux", () =>
  fc.assert(
    fc.asyncProperty(
      scenario,
      fc.constantFrom(10, 40),
      async ({ start, prompt, steps }, rows) => {
        const socket = scratch();
        const tmux = (...args) =>
          output("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args]);
        const screen = () => tmux("capture-pane", "-p", "-S", "-").split("\n");
        /** Waits until the program has heard of the width, and gone quiet. */
        const settle = async (width) => {
          const tty = tmux("display", "-p", "#{pane_tty}").trim();
          while (
            !output("stty", ["-F", tty, "-a"]).includes(`columns ${width};`)
          ) await pause(10);
          while (
            !output("stty", ["-F", tty, "-a"]).includes("-icanon")
          ) await pause(10);
          for (let last; last !== (last = screen().join());) await pause(40);
        };
        const command = `printf '${EARLIER.join("\\n")}\\n'; ${
          commandOf(ask, { argument: prompt })
        }`;
        tmux("new-session", "-d", "-x", `${start}`, "-y", `${rows}`, command);
        try {
          let now = start;
          for (const [typed, width] of steps) {
            await settle(now);
            if (typed) tmux("send-keys", "-l", keys(typed));
            await settle(now);
            tmux("resize-window", "-x", `${now = width}`);
            await settle(now);
            assertEquals(earlierIn(screen()), EARLIER);
          }
        } finally {
          tmux("kill-server");
        }
      },
    ),
    { ...seeded(22, 25), examples: [[REPORTED, 24]] },
  ));
