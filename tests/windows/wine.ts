// Real deno.exe under Wine 8, on a pseudo-terminal.

import { assert } from "@std/assert";
import { denoFromNpm, output } from "../support/command.ts";
import { quote } from "../support/pty.ts";
import { ROOT, scratch, Tty } from "../support/tty.ts";

// Debian's own binary: through a link, Wine does not find its libraries.
const WINE = "/usr/lib/wine/wine64";
const SERVER = "/usr/lib/wine/wineserver";
const env = {
  WINEPREFIX: scratch(),
  WINEARCH: "win64",
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml=",
  // Without it, each run leaves a copy of deno.exe behind.
  DENO_DISABLE_NODE_SHIM: "1",
};

const folder = denoFromNpm("win32-x64", Deno.version.deno);
const compile = (args) =>
  output("x86_64-w64-mingw32-gcc", args.split(" "), {
    cwd: import.meta.dirname,
  });
compile(
  `-shared -nostdlib -s -O2 -Wl,-e,DllMain -o ${folder}/bcryptprimitives.dll shim.c -ladvapi32 -lkernel32`,
);
compile(`-o ${folder}/mintty.exe mintty.c`);
const quietly = (command) =>
  output("sh", ["-c", `{ ${command}; } >/dev/null 2>&1 </dev/null`], { env });
quietly(
  `${WINE} wineboot -i && ${SERVER} -w && ${SERVER} -p && ${WINE} wineboot`,
);
export const stopWine = () => quietly(`${SERVER} -k; ${SERVER} -w`);

export const onDrive = (path) => `Z:${path.replaceAll("/", "\\")}`;

/** What programs get beside ttykit, if they have FFI: the console, as Windows has it. */
function openConsole() {
  const { symbols } = Deno.dlopen("kernel32.dll", {
    GetStdHandle: { parameters: ["i32"], result: "pointer" },
    GetConsoleMode: { parameters: ["pointer", "buffer"], result: "i32" },
    SetConsoleMode: { parameters: ["pointer", "u32"], result: "i32" },
    CreateEventW: {
      parameters: ["pointer", "i32", "i32", "pointer"],
      result: "usize",
    },
    WriteConsoleInputW: {
      parameters: ["pointer", "buffer", "u32", "buffer"],
      result: "i32",
    },
  });
  const [input, word] = [symbols.GetStdHandle(-10), new Uint32Array(1)];
  const screen = symbols.GetStdHandle(-12);
  const screenMode = () => (symbols.GetConsoleMode(screen, word), word[0]);
  const OBEYS_ESCAPES = 4;
  return {
    obeysEscapes: () => (screenMode() & OBEYS_ESCAPES) !== 0,
    turnEscapesOff: () =>
      symbols.SetConsoleMode(screen, screenMode() & ~OBEYS_ESCAPES),
    // Wine gives out the lowest free handle, and handles go up in fours.
    countHandles: () =>
      Math.max(
        ...Array.from({ length: 50 }, () =>
          Number(symbols.CreateEventW(null, 0, 0, null)) / 4),
      ),
    mode: () => (symbols.GetConsoleMode(input, word), word[0]),
    // As a KEY_EVENT. From the byte, Wine makes a signal of Ctrl-C, and a key
    // without a character of Esc.
    press: (code) =>
      symbols.WriteConsoleInputW(
        input,
        Uint16Array.of(1, 0, 1, 0, 1, 0, 0, code, 0, 0),
        1,
        word,
      ),
  };
}

/** The arguments that make deno.exe call `main(ttykit, report, openConsole)`. */
export function program(main, flags = "") {
  const path = `${scratch()}.js`;
  Deno.writeTextFileSync(
    path,
    `import * as ttykit from "file:///Z:${ROOT}/mod.ts";
    const report = (value) => console.log(JSON.stringify(value ?? null));
    await (${main})(ttykit, report, ${openConsole});`,
  );
  return `run --no-config ${flags} ${onDrive(path)}`;
}

/** Starts deno.exe. `around` may put the shell command into a larger one. */
export function underWine(
  args,
  around = (command) => `exec ${command}`,
  launcher = "",
) {
  const tty = new Tty({ columns: 100, rows: 40, answers: false }).configure(
    "-isig",
  );
  tty.patienceMs = 60_000;
  const words = launcher
    ? [`${folder}/${launcher}`, `${onDrive(folder)}\\deno.exe ${args}`]
    : [`${folder}/deno.exe`, ...args.split(/ +/)];
  return tty.shell(around([WINE, ...words].map(quote).join(" ")), env);
}

/** Wine obeys no escape code, so what is drawn is sought in the bytes. */
export function draws(tty, text) {
  // deno-lint-ignore no-control-regex
  const bare = (text) => text.replace(/\x1b?\[[\d;?]*[A-Za-z]|[\s\x1b]/g, "");
  return tty.until(() => bare(tty.output).includes(bare(text)));
}

/** Wine takes the pty over only once the console is waited on, just after a prompt shows. */
export async function asks(tty, question) {
  await draws(tty, question);
  await tty.until(() => tty.has("-echo"));
}

/**
 * Waits for a program to end by itself, with no error. Wine's server kills one
 * that has exited but is slow to go, and its status is then lost.
 */
export async function endsWell(tty) {
  const status = await tty.exit();
  await tty.pump();
  assert(status === 0 || status === "SIGKILL", `It ended with ${status}`);
  assert(!/Uncaught|panicked/.test(tty.output), tty.output);
}
