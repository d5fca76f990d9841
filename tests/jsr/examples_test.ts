// The two examples that need JSR packages.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { dirname } from "node:path";
import { quote } from "../support/pty.ts";
import {
  DENO,
  example,
  onBothBackends,
  pause,
  ROOT,
  scratch,
  Tty,
} from "../support/tty.ts";

/** Where JSR is out of reach, IMPORT_MAP names a map to copies of the packages. */
function command(file) {
  const map = Deno.env.get("IMPORT_MAP");
  return example(
    file,
    `--allow-ffi ${map ? `--import-map ${quote(map)}` : ""}`,
  );
}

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
  ["cli.ts", "stty --help", "", "", 0, "erase ^H"],
  ["cli.ts", "stty show", "", "", 0, "intr = ^C;"],
  ["cli.ts", "stty -a", "", "", 0, "intr = ^C;"],
  ["cli.ts", "stty size speed", "", "", 0, "24 80\n38400\n"],
  ["cli.ts", "stty -echo evenp", "Cannot set PARENB", "", 1],
  ["cli.ts", "stty -F /dev/null", "/dev/null", "", 1],
  ["cli.ts", "key --timeout 0.05", "", "", 1],
  ["cli.ts", "key --text Sure?", "? Sure?", "Y", 0, "Y\n"],
  ["cli.ts", "text --tty Name </dev/null", "? Name", "x\r", 0, "x"],
  ["cli.ts", "--tty confirm Sure </dev/null", "? Sure", "y", 0],
  ["cli.ts", "select --tty one", "one", "\r", 0, "one"],
  ["cli.ts", "text --default '' Name", "? Name", "\r", 0, "\n"],
  ["cli.ts", "text --default= --placeholder= Name", "? Name", "\r", 0, "\n"],
  ["cli.ts", "text --default -x= ''", "? -x=", "\r", 0, "-x=\n"],
  ["cli.ts", "password --mask '' PIN", "PIN", "1\r", 0, "1\n"],
  ["cli.ts", "select -m '' a -- -b=", "?\n❯ a", "\x1b[B\r", 0, "-b=\n"],
  ["cli.ts", "select -m= a b", "?\n❯ a", "\r", 0, "a\n"],
  ["cli.ts", "stty eol ''", "", "", 0],
  ["cli.ts", "select -- -v -q", "-q", "\x1b[B\r", 0, "-q"],
  ["cli.ts", "select --multiple a -- -v", "-v", "\x01\r", 0, "a\n-v\n"],
  ["cli.ts", "text -- -n", "? -n", "x\r", 0, "x"],
  ["cli.ts", "confirm -- -n", "? -n", "y", 0],
  ["cli.ts", "password -- -n", "-n", "x\r", 0, "x"],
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
      `exec ${command(file)} ${args} >${stdout}`,
    );
    await tty.sees(shown);
    tty.type(input);
    assertEquals(await tty.exit(), ending);
    const written = Deno.readTextFileSync(stdout);
    if (printed) assertStringIncludes(written, printed);
    assert(!written.includes("\0") && !tty.lines.join().includes("^@"));
    tty.assertRestored();
  });
}

const BAD_USAGE = [
  ["--wrong", "--wrong"],
  ["nonsense", "nonsense"],
  ["select -v -q", "-v"],
  ["select a b --wrong", "--wrong"],
  ["text a -- b", "Too many arguments: b"],
  ["key --timeout soon", "soon"],
  ["key --timeout=-1", "-1"],
  ["key --timeout= 5", 'got ""'],
  ["confirm --default '' true", 'got ""'],
  ["stty save --wrong", "--wrong"],
  ["stty size -echo nonsense", '"nonsense"'],
  ["stty -echo rows many", '"many"'],
];

for (const [args, named] of BAD_USAGE) {
  Deno.test(`cli.ts ${args} is bad usage, with nothing on stdout`, async () => {
    const stdout = scratch();
    await using tty = new Tty().shell(
      `exec ${command("cli.ts")} ${args} >${stdout}`,
    );
    assertEquals([await tty.exit(), Deno.readTextFileSync(stdout)], [2, ""]);
    await tty.sees(named);
    tty.assertRestored();
  });
}

onBothBackends("cli.ts key names an arrow inside $(...)", async () => {
  await using tty = new Tty().shell(
    `k=$(${command("cli.ts")} key --timeout 15); echo "$? [$k]"`,
  );
  await tty.until(() => tty.has("-icanon"));
  // Longer than the time-out, if that were in milliseconds.
  await pause(100);
  tty.type("\x1b[A");
  assertEquals([await tty.line(), await tty.exit()], ["0 [up]", 0]);
  tty.assertRestored();
});

Deno.test("cli.ts stty changes the settings as GNU's does, and restores them", async () => {
  const stty = `${command("cli.ts")} stty`;
  const operands = "sane -echo -icanon min 2 erase ^H intr undef 9600";
  await using witness = new Tty().configure(...operands.split(" "));
  await using tty = new Tty().shell(
    `saved=$(${stty} -g); ${stty} ${operands}; stty -g; ${stty} "$saved"`,
  );
  assertEquals([await tty.line(), await tty.exit()], [witness.before, 0]);
  tty.assertRestored();
});

Deno.test("cli.ts stty -F changes that device alone", async () => {
  await using other = new Tty();
  await using tty = new Tty().shell(
    `${command("cli.ts")} stty -F ${other.pty.path} raw`,
  );
  assertEquals([await tty.exit(), other.has("-icanon")], [0, true]);
  tty.assertRestored();
});

Deno.test("the README's line installs a tool that leaves a script's question alone", async () => {
  const readme = Deno.readTextFileSync(`${ROOT}/README.md`);
  const [line] = /(?<=^deno )install .*/m.exec(readme);
  const map = Deno.env.get("IMPORT_MAP");
  const install = map ? line.replace("deno.json", quote(map)) : line;
  const root = scratch();
  await using tty = new Tty().shell(
    `cd ${
      quote(ROOT)
    }; ${DENO} ${install}; cd /; printf 'Continue? ' >&2; ttykit key --text`,
    {
      DENO_INSTALL_ROOT: root,
      PATH: `${root}/bin:${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`,
    },
  );
  await tty.sees("Continue?");
  await tty.until(() => tty.has("-icanon"));
  tty.type("Y");
  assertEquals([await tty.line(), await tty.exit()], ["Y", 0]);
  assertEquals(tty.lines.at(-1), "Continue?");
});
