// A full-screen program. Try: deno run pager.ts < README.md
// However it ends or stops, the shell gets its own screen and cursor back.

import { events, matchesKey, Terminal, textWidth } from "../mod.ts";

const content = Deno.stdin.isTerminal()
  ? Array.from({ length: 200 }, (_, i) => `Line ${i + 1}`).join("\n")
  : await new Response(Deno.stdin.readable).text();
// A file's own escape codes must not reach the terminal.
const lines = content.trimEnd().split(/\r?\n/)
  .map((line) => line.replaceAll("\t", "  ").replace(/\p{Cc}/gu, "?"));

using terminal = Terminal.open({ termios: "optional" });
using _screen = terminal.alternateScreen();
using _cursor = terminal.hideCursor();

function fit(line: string, columns: number): string {
  const letters = [...line].slice(0, columns);
  while (textWidth(letters.join("")) > columns) letters.pop();
  return letters.join("");
}

let top = 0;
function scroll(by: (page: number) => number): void {
  const { columns, rows } = terminal.size();
  const page = rows - 1;
  top = Math.max(Math.min(top + by(page), lines.length - page), 0);
  const shown = lines.slice(top, top + page).map((line) => fit(line, columns));
  const status = `${top + shown.length}/${lines.length}  q quits`;
  terminal.write(
    `\x1b[H\x1b[J${shown.join("\r\n")}` +
      `\x1b[${rows}H\x1b[7m${fit(status, columns)}\x1b[0m`,
  );
}

const MOVES: Record<string, (page: number) => number> = {
  up: () => -1,
  down: () => 1,
  pageup: (page) => -page,
  pagedown: (page) => page,
  space: (page) => page,
  home: () => -Infinity,
  end: () => Infinity,
};

scroll(() => 0);
// "resize" also comes after `fg`, when the screen is blank again.
for await (const event of events({ terminal })) {
  if (event.type === "resize") scroll(() => 0);
  if (matchesKey(event, "q", "Q")) break;
  for (const [chord, move] of Object.entries(MOVES)) {
    if (matchesKey(event, chord)) scroll(move);
  }
}
