import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { DARWIN, FREEBSD } from "../../ffi/bsd.ts";
import { platform } from "../../ffi/platform.ts";
import { Attributes } from "../../lib/termios/attributes.ts";
import { parseSaved } from "../../lib/termios/stty.ts";
import { attributesOf, toTermios } from "../../lib/termios/termios.ts";
import {
  InvalidValueError,
  SettingsRefusedError,
  Termios,
  UnsupportedPlatformError,
} from "../../mod.ts";
import { Tty } from "../support/tty.ts";

// A pseudo-terminal refuses the first two, and stty has no word for the last.
const NOT_COMPARABLE = ["PARENB", "CREAD", "PENDIN"];

Deno.test("every flag is the bit that stty sets", async () => {
  await using tty = new Tty();
  const saved = tty.terminal.getAttributes();
  for (const [name, isOn] of Object.entries(saved.flags)) {
    if (NOT_COMPARABLE.includes(name)) continue;
    tty.stty(`${isOn ? "-" : ""}${name.toLowerCase()}`);
    const expected = tty.stty("-g");
    assertEquals(tty.terminal.getAttributes().flags[name], !isOn, name);
    tty.terminal.setAttributes(saved);
    using _ = tty.terminal.apply({ flags: { [name]: !isOn } });
    assertEquals(tty.stty("-g"), expected, name);
  }
  tty.assertRestored();
});

Deno.test("every special character can be set and disabled", async () => {
  await using tty = new Tty();
  for (const name of Object.keys(tty.terminal.getAttributes().chars)) {
    const word = { REPRINT: "rprnt", SWTC: "swtch" }[name] ??
      name.toLowerCase();
    const cases = [
      ["^B", "^B", 2],
      ["^g", "^G", 7],
      ["^?", "^?", 127],
      ["#", "#", 35],
      [0xe1, "M-a", 0xe1],
      [null, "<undef>", null],
    ];
    for (const [given, shown, byte] of cases) {
      using _ = tty.terminal.apply({ chars: { [name]: given } });
      assertStringIncludes(tty.stty("-a"), `${word} = ${shown};`);
      assertEquals(tty.terminal.getAttributes().chars[name], byte);
    }
  }
});

Deno.test("delays, MIN, TIME and speeds are values", async () => {
  await using tty = new Tty();
  using _ = tty.terminal.apply({
    delays: { TABDLY: 3, CRDLY: 2, NLDLY: 1 },
    min: 255,
    time: 7,
    speed: 115200,
  });
  for (
    const text of ["nl1 cr2 tab3", "min = 255; time = 7", "speed 115200 baud"]
  ) {
    assertStringIncludes(tty.stty("-a"), text);
  }
  const now = tty.terminal.getAttributes();
  assertEquals([
    now.delays.TABDLY,
    now.characterSize,
    now.inputSpeed,
    now.outputSpeed,
  ], [3, 8, 115200, 115200]);
  const split = now.with({ outputSpeed: 300, characterSize: 7 });
  assertEquals([split.inputSpeed, split.outputSpeed, split.characterSize], [
    115200,
    300,
    7,
  ]);
  assertStringIncludes(
    split.toString(),
    "ispeed 115200 baud; ospeed 300 baud;",
  );
});

Deno.test("toString, toSaved, parse and sane agree with stty", async () => {
  await using tty = new Tty();
  for (
    const change of [
      "-echo",
      "raw",
      "erase # intr undef 9600 tab3 iutf8 olcuc min 4 eol x",
    ]
  ) {
    tty.stty(...change.split(" "));
    const now = tty.terminal.getAttributes();
    const [saved, readable] = [tty.stty("-g"), tty.stty("-a")];
    const words = (text) => text.replace(/ rows.*line = \d+;/, "").split(/\s+/);
    assertEquals(words(now.toString()), words(readable));
    assertEquals(now.toSaved(), saved);
    tty.stty("sane");
    assertEquals(now.sane().toSaved(), tty.stty("-g"));
    tty.terminal.setAttributes(Termios.parse(` ${saved.toUpperCase()}\r\n`));
    assertEquals(tty.stty("-g"), saved);
  }
});

Deno.test("bits and bytes without a name survive", async () => {
  await using tty = new Tty();
  const fields = tty.before.split(":");
  fields[3] = (parseInt(fields[3], 16) | 0x100000).toString(16);
  fields[4 + 18] = "2a";
  tty.configure(fields.join(":"));
  const { terminal } = tty;
  terminal.setAttributes(
    terminal.getAttributes().with({ min: 9 }).with({ min: 1 }),
  );
  terminal.raw().release();
  assertEquals(tty.stty("-g"), fields.join(":"));
});

Deno.test("a change that takes only in part is named and undone", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  const changes = { flags: { ECHO: false, PARENB: true }, characterSize: 7 };
  for (
    const set of [
      () => terminal.apply(changes),
      () => terminal.setAttributes(terminal.getAttributes().with(changes)),
    ]
  ) {
    assertEquals(
      assertThrows(set, SettingsRefusedError, tty.pty.path).settings,
      ["PARENB", "CSIZE"],
    );
    tty.assertRestored();
  }
});

Deno.test("a bad value is quoted, and changes nothing", async () => {
  await using tty = new Tty();
  const cases = [
    [{ min: 256 }, "256 as MIN"],
    [{ time: 1.5 }, "1.5 as TIME"],
    [{ flags: { ECHO: false, ECKO: true } }, '"ECKO" as a flag'],
    [{ flags: { MIN: true } }, '"MIN" as a flag'],
    [{ flags: { ECHO: 0 } }, "true or false"],
    [{ chars: { DSUSP: "^Y" } }, "one that Linux has"],
    [{ chars: { INTR: "ctrl-c" } }, "caret notation"],
    [{ chars: { INTR: "é" } }, "ASCII"],
    [{ delays: { NLDLY: 2 } }, "0 to 1"],
    [{ characterSize: 9 }, "5 to 8"],
    [{ speed: 1.5 }, "1.5 as a speed"],
    [{ ECHO: false }, "flags, chars"],
  ];
  for (const [changes, text] of cases) {
    assertThrows(() => tty.terminal.apply(changes), InvalidValueError, text);
  }
  for (
    const saved of [
      "",
      "1:2:3",
      `${tty.before}:0`,
      tty.before.replace("5", "g"),
      undefined,
    ]
  ) {
    assertThrows(() => Termios.parse(saved), InvalidValueError, "stty -g");
  }
  tty.assertRestored();
});

Deno.test("a Termios is immutable", async () => {
  await using tty = new Tty();
  const saved = tty.terminal.getAttributes();
  assertThrows(() => saved.flags.ECHO = false, TypeError);
  assertThrows(() => saved.min = 3, TypeError);
  assert(
    !saved.with({ flags: { ECHO: false } }).flags.ECHO && saved.flags.ECHO,
  );
});

Deno.test("BSD settings keep the device's speed through the saved format", () => {
  for (const table of [DARWIN, FREEBSD]) {
    const blank = new Attributes(table, new Uint8Array(table.struct.size));
    const set = toTermios(blank).sane().with({
      speed: 14400,
      chars: { DSUSP: null },
    });
    assertEquals([set.chars.STATUS, set.chars.DSUSP, set.flags.ICANON], [
      0x14,
      null,
      true,
    ]);
    const parsed = parseSaved(table, set.toSaved());
    assertEquals(toTermios(parsed).outputSpeed, 0);
    assertEquals(
      parsed.withSpeedsOf(attributesOf(set)).bytes,
      attributesOf(set).bytes,
    );
  }
});

Deno.test("Windows is a clear error", () => {
  assertThrows(() => platform("windows"), UnsupportedPlatformError, "WSL");
});

Deno.test("any baud rate is read, set, and put back", async () => {
  await using tty = new Tty();
  const { terminal, pty } = tty;
  const speeds = () => {
    const { inputSpeed, outputSpeed } = terminal.getAttributes();
    assertEquals(pty.kernelSpeeds(), [inputSpeed, outputSpeed]);
    return [inputSpeed, outputSpeed];
  };
  pty.kernelSpeeds(250_000);
  assertEquals(speeds(), [250_000, 250_000]);
  const cases = [
    [{ speed: 9600 }, [9600, 9600]],
    [{ speed: 31_250 }, [31_250, 31_250]],
    [{ outputSpeed: 9600 }, [250_000, 9600]],
    [{ inputSpeed: 74_880 }, [74_880, 250_000]],
    [{ flags: { ECHO: false } }, [250_000, 250_000]],
  ];
  for (const [changes, expected] of cases) {
    const guard = terminal.apply(changes, { when: "drain" });
    assertEquals(speeds(), expected);
    guard.release();
    assertEquals(speeds(), [250_000, 250_000]);
  }
});

Deno.test("a saved string has no room for such a rate, so the line keeps its own", async () => {
  await using tty = new Tty();
  const { terminal, pty } = tty;
  pty.kernelSpeeds(250_000);
  const saved = Termios.parse(terminal.getAttributes().toSaved());
  assertEquals(saved.outputSpeed, 0);
  for (const speed of [250_000, 31_250, 4800]) {
    terminal.setAttributes(terminal.getAttributes().with({ speed }));
    terminal.setAttributes(saved);
    assertEquals(pty.kernelSpeeds(), [speed, speed]);
  }
});

Deno.test("settings saved by the first release still apply", async () => {
  const saved =
    "500:5:10b2:8a33:3:1c:23:15:4:0:1:0:11:13:1a:0:12:f:17:16:0:0:0:0:0:0:0:0:0:0:0:0:0:0:0:0";
  const { outputSpeed, chars, flags } = Termios.parse(saved);
  assertEquals([outputSpeed, chars.ERASE, flags.ECHO], [115200, 0x23, false]);
  await using tty = new Tty();
  tty.terminal.setAttributes(Termios.parse(saved));
  assertEquals(tty.stty("-g"), saved);
});
