import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { commandOf, example, ROOT, Tty } from "../support/tty.ts";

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
  "password.ts": [["New password:", "pä😀s\rpä😀s\r"], [
    "Got 4 characters",
    "",
  ]],
  "menu.ts": [["Coffee", "t"], ["✓ Drink Tea\ntea", ""]],
  "repl.ts": [
    ["calc>", "(ad\t 1\r(sq\x1b[C 16))\r"],
    ["5\ncalc>", "\x12add\r"],
    ["5\ncalc> (add 1\n  ... (sqrt 16))\n5\ncalc>", "\x04"],
  ],
  "wizard.ts": [["my-app", "2\roslo\r \rtoken\r\r"], [
    '{"name":"my-app2","zone":"Europe/Oslo"',
    "",
  ]],
  "demo.ts": [
    ["q) Quit", "p"],
    ["New password:", "abcd\rabcd\rk"],
    ["Press keys", "\x1b[1;5Aq"],
    ["ctrl+up", "s"],
    ["intr = ^C;", "r"],
    ["calc>", "\x04w"],
    ["Project name", "\x15\x04q"],
  ],
};

for (const [name, script] of Object.entries(CONVERSATIONS)) {
  Deno.test(`examples/${name}`, async () => {
    await using tty = await converse(name, ...script);
    tty.assertRestored();
  });
}

Deno.test("examples/eof_char.ts", async () => {
  await using tty = await converse("eof_char.ts");
  assertStringIncludes(tty.stty("-a"), "eof = ^G;");
});

/** The command that calls one function of a part, and exits with its code. */
function part(call, file = "commands.ts") {
  return commandOf(`async () => {
    const { exitCodeOf } = await import("${ROOT}/examples/parts/commands.ts");
    const part = await import("${ROOT}/examples/parts/${file}");
    Deno.exitCode = await exitCodeOf(() => part.${call});
  }`);
}

const PARTS = [
  ["", "viewKeys({ json: true })", "Press keys", "q", 0, '"chord":"q"'],
  ["", "printPassword()", "Password:", "s3 \r", 0, "s3 "],
  ["", "printPassword()", "Password:", "\x04", 1],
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
