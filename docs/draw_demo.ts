// Draws demo.svg from a real run of the wizard: deno task picture

import { example, Tty } from "../tests/support/tty.ts";

const COLUMNS = 64;
const [WIDTH, HEIGHT, MARGIN] = [8.4, 19, 16];
const PALETTE: Record<number, string> = {
  29: "#00875f",
  32: "#0087d7",
  244: "#808080",
};
/** What to wait for on the screen, and the keys to press then. */
const SCRIPT = [
  ["? Name", "shop\r"],
  ["? Kind", "\x1b[B\r"],
  ["? Port", "\r"],
  ["? Time zone", "lisb\r"],
  ["? Checks", "\x1b[B "],
  ["[x] lint", ""],
];

await using tty = new Tty({ columns: COLUMNS, rows: 50 });
tty.shell(`exec ${example("wizard.ts", "")} >&0`);
for (const [shown, input] of SCRIPT) {
  await tty.sees(shown);
  tty.type(input);
}

function textOf(line: string, row: number): string {
  const colourAt = (column: number): string => {
    const cell = tty.cell(row, column);
    return cell.isDim() ? "#8b949e" : PALETTE[cell.getFgColor()] ?? "#e6edf3";
  };
  return [...line.matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const spans = [...word].map((character, offset) => {
      const x = (MARGIN + (index + offset) * WIDTH).toFixed(1);
      const safe = character.replace(/[<>&]/, (c) => `&#${c.charCodeAt(0)};`);
      const colour = colourAt(index + offset);
      const isItalic = tty.cell(row, index + offset).isItalic();
      const slant = isItalic ? ' font-style="italic"' : "";
      return `<tspan x="${x}" fill="${colour}"${slant}>${safe}</tspan>`;
    });
    return `<text y="${MARGIN + (row + 0.75) * HEIGHT}">${
      spans.join("")
    }</text>`;
  }).join("");
}

const size = `width="${Math.ceil(COLUMNS * WIDTH + 2 * MARGIN)}" height="${
  tty.lines.length * HEIGHT + 2 * MARGIN
}"`;
Deno.writeTextFileSync(
  new URL("demo.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, monospace" font-size="14">
<rect ${size} rx="8" fill="#0d1117"/>
${tty.lines.map(textOf).join("\n")}
</svg>
`,
);
