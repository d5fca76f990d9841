// The stty of examples/cli.ts, beside GNU's.

import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { stty } from "../../examples/parts/stty.ts";
import { applyNext } from "../../examples/parts/stty_operands.ts";
import { InvalidValueError, SettingsRefusedError, Termios } from "../../mod.ts";
import { output } from "../support/command.ts";
import { Tty } from "../support/tty.ts";
import { seeded } from "../support/witnesses.ts";

const words = (text) => text.trim().split(/\s+/);
const NEGATABLE = words(`
  clocal cread crtscts cstopb hup hupcl parenb parodd cmspar brkint icrnl ignbrk
  igncr ignpar imaxbel inlcr inpck istrip iutf8 iuclc ixany ixoff ixon parmrk
  tandem ocrnl ofdel ofill olcuc onlcr onlret onocr opost tabs crterase crtkill
  ctlecho echo echoctl echoe echok echoke echonl echoprt extproc flusho icanon
  iexten isig noflsh prterase tostop xcase LCASE lcase cbreak cooked raw decctlq
  evenp oddp parity litout pass8 nl`);
const WORDS = [
  ...NEGATABLE.flatMap((word) => [word, `-${word}`]),
  ...words(`sane ek crt dec cs5 cs6 cs7 cs8 bs0 bs1 cr0 cr1 cr2 cr3 ff0 ff1 nl0
    nl1 tab0 tab1 tab2 tab3 vt0 vt1`),
];
const CHARS = words(`discard flush eof eol eol2 erase intr kill lnext quit rprnt
  start stop susp swtch werase`);
const SPEEDS = words("50 134 134.5 9600 exta extb 115200 4000000");

const byte = fc.tuple(fc.nat(255), fc.nat(4)).map(([value, notation]) =>
  [
    `${value}`,
    `+${value}`,
    `0${value.toString(8)}`,
    `0x${value.toString(16)}`,
    `0X${value.toString(16).toUpperCase()}`,
  ][notation]
);
const ascii = (min, max) =>
  fc.integer({ min, max }).map((code) => String.fromCharCode(code));
const character = fc.oneof(
  byte,
  ascii(1, 127),
  ascii(32, 126).map((letter) => `^${letter}`),
  fc.constantFrom("undef", "^-", "^?", "^", "", "0"),
);
const speed = fc.constantFrom(...SPEEDS);
const operand = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom(...WORDS)) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...CHARS), character) },
  fc.tuple(fc.constantFrom("min", "time"), byte),
  // Before 2.42, glibc has one speed for both directions.
  speed.chain((baud) =>
    fc.constantFrom(
      [baud],
      ["ispeed", baud, "ospeed", baud],
      ["ospeed", baud, "ispeed", baud],
    )
  ),
);

/** What a pseudo-terminal has, whatever it is told. */
const FIXED = { characterSize: 8, flags: { PARENB: false, CREAD: true } };

function computed(termios, operands) {
  const rest = [...operands];
  while (rest.length > 0) termios = applyNext(termios, rest);
  return termios;
}

/** Runs both from the same start. Where GNU's does a part, ours must do none. */
function compare(tty, start, operands) {
  const { terminal, pty } = tty;
  const args = ["-F", pty.path, ...operands];
  const settings = () => terminal.getAttributes().toSaved();
  terminal.setAttributes(start);
  const { success } = new Deno.Command("stty", { args }).outputSync();
  const expected = settings();

  terminal.setAttributes(start);
  const wanted = computed(start, operands);
  const possible = wanted.with(FIXED).toSaved();
  assertEquals([operands, possible], [operands, expected]);
  if (possible === wanted.toSaved()) {
    stty(args);
    assertEquals([operands, settings()], [operands, expected]);
  } else {
    assert(!success, `GNU stty could do ${operands.join(" ")}`);
    assertThrows(() => stty(args), SettingsRefusedError);
    assertEquals(settings(), start.toSaved());
  }
}

/** The settings with every flag on or off, and no usual character. */
function extreme(termios, isOn) {
  const all = (group, value) =>
    Object.fromEntries(Object.keys(group).map((name) => [name, value]));
  return termios.with({
    flags: all(termios.flags, isOn),
    chars: all(termios.chars, "x"),
    delays: all(termios.delays, Number(isOn)),
    min: 7,
    time: 7,
  }).with(FIXED);
}

Deno.test("each word does what it does in GNU stty, to flags on and off", async () => {
  await using tty = new Tty();
  for (const isOn of [true, false]) {
    const start = extreme(tty.terminal.getAttributes(), isOn);
    for (const word of WORDS) compare(tty, start, [word]);
  }
});

Deno.test("any operands give the settings that GNU stty gives", async () => {
  await using tty = new Tty();
  const usual = tty.terminal.getAttributes();
  const starts = [usual, extreme(usual, true), extreme(usual, false)];
  const saved = fc.constantFrom(...starts.map((start) => [start.toSaved()]));
  fc.assert(
    fc.property(
      fc.constantFrom(...starts),
      fc.array(fc.oneof({ weight: 12, arbitrary: operand }, saved), {
        minLength: 1,
        maxLength: 8,
      }),
      (start, operands) => compare(tty, start, operands.flat()),
    ),
    seeded(25, 150),
  );
});

Deno.test("parity, which no pseudo-terminal takes, is as GNU's help says", async () => {
  await using tty = new Tty();
  const help = output("stty", ["--help"]);
  const usual = Termios.parse(tty.before);
  for (const name of ["evenp", "oddp", "litout", "pass8"]) {
    for (const word of [name, `-${name}`]) {
      const [, meaning] = new RegExp(`^ +${word} +same as (.*)`, "m").exec(
        help,
      );
      for (
        const start of [usual, computed(usual, words("cs5 parenb parodd"))]
      ) {
        assertEquals(
          computed(start, [word]).toSaved(),
          computed(start, words(meaning)).toSaved(),
        );
      }
    }
  }
  const { characterSize, flags } = computed(usual, words("cs6 parity"));
  assertEquals([characterSize, flags.PARENB], [7, true]);
});

Deno.test("stty prints what GNU's does, with each form of -F", async () => {
  await using tty = new Tty({ columns: 91, rows: 17 });
  const { path } = tty.pty;
  for (
    const args of [
      `-g -F ${path}`,
      `-gF${path}`,
      `--file=${path} --save`,
      `size --file ${path} speed`,
      `-F ${path} -drain 9600 speed drain`,
    ].map(words)
  ) {
    assertEquals(`${stty(args).join("\n")}\n`, output("stty", args));
  }
  assertEquals(stty(["-F", path, "--tty", "size"]), ["17 91"]);
  assertEquals(stty(["-F", path, "--", "size"]), ["17 91"]);
  const wordsOf = (text) => text.split(/[\s;]+/).filter(Boolean).sort();
  for (const args of [["-a"], ["--all"], []]) {
    assertEquals(
      wordsOf(stty(["-F", path, ...args])[0]),
      wordsOf(tty.stty("-a").replace("line = 0", "")),
    );
  }
});

Deno.test("the first line of -a is GNU's, but for the line discipline", async () => {
  await using tty = new Tty({ columns: 91, rows: 17 });
  const [first] = stty(["-F", tty.pty.path, "-a"])[0].split("\n");
  assertEquals(`${first} line = 0;`, tty.stty("-a").split("\n")[0]);
});

Deno.test("rows and cols do what they do in GNU stty", async () => {
  const lines = [
    "rows 40 cols 120 size",
    "columns 0x50",
    "rows 010 -echo",
    "rows 5 rows 0",
  ];
  for (const args of lines.map(words)) {
    await using ours = new Tty({ columns: 0, rows: 0 });
    await using gnu = new Tty({ columns: 0, rows: 0 });
    assertEquals(
      [stty(["-F", ours.pty.path, ...args]).join(), ours.stty("-a")],
      [gnu.stty(...args), gnu.stty("-a")],
    );
  }
});

Deno.test("ispeed and ospeed each set one direction", async () => {
  await using tty = new Tty().configure("9600");
  const run = (args) => stty(["-F", tty.pty.path, ...words(args)]);
  run("ispeed 300");
  assertEquals(run("speed"), ["300 9600"]);
  run("ospeed 250000");
  assertEquals(run("speed"), ["300 250000"]);
});

Deno.test("a wrong argument is named, and changes nothing", async () => {
  await using tty = new Tty();
  const unknown = words(`nonsense ECHO --echo -sane -ek -cs8 cs9 nl2 -tab3 -min
    -erase pendin reprint constructor 09600 - 1:2 --file=`);
  for (
    const [args, named] of [
      ...unknown.map((word) => [word, `"${word}"`]),
      ...words("^Hx é 256 08 -1").map((text) => [`erase ${text}`, `"${text}"`]),
      ["erase", "erase: give a value"],
      ["min ^A", 'min to "^A"'],
      ["time 256", 'time to "256"'],
      ["ispeed fast", 'ispeed to "fast"'],
      ["99999999999", "99999999999"],
      ["rows", "rows: give a value"],
      ["rows 10 cols 65536", 'cols to "65536"'],
      ["rows 10 nonsense", '"nonsense"'],
      ["line 1", '"line": ttykit cannot set the line discipline'],
      ["-a", '-a with "-echo"'],
      ["-ag", "-a with -g"],
      ["-F", "one device"],
    ]
  ) {
    assertThrows(
      () => stty(["-F", tty.pty.path, "-echo", ...words(args)]),
      InvalidValueError,
      named,
    );
    assertEquals(tty.terminal.getAttributes().toSaved(), tty.before);
  }
  assertEquals(tty.stty("size"), "24 80");
});
