// Snake, on `listen` and `matchesKey`. It needs no flags.
// The arrows or w, a, s and d steer, p pauses, and q quits.

import { listen, matchesKey, Terminal } from "../mod.ts";

type Cell = readonly [x: number, y: number];

const WIDTH = 20;
const HEIGHT = 12;
const STEERING: readonly [keys: string[], heading: Cell][] = [
  [["up", "w"], [0, -1]],
  [["down", "s"], [0, 1]],
  [["left", "a"], [-1, 0]],
  [["right", "d"], [1, 0]],
];
const FIELD = Array.from(
  { length: WIDTH * HEIGHT },
  (_, at): Cell => [at % WIDTH, Math.floor(at / WIDTH)],
);

const covers = (cells: readonly Cell[], [x, y]: Cell): boolean =>
  cells.some((cell) => cell[0] === x && cell[1] === y);

function picture(snake: readonly Cell[], food: Cell, status: string): string {
  const rows = Array.from(
    { length: HEIGHT },
    (_, y) =>
      FIELD.slice(y * WIDTH, (y + 1) * WIDTH)
        .map((cell) =>
          covers(snake, cell) ? "██" : covers([food], cell) ? "()" : " ."
        )
        .join(""),
  );
  return `\x1b[H${[...rows, status].join("\x1b[K\r\n")}\x1b[J`;
}

/** Plays one game, and gives the score. */
export async function play(
  stepMs = 130,
  random = Math.random,
): Promise<number> {
  using terminal = Terminal.open({ termios: "optional" });
  using _screen = terminal.alternateScreen();
  using _cursor = terminal.hideCursor();
  using input = listen({ terminal, keyboard: "enhanced" });

  const snake: Cell[] = [[2, 6], [1, 6], [0, 6]];
  /** The heading, and then the turns that have been asked for. Each step takes one. */
  const headings: Cell[] = [[1, 0]];
  let food: Cell = [6, 6];
  let score = 0;
  let isPaused = true;

  while (!input.hasEnded) {
    const help = isPaused ? "steer to go" : "p pauses";
    terminal.write(picture(snake, food, `Score ${score} · ${help} · q quits`));

    const stepAt = performance.now() + stepMs;
    const left = (): number =>
      isPaused ? Infinity : Math.max(stepAt - performance.now(), 0);
    while (true) {
      const event = await input.read({ timeout: left() });
      if (!event) break;
      if (matchesKey(event, "q", "escape")) return score;
      if (matchesKey(event, "p")) isPaused = !isPaused;
      const [, turn] = STEERING.find(([keys]) => matchesKey(event, ...keys)) ??
        [];
      const [dx, dy] = headings.at(-1)!;
      // Only a right angle is a turn.
      if (turn && turn[0] * dx + turn[1] * dy === 0) headings.push(turn);
      if (turn) isPaused = false;
      if (isPaused) break;
    }
    if (isPaused) continue;

    if (headings.length > 1) headings.shift();
    const head: Cell = [
      snake[0][0] + headings[0][0],
      snake[0][1] + headings[0][1],
    ];
    if (!covers([food], head)) snake.pop();
    if (!covers(FIELD, head) || covers(snake, head)) break;
    snake.unshift(head);
    if (!covers([food], head)) continue;
    score++;
    const free = FIELD.filter((cell) => !covers(snake, cell));
    if (free.length === 0) break;
    food = free[Math.floor(random() * free.length)];
  }
  return score;
}

if (import.meta.main) console.log(`Score: ${await play()}`);
