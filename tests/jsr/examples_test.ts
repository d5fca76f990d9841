// The two examples that need JSR packages.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { example, scratch, Tty } from "../support/tty.ts";

const CASES = [
  ["cli.ts", "--help", "", "", 0, "Usage:"],
  ["cli.ts", "nonsense", "Unknown command", "", 2],
  ["cli.ts", "keys --json", "Press keys", "q", 0, '"chord":"q"'],
  ["cli.ts", "password --mask '*' --confirm PIN:", "PIN:", "12\r12\r", 0, "12"],
  ["cli.ts", "select -m Pick one two", "? Pick", "tw\r", 0, "two"],
  ["cli.ts", "text --default x Name", "? Name", "\r", 0, "x"],
  ["cli.ts", "confirm --default false Sure", "(y/N)", "\r", 1],
  ["cli.ts", "select one", "one", "\x1b", 1],
  ["cli.ts", "select one", "one", "\x03", "SIGINT"],
  ["cli.ts", "stty", "", "", 0, "intr = ^C;"],
  ["cli.ts", "stty save", "", "", 0, ":3:1c:7f:"],
  ["cli.ts", "stty restore junk", "saved settings", "", 2],
  ["login.ts", "--help", "", "", 0, "Usage: login.ts"],
  ["login.ts", "--nonsense", "Unknown argument", "", 2],
  [
    "login.ts",
    "-u ann --mask",
    "Password:",
    "abc\r",
    0,
    '"ann" gave a password of 3',
  ],
];

for (const [file, args, shown, input, ending, printed] of CASES) {
  Deno.test(`${file} ${args} ends with ${ending}`, async () => {
    const stdout = scratch();
    await using tty = new Tty().shell(
      `exec ${example(file)} ${args} >${stdout}`,
    );
    await tty.sees(shown);
    tty.type(input);
    assertEquals(await tty.exit(), ending);
    if (printed) assertStringIncludes(Deno.readTextFileSync(stdout), printed);
    tty.assertRestored();
  });
}
