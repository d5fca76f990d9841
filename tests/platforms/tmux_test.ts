// xterm.js does not rewrap the cursor's line, so that case needs tmux.

import { assertEquals } from "@std/assert";
import { output } from "../support/command.ts";
import { commandOf, pause, scratch } from "../support/tty.ts";

// As xterm, it has to find out by asking the terminal.
for (const term of ["tmux-256color", "xterm-256color"]) {
  Deno.test(`a resize in tmux, with TERM=${term}`, async () => {
    const socket = scratch();
    const tmux = (...args) =>
      output("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args]);
    const shows = async (...lines) => {
      const screen = () => tmux("capture-pane", "-p", "-S", "-").trimEnd();
      const expected = lines.join("\n");
      for (let tries = 0; screen() !== expected && tries < 1000; tries++) {
        await pause(20);
      }
      assertEquals(screen(), expected);
    };
    const command = commandOf(({ readLine }) => {
      console.log("\n\nabove");
      // The hint shows that the line has been drawn anew.
      return readLine("> ", {
        initial: "abcdefghijklmnopqrstuvwxyz",
        hint: () => `${Deno.consoleSize().columns}`,
      });
    });
    tmux(
      "new-session",
      "-d",
      "-x",
      "20",
      "-y",
      "10",
      `TERM=${term} ${command}`,
    );
    try {
      await shows("\n\nabove", "> abcdefghijklmnopqr", "stuvwxyz20");
      tmux("resize-window", "-x", "11");
      await shows("\n\nabove", "> abcdefghi", "jklmnopqrst", "uvwxyz11");
      tmux("resize-window", "-x", "40");
      await shows("\n\nabove", "> abcdefghijklmnopqrstuvwxyz40");
    } finally {
      tmux("kill-server");
    }
  });
}
