import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { marked, unmarked } from "../../examples/parts/empty_arguments.ts";
import { output } from "../support/command.ts";
import {
  commandOf,
  example,
  onBothBackends,
  pause,
  ROOT,
  runDetached,
  scratch,
  Tty,
} from "../support/tty.ts";

/** Runs an example, and types each input once the text before it shows. */
async function converse(name, ...script) {
  const tty = new Tty({ rows: 100 }).shell(`exec ${example(name)} >&0`);
  for (const [shown, input] of script) {
    await tty.sees(shown);
    tty.type(input);
  }
  assertEquals(await tty.exit(), 0);
  return tty;
}

const CONVERSATIONS = {
  "no_interrupt.ts": [["Ctrl-B", "\x03\x04\r"], ["Read 3 bytes", "\x02"]],
  "poll_keys.ts": [["q quits", "a\x1b"], ['97 "a"\n27 "\\x1b"', "q"]],
  "min_time.ts": [
    ["read 0\nMIN 0, TIME 20", "a"],
    ["read 1\nMIN 3, TIME 0", "abc"],
    ["read 3\nMIN 3, TIME 5", "ab"],
    ["read 2", ""],
  ],
  "save_restore.ts": [["# erases", "ab#c\r"], ['"ac\\n"', ""]],
};

const WITHOUT_TERMIOS = {
  "password.ts": [["New password:", "pä😀s\rpä😀s\r"], [
    "Got 4 characters",
    "",
  ]],
  "menu.ts": [["Coffee", "t"], ["✓ Drink Tea\ntea", ""]],
  "slider.ts": [["50%", "\x1b[C\r"], ["Volume 55%\n55", ""]],
  "pager.ts": [["99/200", " "], ["Line 100\n", "\x1b[F"], ["200/200", "q"]],
  "repl.ts": [
    ["calc>", "(m\t"],
    ["max       the largest", "\x03"],
    ["(m\ncalc>", "(ad\t 1\r(sq\t 16))\r"],
    ["5\ncalc>", "(a\x1b[C\r"],
    ["5\ncalc> (add 1\n  ... (sqrt 16))\n5\ncalc>", "\x04"],
  ],
  "wizard.ts": [
    ["my-app", "\r\r\rnew y\r\r\r"],
    ["America/New_York\n✓ Checks test\n✓ Create it? yes\n✓ Created my-app", ""],
  ],
  "demo.ts": [
    ["q) Quit", "p"],
    ["New password:", "abcd\rabcd\rk"],
    ["Press keys", "\x1b[1;5Aq"],
    ["ctrl+up", "s"],
    ["Settings\n", "r"],
    ["calc>", "\x04w"],
    ["? Name", "\x04q"],
  ],
};

for (
  const [test, scripts] of [[Deno.test, CONVERSATIONS], [
    onBothBackends,
    WITHOUT_TERMIOS,
  ]]
) {
  for (const [name, script] of Object.entries(scripts)) {
    test(`examples/${name}`, async () => {
      await using tty = await converse(name, ...script);
      tty.assertRestored();
    });
  }
}

Deno.test("examples/wizard.ts runs from flags, with no terminal", () => {
  const flags =
    "--name=app --kind=api --port=81 --zone=utc --checks=lint,test --go=yes";
  assertEquals(
    JSON.parse(output("sh", ["-c", `${example("wizard.ts", "")} ${flags}`])),
    {
      name: "app",
      kind: "api",
      port: 81,
      zone: "UTC",
      checks: ["lint", "test"],
      go: true,
    },
  );
});

Deno.test("Ctrl-C in examples/save_restore.ts leaves the settings as found", async () => {
  await using tty = new Tty().configure("erase", "^H")
    .shell(`exec ${example("save_restore.ts")} >&0`);
  await tty.sees("# erases");
  assertStringIncludes(tty.stty("-a"), "erase = #;");
  tty.type("\x03");
  assertEquals(await tty.exit(), "SIGINT");
  tty.assertRestored();
});

Deno.test("examples/eof_char.ts", async () => {
  await using tty = await converse("eof_char.ts");
  assertStringIncludes(tty.stty("-a"), "eof = ^G;");
});

/** A program that calls one function of a part, and exits with its code. */
function calling(call, file = "commands.ts") {
  return `async () => {
    const { exitCodeOf } = await import("${ROOT}/examples/parts/commands.ts");
    const part = await import("${ROOT}/examples/parts/${file}");
    Deno.exitCode = await exitCodeOf(() => part.${call});
  }`;
}

const part = (call, file?) => commandOf(calling(call, file));

const PARTS = [
  ["", "viewKeys({ json: true })", "Press keys", "q", 0, '"chord":"q"'],
  ["", "printKey()", "", "\x1b[1;5A", 0, "ctrl+up"],
  ["", "printKey({}, 'Go on?')", "? Go on?", "Y", 0, "shift+y"],
  ["", "printKey({}, 'Go on?')", "? Go on?", "\x1b", 0, "escape"],
  ["", "printKey({ text: true }, 'Go on?')", "? Go on?", "Y", 0, "Y"],
  ["", "printKey({ text: true })", "", "É", 0, "É"],
  ["", "printKey({ text: true }, 'Go\\x1b[2J')", "Go^[[2J", "\r", 0, "enter"],
  ["", "printKey({ timeout: 0.2 }, 'Quick')", "Quick", "", 1],
  ["", "printKey({ timeout: 0.01 })", "", "", 1],
  ["", "printKey({ timeout: -1 })", "-1 seconds", "", 2],
  ["", "printPassword()", "Password:", "s3 \r", 0, "s3 "],
  ["", "printPassword()", "Password:", "\x04", 1],
  ["", "printText('Name', { default: 'x' })", "Name", "\r", 0, "x"],
  ["", "askYesOrNo()", "Go on?", "y", 0],
  ["", "askYesOrNo()", "Go on?", "n", 1],
  [
    "",
    "printChoice(['a', 'b'], { multiple: true })",
    "Select",
    "\x01\r",
    0,
    "a",
  ],
  [
    "printf '\\357\\273\\277one\\r\\n\\r\\n%%s\\r\\n' |",
    "printChoice([])",
    "❯ one\n  %s",
    "%\r",
    0,
    "%s",
  ],
  ["printf '\\351' |", "printChoice([])", "not UTF-8", "", 2],
  ["", "printChoice([])", "No choices", "", 2],
  ["", "restoreSettings('1:2')", "saved settings", "", 2],
  [">&0", "printPassword()", "capture it", "", 2],
  [
    "",
    "logIn({})",
    "User:",
    "ann\r\rabc\r",
    0,
    '"ann" gave a password of 3',
    "log_in.ts",
  ],
];

for (const [prefix, call, shown, input, code, line, file] of PARTS) {
  Deno.test(`${prefix} ${call} exits with ${code}`.trim(), async () => {
    await using tty = new Tty().shell(`${prefix} ${part(call, file)}`);
    await tty.sees(shown);
    tty.type(input);
    assertEquals(await tty.exit(), code);
    if (line) assertStringIncludes(await tty.line(), line);
    tty.assertRestored();
  });
}

/** Starts `select` on a named pipe, and gives the end to write to. */
function pipeToSelect(tty) {
  const fifo = scratch();
  output("mkfifo", [fifo]);
  tty.shell(`${part("printChoice([])")} <${fifo}`);
  return Deno.open(fifo, { write: true });
}

onBothBackends(
  "select shows lines as they come, and ends with its pipe still open",
  async () => {
    await using tty = new Tty();
    using pipe = await pipeToSelect(tty);
    // UTF-16, cut inside its byte-order mark and inside a character.
    for (const bytes of ["\xff", "\xfea\0\r\0\n\0b"]) {
      await pipe.write(Uint8Array.from(bytes, (c) => c.charCodeAt(0)));
      await pause(300);
    }
    await tty.sees("❯ a");
    await pipe.write(Uint8Array.of(0, 10, 0));
    await tty.sees("❯ a\n  b");
    tty.type("\x1b[B\r");
    assertEquals([await tty.line(), await tty.exit()], ["b", 0]);
    tty.assertRestored();
  },
);

onBothBackends(
  "keys typed ahead act on the whole of a file",
  async () => {
    const file = scratch();
    Deno.writeTextFileSync(file, "line\n".repeat(50000));
    await using tty = new Tty();
    tty.type("\x01\r");
    tty.shell(
      `${part("printChoice([], { multiple: true })")} <${file} | wc -l`,
    );
    assertEquals((await tty.line()).trim(), "50000");
  },
);

onBothBackends(
  "a line that is not UTF-8 fails select, however late it comes",
  async () => {
    await using tty = new Tty();
    using pipe = await pipeToSelect(tty);
    await pipe.write(Uint8Array.of(0x61, 10));
    await tty.sees("❯ a");
    await pipe.write(Uint8Array.of(0xe9, 10));
    assertEquals(await tty.exit(), 2);
    await tty.sees("error: Cannot read the choices");
    tty.assertRestored();
  },
);

Deno.test("the stty commands save, repair and restore", async () => {
  await using tty = new Tty().configure("raw", "-echo");
  const saved = await tty.shell(
    `${part("saveSettings()")}; ${part("makeSane()")}`,
  ).line();
  await tty.exit();
  assert(tty.has("icanon") && tty.has("echo"));
  await tty.shell(part(`restoreSettings("${saved}")`)).exit();
  tty.assertRestored();
});

onBothBackends("with tty, a loop's data is not taken for answers", async () => {
  const name = part("printText('Name', { tty: true })");
  const sure = part("askYesOrNo('Sure', { tty: true })");
  await using tty = new Tty().shell(
    `printf 'y\\nn\\n' | while read f; do ${sure} && echo "$f $(${name})"; done`,
  );
  await tty.sees("? Sure");
  tty.type("n");
  await tty.sees("✓ Sure no\n? Sure");
  tty.type("y");
  await tty.sees("? Name");
  tty.type("ann\r");
  assertEquals([await tty.line(), await tty.exit()], ["n ann", 0]);
  tty.assertRestored();
});

Deno.test("no argument that Cliffy gets has an empty value, and all come back", () => {
  const args = ["", "--default=", "-m=", "-", "--", "a=", "--a=b=", "=", "x"];
  const changed = marked(args).filter((arg) => !args.includes(arg));
  assertEquals(changed.map(unmarked), ["", "--default=", "-m="]);
  assertEquals(marked(args).map(unmarked), args);
});

Deno.test("with tty and no terminal, no prompt falls back on stdin", async () => {
  for (const name of ["printPassword", "printText", "askYesOrNo"]) {
    const { code, stdout, stderr } = await runDetached(
      calling(`${name}("Q", { tty: true })`),
      "y\n",
    );
    assertEquals([code, stdout], [1, ""]);
    assertStringIncludes(stderr, "terminal");
  }
});
