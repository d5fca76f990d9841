// deno-lint-ignore-file no-control-regex

import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  backgroundColor,
  confirm,
  InvalidValueError,
  keyboardSupport,
  listen,
  queryTerminal,
  readKey,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { onBothBackends, pause, Tty } from "../support/tty.ts";

const [DEVICE, WHITE] = ["\x1b[?1;2c", "\x1b]11;rgb:ffff/ffff/ffff"];

onBothBackends(
  "queryTerminal gives a match, keeps keys, and leaves no reply",
  async () => {
    await using tty = new Tty({ answers: false }).run(
      async ({ queryTerminal, events }, report) => {
        const options = { timeout: 20_000 };
        report(
          (await queryTerminal("\x1b[>q", /^\x1bP>\|(.*)\x1b\\$/g, options))[1],
        );
        report(await queryTerminal("\x1b[?9999$p", /\$y$/, options));
        for await (const { sequence } of events()) report(sequence);
      },
    );
    await tty.until(() => tty.output.includes("[>q"));
    tty.type(`a\x1b[A\x1bP>|térm 1\x1b\\b${DEVICE}`);
    await tty.reports("térm 1");
    await tty.until(() => tty.output.includes("$p"));
    tty.type(`${DEVICE}c`);
    for (const each of [null, "a", "\x1b[A", "b", "c"]) await tty.reports(each);
  },
);

Deno.test("it works on a TestTerminal, even for the device's own attributes", async () => {
  using _ = new TestTerminal();
  assertEquals((await queryTerminal("\x1b[?7$p", /;(\d)\$y$/))[1], "1");
  assertEquals((await queryTerminal("\x1b[c", /^\x1b\[\?(.*)c$/))[1], "1;2");
  assertEquals(await backgroundColor({ timeout: 40_000 }), null);
  assertEquals(await readKey({ timeout: 0 }), null);
  await assertRejects(
    () => queryTerminal("", "c"),
    InvalidValueError,
    "a regular expression",
  );
});

Deno.test("a request for the device's attributes leaves no reply, however it is spelt", async () => {
  using _ = new TestTerminal();
  using input = listen();
  for (const request of ["\x1b[c", "\x1b[0c", "\x1b[0c\x1b[c", "\x1b[>0c"]) {
    const reply = await queryTerminal(request, /c$/);
    const left = await input.read({ timeout: 0 });
    assertEquals([request, reply?.[0], left], [request, "c", null]);
  }
});

Deno.test("a global pattern can be used again", async () => {
  using _ = new TestTerminal();
  const pattern = /;(\d)\$y$/g;
  for (let count = 0; count < 2; count++) {
    assertEquals((await queryTerminal("\x1b[?7$p", pattern))?.[1], "1");
  }
});

Deno.test("a reply counts even if the device's attributes never follow", async () => {
  await using tty = new Tty({ answers: false });
  const color = backgroundColor({ terminal: tty.terminal, timeout: 20_000 });
  tty.type(`${WHITE}\x07`);
  assertEquals((await tty.settle(color))?.red, 255);
});

Deno.test("under screen, and for the clipboard, a reply may come after the others", async () => {
  await using tty = new Tty({ answers: false });
  const options = { terminal: tty.terminal, timeout: 20_000 };
  const cases = [
    [
      () => backgroundColor(options).then(({ red }) => red),
      "83",
      `${WHITE}\x07`,
      255,
    ],
    [
      () =>
        queryTerminal("\x1b]52;c;?\x07", /52;c;(\w*)/, options).then((match) =>
          match[1]
        ),
      "1",
      "\x1b]52;c;YWJj\x07",
      "YWJj",
    ],
  ];
  for (const [ask, kind, reply, expected] of cases) {
    const answer = ask();
    tty.type(`\x1b[>${kind};40900;0c${DEVICE}`);
    await pause(300);
    tty.type(reply);
    assertEquals(await tty.settle(answer), expected);
  }
});

Deno.test("a reply that ends in a bare ESC cancels no prompt", async () => {
  await using tty = new Tty({ answers: false });
  const { terminal } = tty;
  const reply = queryTerminal("\x1b]11;?\x1b\\", /rgb:(.*)\x1b\\$/, {
    terminal,
    timeout: 20_000,
  });
  tty.type(`${WHITE}\x1b\x1b[>85;95;0c${DEVICE}y`);
  assertEquals([(await reply)[1], await confirm("Sure?", { terminal })], [
    "ffff/ffff/ffff",
    true,
  ]);
});

Deno.test("keyboardSupport leaves the cursor alone where CSI ? u restores it", async () => {
  await using tty = new Tty();
  tty.screen.parser.registerCsiHandler(
    { prefix: "?", final: "u" },
    () => tty.screen._core._inputHandler.restoreCursor(),
  );
  tty.terminal.write("one\ntwo");
  assert(
    await tty.settle(
      keyboardSupport({ terminal: tty.terminal, timeout: 20_000 }),
    ),
  );
  assertEquals(tty.cursor, [1, 3]);
});
