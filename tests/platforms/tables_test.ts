// The tables in ffi/ against sources that owe nothing to them.

import { assert, assertEquals } from "@std/assert";
import { DARWIN, FREEBSD } from "../../ffi/bsd.ts";
import { LINUX } from "../../ffi/linux.ts";
import { output } from "../support/command.ts";
import { scratch } from "../support/tty.ts";

const GO = "/usr/share/gocode/src/golang.org/x/sys/unix";

/** A table as the C names that it stands for, with their values. */
function constantsOf(table) {
  const all = { ...table.constants, ...table.signals, ...table.errno };
  for (
    const [name, bits] of Object.values(table.flags).flatMap(Object.entries)
  ) {
    all[name] = [bits].flat().reduce((mask, value) => (mask | value) >>> 0);
    if (typeof bits === "number") continue;
    bits.forEach((value, i) =>
      all[name === "CSIZE" ? `CS${i + 5}` : name.replace("DLY", i)] = value
    );
  }
  for (const [name, index] of Object.entries(table.chars)) {
    all[`V${name}`] = index;
  }
  for (const [baud, code] of Object.entries(table.speedCodes?.byBaud ?? {})) {
    all[`B${baud}`] = code;
  }
  return all;
}

for (
  const [arch, compiler] of [["x86-64", "x86_64-linux-gnu-gcc"], [
    "arm64",
    "aarch64-linux-gnu-gcc",
  ]]
) {
  Deno.test(`Linux ${arch}: a C compiler agrees with the table`, () => {
    const { struct, speedCodes } = LINUX;
    const expected = {
      ...constantsOf(LINUX),
      "CBAUD": speedCodes.mask,
      "CIBAUD": speedCodes.mask << speedCodes.inputShift,
      "offsetof(struct sigaction, sa_flags)": LINUX.signalFlagsOffset,
      "CBAUDEX": speedCodes.other,
      "NCCS": struct.charCount,
      "sizeof(struct termios)": struct.size,
      "offsetof(struct termios, c_lflag)": struct.flagSize * 3,
      "offsetof(struct termios, c_cc)": struct.chars,
      "offsetof(struct termios, c_ispeed)": struct.inputSpeed,
      "offsetof(struct termios, c_ospeed)": struct.outputSpeed,
      "offsetof(struct sigaction, sa_handler)": 0,
    };
    const program = scratch();
    const source = [
      "#define _GNU_SOURCE",
      ..."errno fcntl signal stddef stdio sys/ioctl termios unistd".split(" ")
        .map((name) => `#include <${name}.h>`),
      "int main(void) {",
      ...Object.keys(expected).map((name) =>
        `printf("${name}=%lu\\n", (unsigned long) (${name}));`
      ),
      "}",
    ];
    Deno.writeTextFileSync(`${program}.c`, source.join("\n"));
    output(compiler, ["-static", "-o", program, `${program}.c`]);
    const printed = output(`qemu-${compiler.split("-")[0]}`, [program]).trim()
      .split("\n");
    assertEquals(
      Object.fromEntries(
        printed.map((line) => line.split("=")).map((
          [name, value],
        ) => [name, Number(value)]),
      ),
      expected,
    );
  });
}

Deno.test("Linux: the kernel's headers agree on termios2", () => {
  const { size, speeds, get, set } = LINUX.speedCodes.termios2;
  const facts = [
    `sizeof(struct termios2) == ${size}`,
    `offsetof(struct termios2, c_ispeed) == ${speeds}`,
    `offsetof(struct termios2, c_cc) == ${LINUX.struct.chars}`,
    `BOTHER == ${LINUX.speedCodes.other}`,
    `TCGETS2 == ${get}u && TCSETS2 == ${set}u`,
    "TCSETSW2 == TCSETS2 + TCSADRAIN && TCSETSF2 == TCSETS2 + TCSAFLUSH",
  ];
  const path = `${scratch()}.c`;
  Deno.writeTextFileSync(
    path,
    [
      ...["stddef.h", "asm/termbits.h", "asm/ioctls.h"].map((name) =>
        `#include <${name}>`
      ),
      ...facts.map((fact) => `_Static_assert(${fact}, "");`),
    ].join("\n"),
  );
  for (const arch of ["x86_64", "aarch64"]) {
    output(`${arch}-linux-gnu-gcc`, ["-fsyntax-only", path]);
  }
});

/** What Go does not define. Rust's libc has most of these. */
const BEYOND_GO =
  "CCAR_OFLOW CCTS_OFLOW CDSR_OFLOW CDTR_IFLOW CIGNORE CRTS_IFLOW FIONREAD SA_RESETHAND TCSADRAIN TCSANOW _PC_VDISABLE _POSIX_VDISABLE"
    .split(" ");

for (
  const [os, table, more] of [["darwin", DARWIN, []], ["freebsd", FREEBSD, [
    "CNO_RTSDTR",
    "IUTF8",
  ]]]
) {
  for (const arch of ["amd64", "arm64"]) {
    Deno.test(`${table.name} ${arch}: Go's generated constants agree with the table`, () => {
      const source = ["zerrors", "ztypes"].map((kind) =>
        Deno.readTextFileSync(`${GO}/${kind}_${os}_${arch}.go`)
      ).join("");
      const go = new Map(
        source.matchAll(/^\t(\w+) += (?:syscall\.\w+\()?(0x\w+)/gm).map((
          [, name, hex],
        ) => [name, Number(hex)]),
      );
      const ours = Object.entries(constantsOf(table));
      for (const [name, value] of ours) {
        assertEquals([name, value], [name, go.get(name) ?? value]);
      }
      assertEquals(
        ours.map(([name]) => name).filter((name) => !go.has(name)).sort(),
        [...BEYOND_GO, ...more].sort(),
      );

      let size = 0;
      const offsets = {};
      const fields = /type Termios struct \{([^}]*)/.exec(source)[1].matchAll(
        /(\w+) +(?:\[(\d+)\])?uint(\d+)/g,
      );
      for (const [, name, count = 1, bits] of fields) {
        offsets[name] = Math.ceil(size / (bits / 8)) * (bits / 8);
        size = offsets[name] + count * bits / 8;
      }
      assert(source.includes(`[${table.struct.charCount}]uint8\n\tIspeed`));
      assertEquals(table.struct, {
        size,
        flagSize: offsets.Oflag,
        chars: offsets.Cc,
        charCount: table.struct.charCount,
        inputSpeed: offsets.Ispeed,
        outputSpeed: offsets.Ospeed,
      });
    });
  }
}

const CRATES = "/usr/share/cargo/registry";

/** The source of Rust's libc for all BSDs, and for one family of them. */
function rustSource(family) {
  const { name } = [...Deno.readDirSync(CRATES)]
    .find(({ name }) => /^libc-\d/.test(name));
  return ["mod.rs", `${family}/mod.rs`]
    .map((file) =>
      Deno.readTextFileSync(`${CRATES}/${name}/src/unix/bsd/${file}`)
    )
    .join("");
}

for (
  const [family, table, beyondRust] of [
    ["apple", DARWIN, BEYOND_GO.filter((name) => name.endsWith("FLOW"))],
    ["freebsdlike", FREEBSD, []],
  ]
) {
  Deno.test(`${table.name}: Rust's libc agrees on what Go lacks`, () => {
    const source = rustSource(family);
    const ours = constantsOf(table);
    for (const name of BEYOND_GO) {
      const value = new RegExp(`const ${name}: [^=]+= (\\w+);`).exec(source)
        ?.[1];
      assertEquals(
        [name, value && Number(value)],
        [name, beyondRust.includes(name) ? undefined : ours[name]],
      );
    }

    const sizes = {
      sighandler_t: 8,
      sigset_t: source.includes("type sigset_t = u32;") ? 4 : NaN,
    };
    const types = /pub struct sigaction \{([^}]*)pub sa_flags/.exec(source)[1]
      .matchAll(/pub \w+: (?:::)?(\w+)/g).map(([, type]) => type).toArray();
    assertEquals(types[0], "sighandler_t");
    assertEquals(
      table.signalFlagsOffset,
      types.reduce((offset, type) => offset + sizes[type], 0),
    );
  });
}
