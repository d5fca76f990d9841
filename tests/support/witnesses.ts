// The lines that GNU readline and vim give for some keys.

import { output } from "./command.ts";
import { keys } from "./editing.ts";
import { quote } from "./pty.ts";
import { scratch, Tty } from "./tty.ts";

export const seeded = (seed, runs) => ({
  seed: Number(Deno.env.get("SEED") ?? seed),
  numRuns: Number(Deno.env.get("RUNS") ?? runs),
});

export function fileWith(content) {
  const path = scratch();
  if (typeof content === "string") Deno.writeTextFileSync(path, content);
  else Deno.writeFileSync(path, Uint8Array.from(content));
  return path;
}

const NEVER = new Int32Array(new SharedArrayBuffer(4));

/** Whether a process is asleep, with nothing left for it to read. */
async function isIdle(tty) {
  const isWaiting = await tty.terminal.poll(0);
  let stat = ") Z ";
  try {
    stat = Deno.readTextFileSync(`/proc/${tty.child.pid}/stat`);
  } catch { /* A key may have accepted the line, and so ended the process. */ }
  return (isWaiting ? /\) Z / : /\) [SZ] /).test(stat);
}

/** Each press is sent by itself: in a burst readline joins kills that it should not. */
export async function readlineGives(
  presses,
  { history = [], inputrc = "/dev/null", folder = "." } = {},
) {
  const script = [
    `cd ${quote(folder)}`,
    ...history.map((line) => `history -s ${quote(line)}`),
    "IFS= read -erp '> ' line",
    'echo "$line"',
  ];
  await using tty = new Tty().shell(
    `exec bash --norc -c ${quote(script.join(";"))}`,
    {
      INPUTRC: inputrc,
    },
  );
  await tty.sees(">");
  for (const press of [...presses, "<cr>"]) {
    // To spin would take the processor from bash, and a timer is too coarse.
    while (!await isIdle(tty)) Atomics.wait(NEVER, 0, 0, 0.2);
    tty.type(keys(press.replaceAll("<esc>", "\x1b")));
  }
  return await tty.line();
}

/** For cases of a text and keys, which start in normal mode at its beginning. */
export function vimGives(cases) {
  const path = fileWith(
    JSON.stringify(
      cases.map((
        [text, notation],
      ) => [text.split("\n"), notation.split(/(<\w[\w-]*>)/)]),
    ),
  );
  const script = fileWith(`
    set nocompatible noesckeys nojoinspaces whichwrap= backspace=2 encoding=utf-8
    let results = []
    for [lines, keys] in json_decode(join(readfile("${path}")))
      enew!
      set undolevels=-1
      call setline(1, lines)
      set undolevels=1000
      call map(keys, {_, key -> key =~ '^<\\w' ? eval('"\\' .. key .. '"') : key})
      silent! call feedkeys(join(keys, ""), "xt")
      call add(results, join(getline(1, "$"), "\\n"))
    endfor
    call writefile([json_encode(results)], "${path}")
    quitall!`);
  output("vim", [
    "-u",
    "NONE",
    "-i",
    "NONE",
    "-n",
    "--not-a-term",
    "-S",
    script,
  ]);
  return JSON.parse(Deno.readTextFileSync(path));
}
